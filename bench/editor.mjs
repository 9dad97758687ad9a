// Times the editor's servers: with our plugin or proxy, against the stock server on what a person would write.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { LanguageServer } from '../__tests__/tools/editor/support/language-server.js';
import { Tsserver } from '../__tests__/tools/editor/support/tsserver.js';
import { median, printHeader, printRow, ratio } from './measure.mjs';
import { folderOfTool } from './tools.mjs';

const ITEMS = 1000;
const FILES = 500;
const STARTS = 9;
const EDITS = 30;
/** The first edits warm the server up, and do not count. */
const WARM_UP = 10;
/** A server goes on working after it has answered, which would slow the next one down. */
const PAUSE_MS = 50;

const ROOT = path.resolve(import.meta.dirname, '..');
const COMPILERS =
  process.argv.length > 2 ? process.argv.slice(2) : ['typescript5', 'typescript', 'typescript7'];

const HEAD = 'export let limit = 100;\nexport const twice = (n: number) => n * 100;\n';
const functionOf = (n) => `/** Reads field ${n}. */
function getField${n}(record: Record<string, number>) {
  return Math.min(record.field${n}, limit) + 100;
}`;

/** Each has the same items twice, and the text that an edit changes: in the template, or in one of the items. */
const FAMILIES = {
  constants: {
    written: Array.from({ length: ITEMS }, (_, n) => `export const ITEM_${n} = limit + 100;`).join('\n'),
    ours: `export const ITEM_$n$ = each(range(0, ${ITEMS - 1}), (n) => limit + 100);`,
  },
  functions: {
    written: Array.from({ length: ITEMS }, (_, n) => functionOf(n).replace('function', 'export $&')).join(
      '\n',
    ),
    ours: `each.export(range(0, ${ITEMS - 1}), (n) => {\n${functionOf('$n$')}\n});`,
  },
};

const ordinaryFile = (index) => `import { limit } from './family';
import { Table${index >> 1} as Base } from './table${index >> 1}';
export class Table${index + 1} {
  private readonly rows = new Map<string, Base>();
  fits(): boolean { return this.rows.size < limit; }
}
`;

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'idents-bench-'));

function createProject(compiler, files, isOurs) {
  const root = fs.mkdtempSync(path.join(scratch, 'project-'));
  fs.mkdirSync(path.join(root, 'node_modules'));
  fs.symlinkSync(folderOfTool(compiler), path.join(root, 'node_modules/typescript'), 'junction');
  fs.symlinkSync(ROOT, path.join(root, 'node_modules/idents.macro'), 'junction');
  const plugins = isOurs ? [{ name: 'idents.macro/typescript' }] : [];
  const compilerOptions = { strict: true, target: 'es2022', module: 'preserve', types: [], plugins };
  for (const [name, text] of Object.entries({
    ...files,
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  }))
    fs.writeFileSync(path.join(root, name), text);
  return { root, compiler, isOurs };
}

function connect({ root, compiler, isOurs }) {
  const start = (...args) => spawn(process.execPath, args, { cwd: root, stdio: ['pipe', 'pipe', 'ignore'] });
  if (compiler !== 'typescript7')
    return new Tsserver(start(...Tsserver.ARGUMENTS, '--pluginProbeLocations', root), root).initialize();
  const command = isOurs
    ? [path.join(ROOT, 'dist/src/cli/index.js'), 'lsp']
    : ['node_modules/typescript/bin/tsc', '--lsp'];
  return new LanguageServer(start(...command, '--stdio'), root).initialize();
}

async function disconnect({ child }) {
  child.stdin.end();
  await once(child, 'exit');
}

async function check(editor, file) {
  const errors = (await editor.diagnostics(file)).filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new Error(`${file}: ${errors[0].message}`);
}

/** The entries of a list, in an order that turns with each round. */
const inTurn = (list, round) => (round % 2 === 0 ? [...list.entries()] : [...list.entries()].reverse());

/** From starting the server to the first diagnostics. */
async function timeStarts(projects, file) {
  const times = projects.map(() => []);
  for (let round = 0; round < STARTS; round++) {
    for (const [index, project] of inTurn(projects, round)) {
      const start = performance.now();
      const editor = await connect(project);
      await check(editor, file);
      times[index].push(performance.now() - start);
      await disconnect(editor);
    }
  }
  return times.map(median);
}

/** From an edit of the number after `before` to the file's diagnostics. */
async function timeEdits(projects, file, before) {
  const editors = await Promise.all(projects.map(connect));
  const times = editors.map(() => []);
  for (let round = 0; round < WARM_UP + EDITS; round++) {
    for (const [index, editor] of inTurn(editors, round)) {
      await delay(PAUSE_MS);
      const at = editor.text(file).indexOf(before) + before.length;
      const start = performance.now();
      editor.splice(file, at, at + 3, String(101 + round));
      await check(editor, file);
      if (round >= WARM_UP) times[index].push(performance.now() - start);
    }
  }
  await Promise.all(editors.map(disconnect));
  return times.map(median);
}

const versionOf = (compiler) =>
  JSON.parse(fs.readFileSync(path.join(folderOfTool(compiler), 'package.json'))).version;
const cellsOf = ([stock, ours]) => [`${stock.toFixed(1)} ms`, `${ours.toFixed(1)} ms`, ratio(ours, stock)];

try {
  printHeader(
    `A project of ${FILES} files with no macros`,
    'TypeScript',
    'Diagnostics after',
    'Stock',
    'Ours',
    'Ratio',
  );
  const tables = Array.from({ length: FILES }, (_, index) => [`table${index + 1}.ts`, ordinaryFile(index)]);
  const files = { ...Object.fromEntries(tables), 'table0.ts': 'export class Table0 {}', 'family.ts': HEAD };
  for (const compiler of COMPILERS) {
    const projects = [false, true].map((isOurs) => createProject(compiler, files, isOurs));
    printRow(versionOf(compiler), 'the start', ...cellsOf(await timeStarts(projects, 'family.ts')));
    printRow(versionOf(compiler), 'an edit', ...cellsOf(await timeEdits(projects, 'family.ts', 'limit = ')));
  }

  printHeader(
    `Diagnostics after an edit, with ${ITEMS} items`,
    'TypeScript',
    'Items',
    'Edit',
    'By hand',
    'Ours',
    'Ratio',
  );
  for (const compiler of COMPILERS) {
    for (const [kind, { written, ours }] of Object.entries(FAMILIES)) {
      const sources = [HEAD + written, `import { each, range } from 'idents.macro';\n${HEAD}${ours}`];
      const projects = sources.map((text, index) =>
        createProject(compiler, { 'family.ts': text }, index === 1),
      );
      for (const [where, before] of Object.entries({ 'in the template': ' + ', 'beside it': 'n * ' }))
        printRow(
          versionOf(compiler),
          kind,
          where,
          ...cellsOf(await timeEdits(projects, 'family.ts', before)),
        );
    }
  }
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
