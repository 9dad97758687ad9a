// tools/inputs has the packages, as each package manager installs them.
const path = require('node:path');
const ts = require('typescript');
const { Inputs } = require('../../dist/src/inputs/inputs');
const { resolveModule, resolveOrExplain } = require('../../dist/src/inputs/resolve');
const { isCurrent } = require('../../dist/src/inputs/snapshot');
const { readConfig } = require('../../dist/src/inputs/tsconfig');
const { createProject } = require('../support/project');

const json = JSON.stringify;
const emptyFiles = (names) => Object.fromEntries(names.split(/\s+/).map((name) => [name, '']));
const tsconfig = (compilerOptions, more) =>
  json({ compilerOptions: { module: 'preserve', allowJs: true, ...compilerOptions }, ...more });

function ours(project, specifier, importer = 'src/main.ts', kind = 'import') {
  const resolved = resolveModule(specifier, project.path(importer), kind, new Inputs());
  return resolved && path.relative(project.root, resolved.path);
}

function byTypeScript(project, specifier, importer, config) {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => {} };
  const { options } = ts.getParsedCommandLineOfConfigFile(project.path(config), {}, host);
  const file = project.path(importer);
  const format = ts.getImpliedNodeFormatForFile(file, undefined, ts.sys, options);
  const mode = options.module === ts.ModuleKind.Preserve ? ts.ModuleKind.ESNext : format;
  const { resolvedModule } = ts.resolveModuleName(
    specifier,
    file,
    options,
    ts.sys,
    undefined,
    undefined,
    mode,
  );
  return resolvedModule && path.relative(project.root, resolvedModule.resolvedFileName);
}

const CONDITIONAL = {
  'package.json': json({ imports: { '#c': { source: './s.ts', import: './i.js', require: './r.js' } } }),
  ...emptyFiles('s.ts i.js r.js'),
};

describe('as TypeScript does:', () => {
  test.each([
    ['.ts before .js', './a.js', 'src/a.ts', emptyFiles('src/a.js src/a.ts')],
    ['.tsx before .jsx', './a.jsx', 'src/a.tsx', emptyFiles('src/a.jsx src/a.tsx')],
    ['.mts before .mjs', './a.mjs', 'src/a.mts', emptyFiles('src/a.mjs src/a.mts')],
    ['.js before an .mts of the same name', './a', 'src/a.js', emptyFiles('src/a.js src/a.mts')],
    ['a folder before JSON', './a', 'src/a/index.ts', emptyFiles('src/a.json src/a/index.ts')],
    ['a dot in a name', './a.data', 'src/a.data.ts', emptyFiles('src/a.data.ts src/a.ts')],
    ['the folder above', '..', 'index.ts', emptyFiles('index.ts')],
    [
      "a folder's main",
      './a',
      'src/a/b.ts',
      { 'src/a/package.json': json({ main: 'b.js' }), ...emptyFiles('src/a/b.ts src/a/b.js src/a/index.ts') },
    ],
    [
      'the longest prefix of paths, and its first target that exists',
      '@/x/a.js',
      'two/a.ts',
      {
        'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'], '@/x/*': ['./one/*', './two/*'] } }),
        ...emptyFiles('src/x/a.ts two/a.ts'),
      },
    ],
    [
      'baseUrl before a package',
      'data',
      'src/data.ts',
      {
        'tsconfig.json': tsconfig({ baseUrl: 'src' }),
        ...emptyFiles('src/data.ts node_modules/data/index.js'),
      },
    ],
    [
      'a package where paths lead nowhere',
      'data',
      'node_modules/data/index.js',
      {
        'tsconfig.json': tsconfig({ paths: { '*': ['./src/*'] } }),
        ...emptyFiles('node_modules/data/index.js'),
      },
    ],
    [
      'paths from a package, in a file with comments and UTF-16',
      '~/a',
      'src/a.ts',
      {
        'tsconfig.json': Buffer.from(`\ufeff// base\r\n{ "extends": "base/tsconfig.json", }`, 'utf16le'),
        'node_modules/base/tsconfig.json': tsconfig({ paths: { '~/*': ['${configDir}/src/*'] } }),
        'src/a.ts': '',
      },
    ],
    ['the import condition', '#c', 'i.js', CONDITIONAL],
    [
      'the require condition in CommonJS',
      '#c',
      'r.js',
      { ...CONDITIONAL, 'tsconfig.json': tsconfig({ module: 'nodenext' }) },
    ],
    [
      'customConditions',
      '#c',
      's.ts',
      { ...CONDITIONAL, 'tsconfig.json': tsconfig({ customConditions: ['source'] }) },
    ],
    [
      'imports that name the output',
      '#a',
      'src/a.ts',
      {
        'package.json': json({ imports: { '#a': './dist/a.js' } }),
        'tsconfig.json': tsconfig({ rootDir: 'src', outDir: 'dist' }),
        ...emptyFiles('src/a.ts dist/a.js'),
      },
    ],
  ])('%s', (_title, specifier, expected, files) => {
    const project = createProject({ 'tsconfig.json': tsconfig(), 'src/main.ts': '', ...files });
    expect(byTypeScript(project, specifier, 'src/main.ts', 'tsconfig.json')).toBe(expected);
    expect(ours(project, specifier)).toBe(expected);
  });
});

test('the paths are those of the nearest configuration, or of the referenced one that has the file', () => {
  const to = (folder, more) => tsconfig({ paths: { '@/*': [`./${folder}/*`] } }, more);
  const project = createProject({
    'tsconfig.json': json({
      files: [],
      references: [{ path: './tsconfig.node.json' }, { path: './tsconfig.app.json' }],
    }),
    'tsconfig.node.json': to('tools', { include: ['tools'] }),
    'tsconfig.app.json': to('src', { include: ['src'] }),
    'web/jsconfig.json': to('lib'),
    ...emptyFiles('src/a.ts tools/a.ts web/lib/a.js'),
  });
  const importers = ['src/main.ts', 'src/App.vue', 'tools/main.ts', 'web/x/main.js'];
  expect(importers.map((importer) => ours(project, '@/a', importer))).toEqual([
    'src/a.ts',
    'src/a.ts',
    'tools/a.ts',
    'web/lib/a.js',
  ]);
});

test('JavaScript gets the file that it names, as it does when it runs', () => {
  const project = createProject(emptyFiles('a.js a.ts b.ts'));
  expect(['./a.js', './b.js'].map((specifier) => ours(project, specifier, 'main.js'))).toEqual([
    'a.js',
    'b.ts',
  ]);
});

test("Node's own modules are known as such", () => {
  for (const specifier of ['fs', 'node:fs']) {
    const resolved = resolveModule(specifier, __filename, 'import', new Inputs());
    expect(resolved).toEqual({ kind: 'builtin', path: 'node:fs' });
  }
});

test('a broken configuration stops only the imports that need it, and each failure has its reason', () => {
  const project = createProject({
    'tsconfig.json': json({ extends: './.generated/tsconfig.json' }),
    'node_modules/p/a.json': '1',
    'node_modules/q/package.json': json({ exports: { '.': './dist/q.js' } }),
    'node_modules/r/package.json': '{',
  });
  const explain = (specifier) => resolveOrExplain(specifier, project.path('main.ts'), 'import', new Inputs());
  expect(explain('p/a.json').kind).toBe('project');
  expect(explain('@/a')).toMatch(/`paths`[^]*tsconfig\.json cannot be read: .*\.generated/);
  expect(explain('p/b.json')).toMatch(/'p' has no file for 'p\/b\.json'/);
  expect(explain('q')).toMatch(/'\.\/dist\/q\.js', and there is no such file/);
  expect(explain('q/a')).toMatch(/do not offer 'q\/a'/);
  expect(explain('r')).toMatch(/package\.json cannot be read as JSON/);
});

test('one expansion looks at each path once', () => {
  const project = createProject({
    'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] } }),
    ...emptyFiles('src/a.ts node_modules/p/index.js'),
  });
  const inputs = new Inputs();
  const observe = jest.spyOn(inputs, 'observe');
  for (const importer of ['src/b.ts', 'src/c.ts']) {
    for (const specifier of ['./a', '@/a', 'p'])
      resolveModule(specifier, project.path(importer), 'import', inputs);
  }
  expect(observe).toHaveBeenCalledTimes(new Set(observe.mock.calls.map(String)).size);
});

test('a configuration is parsed once for each state of its files, and is an input of each user', () => {
  const base = (folder) => ({ 'base.json': tsconfig({ paths: { '@/*': [`./${folder}/*`] } }) });
  const project = createProject({ 'tsconfig.json': json({ extends: './base.json' }) });
  const read = (inputs = new Inputs()) => readConfig(project.path('tsconfig.json'), inputs);
  expect(read()).toMatch(/base\.json/);
  project.write(base('a'));
  const inputs = new Inputs();
  expect(read()).toBe(read(inputs));
  expect(isCurrent(inputs.snapshot())).toBe(true);
  project.write(base('b'));
  expect(isCurrent(inputs.snapshot())).toBe(false);
  expect(read().aliases('@/x')).toEqual([project.path('b/x')]);
});
