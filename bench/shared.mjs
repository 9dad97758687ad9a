// 300 files that share one input, against the same files with their lists in place. Each run is a fresh process.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { interleave, median, printHeader, printRow, ratio } from './measure.mjs';

const ROUNDS = 5;
const count = (length, make) => Array.from({ length }, (_, index) => make(index));
const NAMES = ['alpha', 'beta', 'gamma'];
const LIST = JSON.stringify(NAMES);
const ROWS = count(5000, (id) => ({
  id,
  name: NAMES[id] ?? `row${id}`,
  label: `The row with the number ${id}`,
}));
const USERS = count(300, (index) => `user${index}`);

const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'idents-bench-')));
function write(name, text) {
  fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
  fs.writeFileSync(path.join(root, name), text);
}

/** The first reading of the input counts. The loading of the engine does not, nor a build module's own process. */
write(
  'expand.mjs',
  `import fs from 'node:fs';
import { expand } from ${JSON.stringify(import.meta.resolve('idents.macro/api'))};
const files = ${JSON.stringify(USERS)}.map((name) => \`\${process.argv[2]}/\${name}.ts\`);
const sources = files.map((file) => fs.readFileSync(file, 'utf8'));
expand("import { range } from 'idents.macro'; range(1, 2);", { filename: 'first.ts' });
const start = process.cpuUsage();
const codes = files.map((filename, index) => expand(sources[index], { filename }).code);
const { user, system } = process.cpuUsage(start);
console.log(JSON.stringify({ code: codes.at(-1), ms: (user + system) / 1000 }));`,
);

const LARGE_MODULE = `export const NAMES = ${LIST} as const;\nexport const ROWS = ${JSON.stringify(ROWS, null, 1)};`;
const FIRST_ROWS = 'rows.slice(0, 3).map((row) => row.name)';
const buildModule = (files) => ({
  ...Object.fromEntries(count(files, (index) => [`data/${index}.json`, LIST])),
  'data.ts': `import 'idents.macro/build';\nimport fs from 'node:fs';
const folder = new URL('./data/', import.meta.url);
const texts = fs.readdirSync(folder).map((name) => fs.readFileSync(new URL(name, folder), 'utf8'));
export const NAMES: string[] = JSON.parse(texts[0]);`,
});
const FROM_DATA = "import { NAMES } from './data.js';";

/** The label, how each file gets its list, and the other files. */
const SIDES = [
  ['In place', `const NAMES = ${LIST};`, {}],
  [
    'In a JSON file of 5,000 rows',
    `import rows from './data.json';\nconst NAMES = ${FIRST_ROWS};`,
    { 'data.json': JSON.stringify(ROWS, null, 1) },
  ],
  ['Three strings of a 450 kB module', FROM_DATA, { 'data.ts': LARGE_MODULE }],
  [
    'In the rows of that module',
    `import { ROWS as rows } from './data.js';\nconst NAMES = ${FIRST_ROWS};`,
    { 'data.ts': LARGE_MODULE },
  ],
  [
    "Behind the files' own barrel",
    "import { NAMES } from './index.js';",
    {
      'data.ts': `export const NAMES = ${LIST} as const;`,
      'index.ts': [...USERS, 'data'].map((name) => `export * from './${name}.js';`).join('\n'),
    },
  ],
  ['From a build module that reads 1 file', FROM_DATA, buildModule(1)],
  ['From one that reads 1,000', FROM_DATA, buildModule(1000)],
];

try {
  for (const [side, [, head, files]] of SIDES.entries()) {
    for (const [name, text] of Object.entries(files)) write(`${side}/${name}`, text);
    for (const user of USERS) {
      const family = `const name = each(NAMES);\nexport const ${user}$Name$ = (row) => row[name];\n`;
      write(`${side}/${user}.ts`, `import { each } from 'idents.macro';\n${head}\n${family}`);
    }
  }
  const run = (side) => JSON.parse(execFileSync(process.execPath, ['expand.mjs', side], { cwd: root }));
  const runs = interleave(
    SIDES.map((_, side) => () => run(String(side))),
    ROUNDS,
  );
  assert.equal(new Set(runs.flat().map(({ code }) => code.trim())).size, 1);
  const times = runs.map((results) => median(results.map(({ ms }) => ms)));
  printHeader('Processor time for files with three functions each', 'The list is', '300 files');
  for (const [side, [label]] of SIDES.entries())
    printRow(label, `${times[side].toFixed(0)} ms (${ratio(times[side], times[0])})`);
} finally {
  fs.rmSync(root, { recursive: true });
}
