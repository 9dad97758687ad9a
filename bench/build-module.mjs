// 300 files that share a build module, against the same files with their lists in place. Each run is a fresh process.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { interleave, median, printHeader, printRow, ratio } from './measure.mjs';

const ROUNDS = 3;
const NAMES = JSON.stringify(Array.from({ length: 20 }, (_, index) => `field${index}`));
const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'idents-bench-')));
const write = (name, text) => fs.writeFileSync(path.join(root, name), text);

/** The first file bears the module's one run, and the loading of the engine, so it is not counted. */
write(
  'expand.mjs',
  `import { expand } from ${JSON.stringify(import.meta.resolve('idents.macro/api'))};
const source = \`import { each } from 'idents.macro';\n\${process.argv[2]}
const name = each(NAMES);\nexport const get$Name$ = (row) => row[name];\n\`;
const { code } = expand(source, { filename: 'first.ts' });
const start = process.cpuUsage();
for (let index = 0; index < 300; index++) expand(source, { filename: \`user\${index}.ts\` });
const { user, system } = process.cpuUsage(start);
console.log(JSON.stringify({ code, ms: (user + system) / 1000 }));`,
);

function moduleThatReads(count) {
  fs.mkdirSync(path.join(root, `data${count}`));
  for (let index = 0; index < count; index++) write(`data${count}/${index}.json`, NAMES);
  write(
    `model${count}.ts`,
    `import 'idents.macro/build';\nimport fs from 'node:fs';
const texts = fs.readdirSync('data${count}').map((name) => fs.readFileSync('data${count}/' + name, 'utf8'));
export const NAMES: string[] = JSON.parse(texts[0]);`,
  );
  return `import { NAMES } from './model${count}.js';`;
}

try {
  const sides = {
    'In place': `const NAMES = ${NAMES};`,
    'From a build module that reads 1 file': moduleThatReads(1),
    'From one that reads 1,000': moduleThatReads(1000),
  };
  const runs = interleave(
    Object.values(sides).map(
      (head) => () => JSON.parse(execFileSync(process.execPath, ['expand.mjs', head], { cwd: root })),
    ),
    ROUNDS,
  );
  assert.equal(new Set(runs.flat().map(({ code }) => code.trim())).size, 1);
  const times = runs.map((results) => median(results.map(({ ms }) => ms)));
  printHeader('Processor time for files with 20 functions each', 'The list is', '300 files');
  for (const [index, label] of Object.keys(sides).entries())
    printRow(label, `${times[index].toFixed(0)} ms (${ratio(times[index], times[0])})`);
} finally {
  fs.rmSync(root, { recursive: true });
}
