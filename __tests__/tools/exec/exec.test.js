const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { originalPositionFor, TraceMap } = require('@jridgewell/trace-mapping');
const { constants, eventually, IDENTS, idents } = require('../../cli/support');
const { createProject } = require('../../support/project');
const { tsconfig } = require('../typescript/support');

/** `last` is on line 3 of the source, and on line 4 of the expansion. */
const SOURCE = `${constants("['a', 'b', 'c']")}export const last = 1;\n`;

const projectWith = (files, links) =>
  createProject({ 'package.json': '{}', 'src/a.ts': SOURCE, ...files }, links);
const command = (script, ...args) => ['exec', 'node', '-e', script, '--', ...args];
const exec = (project, script, ...args) => idents(project, command(script, ...args));
const identsIn = (cwd, args) => spawnSync(process.execPath, [IDENTS, ...args], { cwd, encoding: 'utf8' });

const children = [];
afterEach(() => children.splice(0).forEach((child) => child.kill()));

/** Starts a script that says `ready`, and runs `after` when a line comes in. */
async function paused(project, before, after, ...args) {
  const script = `${before}; console.log('ready'); process.stdin.once('data', () => { ${after}; process.exit(); })`;
  const child = spawn(process.execPath, [IDENTS, ...command(script, ...args)], { cwd: project.root });
  children.push(child);
  const run = { child, output: '', closed: once(child, 'close') };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (run.output += data));
  run.finish = () => (child.stdin.end('\n'), run.closed);
  await eventually(() => expect(run.output).toContain('ready'));
  return run;
}

test('passes on arguments, input, both streams and the exit code', () => {
  const project = projectWith();
  const script =
    'console.error(process.argv.slice(1).join()); process.stdin.pipe(process.stdout); process.exitCode = 7';
  const input = Buffer.from([0xff, 0xfe, 10, 0, 0xc3]);
  const args = [IDENTS, ...command(script, '--help', '--max-depth', 'a b')];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: project.root, input });
  expect([status, stdout, String(stderr)]).toEqual([7, input, '--help,--max-depth,a b\n']);
});

test.each([
  [['exec'], 2, /takes a command/],
  [['exec', 'no-such-tool'], 1, /^idents: Cannot run `no-such-tool` \(ENOENT\)\. Install it/],
  [['exec', '--max-expansions', '1', 'node', '-p', '1'], 1, /^src\/a\.ts:2:\d+: .*maxExpansions/],
])('%j fails before anything runs', (args, status, message) => {
  expect(idents(projectWith(), args)).toMatchObject({
    status,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test('maps each usual spelling of a position, and no other number', () => {
  const project = projectWith({
    'lib/a.ts': '',
    'my dir/b c.ts': SOURCE,
    'x/src/d.ts': SOURCE,
    'y/src/d.ts': '',
  });
  const lines = (line, root) => [
    `src/a.ts:${line}:14 - error`,
    `at last (${root}/src/a.ts:${line}:14)`,
    `file://${root}/my%20dir/b%20c.ts:${line}`,
    `./src/a.ts(${line},14): error`,
    `error in my dir/b c.ts:${line}:14`,
    `\x1b[96msrc/\x1b[1ma.ts\x1b[0m:\x1b[93m${line}\x1b[0m:\x1b[93m14\x1b[0m`,
    `src/a.ts: line ${line}, col 14, Error`,
    `ERROR "src/a.ts" ${line}:14 "message"`,
    `${root}/src/a.ts`,
    `  ${line}:14  error`,
    `${root}/lib/a.ts`,
    '  4:14  error',
    'lib/a.ts:4:14 data.ts:4:14 src/a.tsx:4:14',
    'src/d.ts:4:14',
    'my dir/b c.ts:99:1',
  ];
  const script = "console.log(process.argv[1].replaceAll('ROOT', process.cwd()))";
  const { stdout, stderr } = exec(project, script, lines(4, 'ROOT').join('\n'));
  expect(stdout.split('\n')).toEqual([...lines(3, project.root), '']);
  expect(stderr).toMatch(/^idents: Some positions could not be mapped.*: my dir\/b c\.ts, x\/src\/d\.ts\n$/);
});

test('what the tool writes lands, but for a change to a file with macros, and nothing is deleted', () => {
  const project = projectWith({ 'plain.ts': 'old', 'doomed/b.ts': 'b', 'notes.md': 'See src/a.ts:4' });
  const { status, stderr } = exec(
    project,
    `fs.writeFileSync('plain.ts', 'new'); fs.writeFileSync('src/a.ts', 'lost'); fs.rmSync('doomed', { recursive: true });
     fs.appendFileSync('notes.md', '.'); fs.mkdirSync('out/empty', { recursive: true });
     fs.writeFileSync('out/report.txt', process.argv[1] + ':4:1', { mode: 0o755 })`,
    project.path('src/a.ts'),
  );
  expect(status).toBe(0);
  expect(stderr.split('\n')).toEqual([
    "idents: src/a.ts: This file has macros, so the command's change to it is dropped.",
    'idents: Kept what the command deleted: doomed/b.ts.',
    '',
  ]);
  expect(['plain.ts', 'src/a.ts', 'doomed/b.ts', 'notes.md', 'out/report.txt'].map(project.read)).toEqual([
    'new',
    SOURCE,
    'b',
    'See src/a.ts:4.',
    `${project.path('src/a.ts')}:3:1`,
  ]);
  expect(fs.statSync(project.path('out/report.txt')).mode & 0o100).toBeTruthy();
  expect(project.exists('out/empty')).toBe(true);
  expect(
    exec(project, "console.log(fs.readFileSync('doomed/b.ts') + fs.readFileSync('src/a.ts'))").stdout,
  ).toMatch(/^bexport const A/);
});

test('a source map that the tool only touches is not mapped again', () => {
  const map = JSON.stringify({ version: 3, sources: ['src/a.ts'], names: [], mappings: 'AAEA' });
  const project = projectWith({ 'a.js.map': map });
  exec(project, "fs.utimesSync('a.js.map', 1, 1); fs.copyFileSync('a.js.map', 'new.js.map')");
  expect(project.read('a.js.map')).toBe(map);
  expect(originalPositionFor(new TraceMap(project.read('new.js.map')), { line: 1, column: 0 }).line).toBe(2);
});

test('a command that it runs may use it again', () => {
  const project = projectWith();
  const inner = command("fs.writeFileSync('out', __dirname); console.log(path.resolve('src/a.ts:4'))");
  expect(idents(project, ['exec', 'node', IDENTS, ...inner])).toMatchObject({
    status: 0,
    stdout: project.path('src/a.ts:3\n'),
    stderr: '',
  });
  expect(project.exists('out')).toBe(true);
});

test('a later run does not load the engine', () => {
  const project = projectWith({
    'probe.js':
      "process.on('exit', () => console.log(Object.keys(require.cache).some((file) => /core\\.js|@babel/.test(file))))",
  });
  const loadsEngine = () => project.node(['-r', './probe.js', IDENTS, ...command('0')]).stdout;
  expect([loadsEngine(), loadsEngine()]).toEqual(['true\n', 'false\n']);
});

test('a later run copies only what has changed, and follows inputs', () => {
  const project = projectWith({
    'same.txt': '1',
    'edited.txt': '1',
    'gone.txt': '1',
    'names.json': '["one"]',
    'b.ts': `import names from './names.json';\n${constants('names')}`,
  });
  const look = () =>
    JSON.parse(
      exec(
        project,
        `console.log(JSON.stringify({ copied: fs.statSync('same.txt').ctimeMs, has: fs.existsSync('gone.txt'),
           texts: fs.readFileSync('edited.txt') + fs.readFileSync('b.ts') }))`,
      ).stdout,
    );
  const { copied } = look();
  project.write({ 'edited.txt': '2', 'names.json': '["two"]' });
  project.remove('gone.txt');
  expect(look()).toEqual({ copied, has: false, texts: expect.stringMatching(/^2export const TWO/) });
});

test('a file that the user edits, makes or deletes during a run stays so', async () => {
  const project = projectWith({ edited: 'old', deleted: 'old' });
  const run = await paused(
    project,
    '',
    "for (const name of ['edited', 'made', 'deleted']) fs.writeFileSync(name, 'tool')",
  );
  project.write({ edited: 'usr', made: 'usr' });
  project.remove('deleted');
  await run.finish();
  expect([project.read('edited'), project.read('made'), project.exists('deleted')]).toEqual([
    'usr',
    'usr',
    false,
  ]);
  expect(run.output.match(/changed while the command ran/g)).toHaveLength(3);
});

test('two runs at once each land their files, and a killed one lands none', async () => {
  const project = projectWith({ own: 'whole' });
  const [one, two, killed] = await Promise.all(
    ['one', 'two', 'own'].map((name) =>
      paused(project, `fs.writeFileSync('${name}', 'half')`, `fs.writeFileSync('${name}', 'done')`),
    ),
  );
  killed.child.kill('SIGKILL');
  await Promise.all([one.finish(), two.finish(), killed.finish()]);
  expect(['one', 'two', 'own'].map(project.read)).toEqual(['done', 'done', 'whole']);
  const again = await Promise.all(
    [1, 2, 3].map(() => paused(project, "console.log(fs.readFileSync('own') + '')", '')),
  );
  await Promise.all(again.map((run) => run.finish()));
  expect(again.map(({ output }) => output)).toEqual(Array(3).fill('whole\nready\n'));
});

test('a signal reaches the tool, and one that ends it ends the command and replaces no file', async () => {
  const project = projectWith({ own: 'whole' });
  const handling = await paused(project, "process.on('SIGINT', () => process.exit(5))", '');
  handling.child.kill('SIGINT');
  expect(await handling.closed).toEqual([5, null]);
  const dying = await paused(project, "fs.writeFileSync('own', '')", '');
  dying.child.kill('SIGTERM');
  expect(await dying.closed).toEqual([null, 'SIGTERM']);
  expect(project.read('own')).toBe('whole');
});

test('a tool that watches sees edits, and its outputs land as they come', async () => {
  const project = projectWith();
  const build =
    "let last; setInterval(() => { const text = fs.readFileSync('src/a.ts', 'utf8'); if (text !== last) fs.writeFileSync('out', last = text); }, 1)";
  const run = await paused(project, build, '', '--watch');
  await eventually(() => expect(project.read('out')).toContain('const A ='));
  project.write({ 'src/a.ts': constants("['up', 'up']") });
  await eventually(() => expect(run.output).toMatch(/src\/a\.ts:2:.*`UP`/));
  project.write({ 'src/a.ts': constants("['up']") });
  await eventually(() => expect(project.read('out')).toContain('const UP ='));
  expect(await run.finish()).toEqual([0, null]);
});

describe('in a monorepo', () => {
  const FILES = {
    'base.json': tsconfig({
      module: 'commonjs',
      paths: { '@shared/*': ['./shared/*'] },
      composite: true,
      sourceMap: true,
    }),
    'shared/sizes.ts': constants("['small']"),
    'lib/package.json': '{ "name": "lib", "main": "index.ts" }',
    'lib/index.ts': `${constants("['up', 'down']")}export { kind } from 'dep';`,
    'lib/tsconfig.json': '{ "extends": "../base.json", "compilerOptions": { "outDir": "out" } }',
    'app/package.json': '{ "name": "app" }',
    'app/tsconfig.json': JSON.stringify({
      extends: '../base.json',
      compilerOptions: { outDir: 'out', rootDir: '..' },
      include: ['.', '../shared'],
      references: [{ path: '../lib' }],
    }),
    'app/main.ts': `import { DOWN, kind } from 'lib';\nimport { SMALL } from '@shared/sizes';\n${SOURCE}export const n: number = DOWN + SMALL + kind;`,
    'node_modules/.pnpm/dep@1/node_modules/dep/index.d.ts': 'export const kind: string;',
  };

  test.each([
    ['with a workspace file', { 'pnpm-workspace.yaml': 'packages: [app, lib]' }],
    ['without one', {}],
  ])('%s, tsc follows extends, references, paths and the links of pnpm', (_name, more) => {
    const project = createProject({ ...FILES, ...more }, { typescript: 'typescript70' });
    for (const [link, target] of [
      ['app/node_modules/lib', '../../lib'],
      ['lib/node_modules/dep', '../../node_modules/.pnpm/dep@1/node_modules/dep'],
    ]) {
      fs.mkdirSync(project.path(link.replace(/\w+$/, '')));
      fs.symlinkSync(target, project.path(link));
    }
    for (const args of [['exec', 'node', '../node_modules/typescript/bin/tsc'], ['tsc']]) {
      const { stdout, stderr } = identsIn(project.path('app'), [...args, '-b', '--force']);
      expect(stdout + stderr).toMatch(/^main\.ts\(6,14\): error TS2322: Type 'string' is not.*\n$/);
      const code = project.read('lib/out/index.js');
      expect(code).not.toContain('idents');
      const line = code.split('\n').findIndex((each) => each.includes("'down'")) + 1;
      const origin = originalPositionFor(new TraceMap(project.read('lib/out/index.js.map')), {
        line,
        column: 8,
      });
      expect(origin).toMatchObject({ source: '../index.ts', line: 2 });
    }
  });
});
