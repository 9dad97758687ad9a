// Our macro and our bundler transform against codegen.macro, in one warm process.
import assert from 'node:assert/strict';
import { printHeader, printRow, race, ratio } from './measure.mjs';
import { sides } from './sides.mjs';
import { kinds, sourcesOf } from './workloads.mjs';

const ROUNDS = new Map([
  [64, 201],
  [1_000, 41],
  [10_000, 21],
  [100_000, 3],
]);

/** Every export's name and value, and every comment. A function stands for what it returns. */
function meaningOf(code) {
  const names = [...code.matchAll(/^export \w+ (\w+)/gm)].map(([, name]) => name);
  const values = new Function(`${code.replace(/^export /gm, '')}\nreturn [${names}];`)();
  const record = new Proxy({}, { get: (_, key) => key });
  const results = values.map((value) => (typeof value === 'function' ? value(record) : value));
  return JSON.stringify([names, results, code.match(/\/\*\*.*?\*\//g)]);
}

function compare(kind, size, names) {
  const sources = sourcesOf(kind, size);
  const expected = meaningOf(sides.written(sources).code);
  for (const name of names) {
    const { code, mappings } = sides[name](sources);
    assert.ok(meaningOf(code) === expected, `${name} gives other exports.`);
    // codegen.macro's nodes have no positions, so its map is empty.
    assert.ok(name.startsWith('codegen') || mappings.length > size, `${name} gives no source map.`);
  }
  return race(
    names.map((name) => () => sides[name](sources)),
    ROUNDS.get(size),
  );
}

const ms = (time) => `${time.toFixed(time < 10 ? 1 : 0)} ms`;

printHeader(
  'Time, and in brackets as a share of codegen.macro',
  'Declarations',
  'By hand, in Babel',
  'codegen.macro',
  'Our macro',
  'Our bundler transform',
);
for (const kind of kinds) {
  for (const size of ROUNDS.keys()) {
    const [written, codegen, ...ours] = compare(kind, size, ['written', 'codegen', 'macro', 'bundler']);
    const cells = ours.map((time) => `${ms(time)} (${ratio(time, codegen)})`);
    printRow(`${size.toLocaleString('en')} ${kind}`, ms(written), ms(codegen), ...cells);
  }
}

printHeader('The same beside another Babel plugin', 'Declarations', 'codegen.macro', 'Our macro');
for (const kind of kinds) {
  const [codegen, macro] = compare(kind, 10_000, ['codegenBeside', 'macroBeside']);
  printRow(`10,000 ${kind}`, ms(codegen), `${ms(macro)} (${ratio(macro, codegen)})`);
}
