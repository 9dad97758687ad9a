// Times `idents tsc --noEmit` on 1,000 files of which 20 use macros, against the same tsc on the same
// project written by hand. Then times what `idents exec` adds to a command there.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { median, printHeader, printRow, ratio } from './measure.mjs';
import { folderOfTool } from './tools.mjs';

const FILES = 1000;
const MACRO_FILES = 20;
/** By compiler. A busy moment of the machine outlasts several runs of the fast one. */
const RUNS = { typescript5: 9, typescript: 9, typescript70: 15, typescript7: 45 };

const ROOT = path.resolve(import.meta.dirname, '..');
const IDENTS = path.join(ROOT, 'dist/src/cli/index.js');
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'idents-bench-'));
const MIRRORS = path.join(scratch, 'mirrors');
const FIELDS = ['id', 'name', 'email', 'phone', 'street', 'city', 'country', 'company', 'title', 'notes'];
const CONFIG = {
  compilerOptions: {
    strict: true,
    target: 'es2022',
    lib: ['es2022'],
    module: 'preserve',
    types: [],
    skipLibCheck: true,
  },
};

const ROW = `export interface Row { ${FIELDS.map((field) => `${field}: string;`).join(' ')} }`;

const WITH_MACROS = `import { board, each, range } from 'idents.macro';
${ROW}
/** The square $file$$rank$. */
export const $file$$rank$ = board(range('A', 'H'), range(1, 8), (file, rank, x, y) => y * 8 + x);
each.export(${JSON.stringify(FIELDS)}, (field) => {
  /** Reads $field$. */
  function get$Field$(row: Row) { return row[field]; }
});
`;

const BY_HAND = [
  ROW,
  ...[...'ABCDEFGH'].flatMap((file, x) =>
    Array.from(
      { length: 8 },
      (_, y) => `/** The square ${file}${y + 1}. */\nexport const ${file}${y + 1} = ${y * 8 + x};`,
    ),
  ),
  ...FIELDS.map((field) => {
    const name = `get${field[0].toUpperCase()}${field.slice(1)}`;
    return `/** Reads ${field}. */\nexport function ${name}(row: Row) { return row.${field}; }`;
  }),
].join('\n');

const ordinaryFile = (index) => `import { E4, getName, type Row } from './family${index % MACRO_FILES}';
export interface Entry${index} { row: Row; square: number; tags: string[] }
export class Table${index} {
  private readonly entries = new Map<string, Entry${index}>();
  add(row: Row, ...tags: string[]): void {
    this.entries.set(getName(row), { row, square: E4, tags });
  }
  tagged(tag: string) {
    return [...this.entries.values()].filter((entry) => entry.tags.includes(tag)).map(({ row }) => row);
  }
}
`;

function createProject(folder, family, compiler) {
  fs.mkdirSync(path.join(folder, 'node_modules'), { recursive: true });
  fs.symlinkSync(folderOfTool(compiler), path.join(folder, 'node_modules/typescript'), 'junction');
  fs.writeFileSync(path.join(folder, 'tsconfig.json'), JSON.stringify(CONFIG));
  for (let index = 0; index < FILES; index++) {
    const [name, text] = index < MACRO_FILES ? ['family', family] : ['table', ordinaryFile(index)];
    fs.writeFileSync(path.join(folder, `${name}${index}.ts`), text);
  }
  return folder;
}

function secondsOf(cwd, ...args) {
  fs.mkdirSync(MIRRORS, { recursive: true });
  const env = { ...process.env, TMPDIR: MIRRORS };
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8', env });
  if (status !== 0) throw new Error(`${args.join(' ')} failed:\n${stdout}${stderr}`);
  return (performance.now() - start) / 1000;
}

function measure(compiler) {
  const byHand = createProject(path.join(scratch, compiler, 'by-hand'), BY_HAND, compiler);
  const withMacros = createProject(path.join(scratch, compiler, 'with-macros'), WITH_MACROS, compiler);
  // They take turns, so that a busy moment of the machine slows them all.
  const runs = Array.from({ length: RUNS[compiler] }, () => {
    fs.rmSync(path.join(withMacros, 'node_modules/.cache'), { recursive: true, force: true });
    fs.rmSync(MIRRORS, { recursive: true, force: true });
    return [
      secondsOf(byHand, 'node_modules/typescript/bin/tsc', '--noEmit'),
      secondsOf(withMacros, IDENTS, 'tsc', '--noEmit'),
      secondsOf(withMacros, IDENTS, 'tsc', '--noEmit'),
    ];
  });
  return runs[0].map((_, column) => median(runs.map((run) => run[column])));
}

function measureExec() {
  const project = createProject(path.join(scratch, 'exec'), WITH_MACROS, 'typescript');
  const nothing = ['-e', '0'];
  const runs = Array.from({ length: 15 }, (_, round) => {
    fs.rmSync(MIRRORS, { recursive: true, force: true });
    const exec = () => secondsOf(project, IDENTS, 'exec', process.execPath, ...nothing);
    const times = [secondsOf(project, ...nothing), exec(), exec()];
    fs.appendFileSync(path.join(project, 'family0.ts'), `// ${round}\n`);
    return [...times, exec()];
  });
  return runs[0].map((_, column) => median(runs.map((run) => run[column])));
}

try {
  const [alone, ...through] = measureExec();
  printHeader(
    `What \`idents exec\` adds, on ${FILES} files`,
    'First run',
    'Later runs',
    'After an edit of a template',
  );
  printRow(...through.map((seconds) => `${(seconds - alone).toFixed(2)} s`));

  const caption = `\`--noEmit\` on ${FILES} files, ${MACRO_FILES} with macros`;
  printHeader(
    caption,
    'TypeScript',
    '`tsc`, by hand',
    '`idents tsc`, first run',
    'Ratio',
    'Later runs',
    'Ratio',
  );
  for (const compiler of Object.keys(RUNS)) {
    const { version } = JSON.parse(fs.readFileSync(path.join(folderOfTool(compiler), 'package.json')));
    const [stock, ...ours] = measure(compiler);
    const cell = (seconds) => `${seconds.toFixed(2)} s`;
    printRow(version, cell(stock), ...ours.flatMap((seconds) => [cell(seconds), ratio(seconds, stock)]));
  }
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
