const fs = require('node:fs');
const { createProject } = require('../../support/project');
const { constants, eventually, idents, watching } = require('../../cli/support');

const SOURCE = constants("['up']");
const BROKEN = constants("['up', 'up']");

const sidecarsIn = (project) =>
  ['.', ...fs.readdirSync(project.root).filter((name) => !/\.|node_modules/.test(name))]
    .flatMap((folder) => fs.readdirSync(project.path(folder)).map((name) => `${folder}/${name}`))
    .filter((file) => file.endsWith('.idents.d.ts'))
    .map((file) => file.replace(/^\.\/|\.idents\.d\.ts$/g, ''))
    .sort();

describe('finding the sources', () => {
  const sources = Object.fromEntries(
    ['src/a.ts', 'src/b.js', 'src/skip.ts', 'lib/c.ts'].map((file) => [file, SOURCE]),
  );
  const config = (value) => JSON.stringify(value);

  test.each([
    ['with no configuration', {}, [], ['lib/c', 'src/a', 'src/b', 'src/skip']],
    ['by path', { 'tsconfig.json': '{}' }, ['lib', 'src/b.js'], ['lib/c', 'src/b']],
    [
      'through jsconfig.json',
      { 'jsconfig.json': config({ include: ['src/*.js', '**/*.d.ts'] }) },
      [],
      ['src/b'],
    ],
    [
      'through an inherited `include` and `exclude`',
      {
        'tsconfig.json': '\ufeff// A comment.\n{ "extends": "./base/tsconfig.json", }',
        'base/tsconfig.json': config({ include: ['../src'], exclude: ['../src/skip.ts'] }),
      },
      [],
      ['src/a'],
    ],
    [
      'through `references`',
      { 'tsconfig.json': config({ files: [], references: [{ path: 'lib' }] }), 'lib/tsconfig.json': '{}' },
      [],
      ['lib/c'],
    ],
    ['through --project', { 'tsconfig.json': '{}', 'lib/tsconfig.json': '{}' }, ['-p', 'lib'], ['lib/c']],
  ])('%s', (_name, files, args, expected) => {
    const project = createProject({ ...sources, ...files });
    expect(idents(project, ['types', ...args])).toMatchObject({ status: 0, stderr: '' });
    expect(sidecarsIn(project)).toEqual(expected);
  });

  test('through linked folders, also in a circle, and through `imports`', () => {
    const project = createProject({
      ...sources,
      'src/a.ts': `import '#d';\n${SOURCE}`,
      'more/d.ts': SOURCE,
      'package.json': config({ imports: { '#d': './more/d.js' } }),
      'tsconfig.json': config({ include: ['src'] }),
    });
    fs.symlinkSync(project.path('lib'), project.path('src/linked'), 'junction');
    fs.symlinkSync(project.path('src'), project.path('src/loop'), 'junction');
    expect(idents(project, ['types']).status).toBe(0);
    expect(sidecarsIn(project)).toEqual(['lib/c', 'more/d', 'src/a', 'src/skip']);
  });

  test('through the imports of `files`, with a warning that the project will not see the result', () => {
    const project = createProject({
      ...sources,
      'main.ts': "import './src/a.js';\nexport * from '@lib/c';",
      'tsconfig.json': config({ files: ['main.ts'], compilerOptions: { paths: { '@lib/*': ['./lib/*'] } } }),
    });
    expect(idents(project, ['types']).stderr).toContain('tsconfig.json does not include src/a.idents.d.ts');
    expect(sidecarsIn(project)).toEqual(['lib/c', 'src/a']);
  });

  test('of one base name', () => {
    const project = createProject({ 'a.ts': SOURCE, 'a.tsx': SOURCE, 'a.js': SOURCE, 'a.mjs': SOURCE });
    idents(project, ['types']);
    expect(sidecarsIn(project)).toEqual(['a', 'a.mjs', 'a.tsx']);
  });

  test('stops at a malformed configuration', () => {
    const project = createProject({ ...sources, 'tsconfig.json': '{\n  "include": ["src" "lib"]\n}' });
    expect(idents(project, ['types'])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^tsconfig\.json:2:/),
    });
    expect(sidecarsIn(project)).toEqual([]);
  });
});

describe('the files', () => {
  test('are written only on change, and --check tells when that is due', () => {
    const project = createProject({ 'a.ts': constants("[env('SIDE')]").replace('each }', 'each, env }') });
    const run = (SIDE, ...args) => idents(project, ['types', ...args], { SIDE });
    const stamp = () => fs.statSync(project.path('a.idents.d.ts'), { bigint: true }).ctimeNs;
    expect(run('left', '--check').status).toBe(1);
    expect(project.exists('a.idents.d.ts')).toBe(false);
    expect(run('left').stdout).toBe('Wrote a.idents.d.ts\n');

    project.write({ 'a.idents.d.ts': project.read('a.idents.d.ts').replaceAll('\n', '\r\n') });
    const before = stamp();
    expect(run('left', '--check').status).toBe(0);
    expect(run('left').stdout).toBe('');
    expect(run('right', '--check')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('out of date'),
    });
    expect(stamp()).toBe(before);
    run('right');
    expect(project.read('a.idents.d.ts')).toContain("export const RIGHT = 'right';");
  });

  test('go when their source goes or stops generating names, and stay while it is broken', () => {
    const project = createProject({ 'gone.ts': SOURCE, 'plain.ts': SOURCE, 'broken.ts': SOURCE });
    idents(project, ['types']);
    project.remove('gone.ts');
    project.write({ 'plain.ts': 'export {};', 'broken.ts': BROKEN, 'new.ts': SOURCE });
    expect(idents(project, ['types', '--check']).stderr).toContain('gone.idents.d.ts is left over');
    expect(idents(project, ['types'])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^broken\.ts:2:/),
    });
    expect(sidecarsIn(project)).toEqual(['broken', 'new']);
    expect(project.exists('gone.idents.d.ts.map')).toBe(false);
  });

  test('of other sources stay when one source is named', () => {
    const project = createProject({ 'a.ts': SOURCE, 'b.ts': SOURCE });
    idents(project, ['types']);
    idents(project, ['types', 'a.ts']);
    expect(sidecarsIn(project)).toEqual(['a', 'b']);
  });

  test("are never the user's own", () => {
    const own = { 'a.idents.d.ts': '// mine', 'b.idents.d.ts.map': '{}', 'alone.idents.d.ts': '// mine' };
    const project = createProject({ 'a.ts': SOURCE, 'b.ts': SOURCE, ...own });
    const { status, stderr } = idents(project, ['types']);
    expect(status).toBe(1);
    expect(stderr).toContain('a.idents.d.ts: This file was not written by `idents types`');
    for (const [file, text] of Object.entries(own)) expect(project.read(file)).toBe(text);
    expect(project.exists('b.idents.d.ts')).toBe(false);
  });
});

test('--watch follows sources, their inputs and the configuration, through errors', async () => {
  const project = createProject({
    'tsconfig.json': '{ "include": ["src"] }',
    'src/a.ts': `import names from '../data/names.json';\n${constants('names')}`,
  });
  const watcher = watching(project, ['types', '--watch']);
  const declares = (file, name) => eventually(() => expect(project.read(file)).toContain(`const ${name} =`));
  await eventually(() => expect(watcher.output).toMatch(/names\.json[^]*Watching/));

  project.write({ 'data/names.json': '["one"]' });
  await declares('src/a.idents.d.ts', 'ONE');
  project.write({ 'data/names.json': '["two"]' });
  await declares('src/a.idents.d.ts', 'TWO');

  project.write({ 'src/a.ts': `${SOURCE} (` });
  await eventually(() => expect(watcher.output).toContain('Syntax error'));
  await declares('src/a.idents.d.ts', 'TWO');
  project.write({ 'src/a.ts': SOURCE, 'src/deep/er/b.ts': SOURCE, 'lib/c.ts': SOURCE });
  await declares('src/a.idents.d.ts', 'UP');
  await declares('src/deep/er/b.idents.d.ts', 'UP');

  project.write({ 'tsconfig.json': '{ "include": ["src", "lib"] }' });
  await declares('lib/c.idents.d.ts', 'UP');
  project.remove('src/a.ts');
  await eventually(() => expect(project.exists('src/a.idents.d.ts')).toBe(false));
});
