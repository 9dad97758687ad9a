const fs = require('node:fs');
const { DiskCache, MemoryCache } = require('../../dist/src/inputs/cache');
const { Inputs } = require('../../dist/src/inputs/inputs');
const { KINDS } = require('../../dist/src/base')['./inputs/kinds.js'];
const { replaceFile } = require('../../dist/src/inputs/replace-file');
const { dependenciesOf, isCurrent } = require('../../dist/src/inputs/snapshot');
const { InputWatcher } = require('../../dist/src/inputs/watcher');
const { createProject } = require('../support/project');

const FILES = { 'data/a.json': '1', 'node_modules/p/l.json': '[]' };
const write = (files) => (project) => project.write(files);
const remove = (file) => (project) => project.remove(file);

/** Each row is a kind, its path and other arguments, and a change that it has to notice. */
const ON_DISK = [
  ['content', 'an edit', ['data/a.json'], write({ 'data/a.json': '2' })],
  ['content', 'a removal', ['data/a.json'], remove('data')],
  ['content', 'a file that could not be read', ['data/b.json'], write({ 'data/b.json': '' })],
  ['imports', 'a new import', ['data/a.js'], write({ 'data/a.js': `import './b.js';` })],
  ['match', 'a new match', ['data/a.js', 'defineMacro'], write({ 'data/a.js': 'defineMacro' })],
  ['outline', 'an augmentation', ['data/a.ts'], write({ 'data/a.ts': `declare module './b' {}` })],
  ['sources', 'a new entry', ['data', 'ts$'], write({ 'data/b.ts': '' })],
  ['realPath', 'a file in new folders', ['x/y/b.json'], write({ 'x/y/b.json': '' })],
  ['realPath', 'a removal', ['data/a.json'], remove('data/a.json')],
  ['packageFolder', 'an install', ['node_modules/q'], write({ 'node_modules/q/index.js': '' })],
  ['stamp', 'an edit', ['data/a.json'], write({ 'data/a.json': '2' })],
  ['listing', 'a new entry', ['data', 'json$'], write({ 'data/b.json': '' })],
  ['listing', 'a new folder', ['icons', 'svg$'], write({ 'icons/a.svg': '' })],
];

async function observe(kind, [file, ...rest]) {
  const project = createProject(FILES);
  // The stamp of a file that was written this very moment is never current.
  await new Promise((resolve) => setTimeout(resolve, 40));
  const inputs = new Inputs();
  try {
    inputs.observe(kind, project.path(file), ...rest);
  } catch (error) {
    expect(error.code).toBe('ENOENT');
  }
  return { project, snapshot: JSON.parse(JSON.stringify(inputs.snapshot())) };
}

test('each kind is tested here', () => {
  // But for `pnpFolder`, which takes a real install: see tools/inputs.
  const tested = new Set([...ON_DISK.map(([kind]) => kind), 'pnpFolder', 'variable', 'variableNames']);
  expect(tested).toEqual(new Set(Object.keys(KINDS)));
});

test.each(ON_DISK)('%s: the snapshot and the watcher notice %s', async (kind, _title, args, change) => {
  const { project, snapshot } = await observe(kind, args);
  project.write({ 'data/other.log': '' });
  expect(isCurrent(snapshot)).toBe(true);

  let watcher;
  const stale = new Promise((onStale) => (watcher = new InputWatcher({ onStale })));
  watcher.add('bystander', (await observe('content', ['data/a.json'])).snapshot);
  watcher.add('reader', snapshot);
  // By then the watcher has made its first checks, so it takes an event to tell it.
  await new Promise((resolve) => setTimeout(resolve, 200));
  change(project);
  expect(isCurrent(snapshot)).toBe(false);
  expect(await stale).toBe('reader');
  watcher.close();
});

test('the watcher notices a change from before it was watching', async () => {
  const { project, snapshot } = await observe('content', ['data/a.json']);
  project.write({ 'data/a.json': '2' });
  let watcher;
  const stale = new Promise((onStale) => (watcher = new InputWatcher({ onStale })));
  watcher.add('reader', snapshot);
  expect(await stale).toBe('reader');
  watcher.close();
});

test('an input that gave two answers is never current', () => {
  const project = createProject(FILES);
  const inputs = new Inputs();
  inputs.read(project.path('data/a.json'));
  project.write({ 'data/a.json': '2' });
  inputs.read(project.path('data/a.json'));
  expect(isCurrent(inputs.snapshot())).toBe(false);
  project.write({ 'data/a.json': '1' });
  expect(isCurrent(inputs.snapshot())).toBe(false);
});

test('a new variable changes the names of the variables', () => {
  const inputs = new Inputs();
  inputs.observe('variableNames');
  expect(isCurrent(inputs.snapshot())).toBe(true);
  process.env.IDENTS_TEST_NEW = '';
  expect(isCurrent(inputs.snapshot())).toBe(false);
  delete process.env.IDENTS_TEST_NEW;
});

test('a variable is volatile, and its value is not kept', () => {
  const inputs = new Inputs();
  process.env.IDENTS_TEST_SECRET = 'sesame';
  inputs.variable('IDENTS_TEST_SECRET');
  const snapshot = inputs.snapshot();
  expect(JSON.stringify(snapshot)).not.toContain('sesame');
  expect(dependenciesOf(snapshot)).toEqual({ files: [], missing: [], folders: [], isVolatile: true });
  expect(isCurrent(snapshot)).toBe(true);
  delete process.env.IDENTS_TEST_SECRET;
  expect(isCurrent(snapshot)).toBe(false);
});

test("a later process notices that a package's link leads to another version, though the old one stays", () => {
  const project = createProject({ 'store/1/l.json': '[1]', 'store/2/l.json': '[2]' });
  const script = `
    const load = (name) => require(${JSON.stringify(require.resolve('../../dist/src/inputs/inputs'))} + '/../' + name);
    const cache = new (load('cache').DiskCache)('cache');
    const inputs = new (load('inputs').Inputs)();
    console.log(cache.get('main', '') ? 'kept' : 'made');
    inputs.read(load('resolve').resolveModule('p/l.json', process.cwd() + '/main.js', 'import', inputs).path);
    cache.set('main', '', inputs.snapshot(), null);`;
  const run = () => project.node(['-e', script]).stdout.trim();
  fs.symlinkSync(project.path('store/1'), project.path('node_modules/p'), 'junction');
  expect([run(), run()]).toEqual(['made', 'kept']);
  fs.unlinkSync(project.path('node_modules/p'));
  fs.symlinkSync(project.path('store/2'), project.path('node_modules/p'), 'junction');
  expect(run()).toBe('made');
});

test('both caches keep a result until its key or an input changes', () => {
  const project = createProject(FILES);
  const [memory, disk] = [new MemoryCache(), new DiskCache(project.path('cache'))];
  let made = 0;
  const get = (key) =>
    memory.get('main', key, (inputs) => {
      inputs.read(project.path('data/a.json'));
      disk.set('main', key, inputs.snapshot(), ++made);
      return made;
    });
  expect([get('a'), get('a'), disk.get('main', 'a').result]).toEqual([1, 1, 1]);
  expect([disk.get('main', 'b'), get('b')]).toEqual([undefined, 2]);
  project.write({ 'data/a.json': '2' });
  expect([disk.get('main', 'b'), get('b')]).toEqual([undefined, 3]);
});

test('replacing a file leaves no temporary file, also if it fails', () => {
  const project = createProject({ 'out/a': 'old', 'out/folder/b': '' });
  replaceFile(project.path('out/a'), 'new');
  expect(project.read('out/a')).toBe('new');
  expect(() => replaceFile(project.path('out/folder'), 'new')).toThrow('rename');
  expect(fs.readdirSync(project.path('out'))).toEqual(['a', 'folder']);
});
