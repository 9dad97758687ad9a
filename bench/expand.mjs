// Our macro and our bundler transform against codegen.macro, in one warm process.
import assert from 'node:assert/strict';
import { printHeader, printRow, race, ratio } from './measure.mjs';
import { sides } from './sides.mjs';
import { kinds, sourcesOf } from './workloads.mjs';

const ROUNDS = new Map([
  [64, 201],
  [1_000, 31],
  [10_000, 9],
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
  'codegen.macro, with presets',
  'Our macro, with presets',
  'codegen.macro, alone',
  'Our macro, alone',
  'Our bundler transform',
);
const SIDES = ['codegenWithPresets', 'macroWithPresets', 'codegen', 'macro', 'bundler'];
for (const kind of kinds) {
  for (const size of ROUNDS.keys()) {
    const [theirsWithPresets, withPresets, theirs, ...ours] = compare(kind, size, SIDES);
    const against = (other) => (time) => `${ms(time)} (${ratio(time, other)})`;
    printRow(
      `${size.toLocaleString('en')} ${kind}`,
      ms(theirsWithPresets),
      against(theirsWithPresets)(withPresets),
      ms(theirs),
      ...ours.map(against(theirs)),
    );
  }
}

printHeader('The bundler transform', 'Of', 'Time', 'Against', 'Time', 'Ratio');
const transform = (ours) => () => sides.bundler({ ours });

const repeating = `import { each, range } from 'idents.macro';
const n = each(range(0, 9999));
/** Reads field $n$. */
export function getField$n$(record) {
  return record.field$n$ + n * 2;
}
`;
const template = sourcesOf('functions', 10_000).ours;
assert.ok(meaningOf(transform(repeating)().code) === meaningOf(transform(template)().code));
const [variable, templated] = race([transform(repeating), transform(template)], 11);
printRow(
  '10,000 functions, by a repeating variable',
  ms(variable),
  'a template',
  ms(templated),
  ratio(variable, templated),
);
