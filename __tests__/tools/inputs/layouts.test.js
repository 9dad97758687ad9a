// Resolving and loading in what each package manager really installs.
const path = require('node:path');
const ts = require('typescript');
const { Inputs } = require('../../../dist/src/inputs/inputs');
const { resolveModule } = require('../../../dist/src/inputs/resolve');
const { ROOT, createProject } = require('../../support/project');
const { build, keysFrom, run } = require('../builds/support');
const { MANAGERS, exec, pack } = require('./support');

const json = JSON.stringify;
const REAL = ['yaml', 'html-tags', 'http-status-codes'];

const PACKAGES = {
  dual: {
    'package.json': {
      exports: {
        '.': { browser: './browser.js', import: './esm.mjs', require: './cjs.js' },
        './data/*': './lib/*.json',
        './data/secret': null,
        './nested': { node: { default: './cjs.js' }, default: './browser.js' },
      },
    },
    ...Object.fromEntries(['browser.js', 'esm.mjs', 'cjs.js'].map((file) => [file, ''])),
    'lib/a.json': '[]',
    'lib/secret.json': '[]',
  },
  legacy: { 'package.json': { main: 'lib' }, 'lib/index.js': '', 'lib/more.js': '', 'list.json': '[]' },
  '@scope/inner': { 'package.json': {}, 'index.js': '' },
  'words-1': { 'package.json': { name: 'words', main: 'list.json' }, 'list.json': '["up"]' },
  'words-2': {
    'package.json': { name: 'words', version: '2.0.0', main: 'list.json' },
    'list.json': '["down"]',
  },
};

const tarballOf = (name) => name.replace('/', '-');

function manifestOf(manager, words) {
  const names = ['dual', 'legacy', '@scope/inner', ...REAL];
  return json({
    name: 'app',
    type: 'module',
    workspaces: ['packages/*'],
    exports: { './own': './src/own.js' },
    imports: {
      '#lib/*': './src/*.js',
      '#dual': 'dual',
      '#by': { import: './src/own.js', require: './src/c.cjs' },
    },
    dependencies: {
      ...Object.fromEntries(names.map((name) => [name, `file:../${tarballOf(name)}.tgz`])),
      words: `file:../${words}.tgz`,
      linked: manager === 'npm' ? '*' : 'workspace:*',
    },
  });
}

const APP = {
  'app/pnpm-workspace.yaml': 'packages: ["packages/*"]',
  'app/packages/linked/package.json': json({ name: 'linked', version: '1.0.0', exports: './main.js' }),
  'app/packages/linked/main.js': '',
  'app/src/own.js': '',
  'app/src/c.cjs': '',
  'app/src/both.json': '1',
  'app/src/both/index.js': '',
  'app/src/folder/package.json': json({ main: 'entry' }),
  'app/src/folder/entry.js': '',
  'app/src/folder/index.js': '',
};

/** A specifier, and the kind of its file. With no kind, nobody finds one. */
const IN_BOTH = [
  ['dual', 'package'],
  ['dual/nested', 'package'],
  ['dual/data/a', 'project'],
  ['dual/data/secret'],
  ['dual/cjs.js'],
  ['legacy', 'package'],
  ['legacy/lib/more.js', 'package'],
  ['legacy/list.json', 'project'],
  ['legacy/none.js'],
  ['@scope/inner', 'package'],
  ['words', 'project'],
  ['linked', 'project'],
  ['app/own', 'project'],
  ['#lib/own', 'project'],
  ['#by', 'project'],
  ['#none'],
  ['absent'],
  ['./own.js', 'project'],
  ...REAL.map((name) => [name, 'package']),
];
const IN_REQUIRE = [
  ['legacy/lib/more', 'package'],
  ['legacy/list', 'project'],
  ['./folder', 'project'],
  ['./both', 'project'],
  ['./both/', 'project'],
];
const CASES = [
  ...[...IN_BOTH, ['#dual', 'package']].map((row) => ['import', ...row]),
  ...[...IN_BOTH, ...IN_REQUIRE].map((row) => ['require', ...row]),
];

const OURS = `
  const { Inputs } = require('${ROOT}/dist/src/inputs/inputs');
  const { loadPackage } = require('${ROOT}/__tests__/support/packages');
  const { resolveModule } = require('${ROOT}/dist/src/inputs/resolve');
  const { isCurrent } = require('${ROOT}/dist/src/inputs/snapshot');
  const load = (name, inputs = new Inputs(), importer = process.cwd() + '/src/main.js') =>
    loadPackage(resolveModule(name, importer, 'import', inputs).path, name, { timeoutMs: 60000 }, inputs);`;

describe.each(Object.entries(MANAGERS))('%s', (manager, { install, node }) => {
  let project;
  const inApp = (args) => exec(project.path('app'), process.execPath, [...node, ...args]);
  const upgrade = (words) => {
    project.write({ 'app/package.json': manifestOf(manager, words) });
    install(project);
  };

  beforeAll(() => {
    project = createProject(APP);
    for (const [name, { 'package.json': manifest, ...files }] of Object.entries(PACKAGES)) {
      const all = { ...files, 'package.json': json({ name, version: '1.0.0', ...manifest }) };
      for (const [file, text] of Object.entries(all)) project.write({ [`sources/${name}/${file}`]: text });
      pack(project, tarballOf(name), project.path(`sources/${name}`));
    }
    for (const name of REAL) pack(project, name, path.join(__dirname, 'node_modules', name));
    upgrade('words-1');
  });

  test('we find the file that Node finds', () => {
    const questions = CASES.map(([kind, specifier]) => [specifier, 'src/main.js', kind]);
    const flags = ['--experimental-import-meta-resolve'];
    const results = JSON.parse(inApp([...flags, require.resolve('./compare.cjs'), json(questions)]));
    expect(results.map(({ ours, kind }, index) => [questions[index], ours, kind])).toEqual(
      results.map(({ node }, index) => [questions[index], node, CASES[index][2]]),
    );
  });

  if (node.length === 0) {
    test('we find the file that TypeScript finds', () => {
      const importer = project.path('app/src/main.ts');
      const options = { allowJs: true, resolveJsonModule: true, module: ts.ModuleKind.NodeNext };
      const modes = { import: ts.ModuleKind.ESNext, require: ts.ModuleKind.CommonJS };
      // These lead TypeScript to declarations, or to nothing since it wants the extension of JSON.
      const differs = [...REAL, 'legacy/list', 'words'];
      for (const [kind, specifier] of CASES.filter(([, specifier]) => !differs.includes(specifier))) {
        const theirs = ts.resolveModuleName(
          specifier,
          importer,
          options,
          ts.sys,
          undefined,
          undefined,
          modes[kind],
        );
        const ours = resolveModule(specifier, importer, kind, new Inputs());
        expect([kind, specifier, ours?.path]).toEqual([
          kind,
          specifier,
          theirs.resolvedModule?.resolvedFileName,
        ]);
      }
    });
  }

  test('real packages load, and have the exports that Node gives', () => {
    const script = `${OURS}
      const [yaml, tags, codes] = ${json(REAL)}.map((name) => load(name));
      const types = load('@babel/types', undefined, '${ROOT}/main.js');
      import('html-tags').then((real) => console.log(JSON.stringify({
        parsed: yaml.exports.parse('a: [1, b]'),
        isEsm: [yaml.isEsm, tags.isEsm],
        code: codes.exports.StatusCodes.NOT_FOUND,
        keys: types.exports.VISITOR_KEYS.IfStatement,
        same: [[tags.exports, real], [codes.exports, require('http-status-codes')]]
          .map(([ours, theirs]) => JSON.stringify(ours) === JSON.stringify(theirs)),
      })));`;
    expect(JSON.parse(inApp(['--input-type=commonjs', '-e', script]))).toEqual({
      parsed: { a: [1, 'b'] },
      isEsm: [false, true],
      code: 404,
      keys: ['test', 'consequent', 'alternate'],
      same: [true, true],
    });
  });

  test('a running process sees an upgrade', () => {
    const script = `${OURS}
      const inputs = new Inputs();
      const before = [load('words', inputs).exports, isCurrent(inputs.snapshot())];
      require('fs').writeFileSync('package.json', ${json(manifestOf(manager, 'words-2'))});
      require(${json(require.resolve('./support'))}).MANAGERS[${json(manager)}].install({
        path: (file) => require('path').join(${json(project.root)}, file),
        exists: () => true,
      });
      console.log(...before.flat(), isCurrent(inputs.snapshot()), ...load('words').exports);`;
    expect(inApp(['--input-type=commonjs', '-e', script])).toBe('up true false down');
  });

  if (manager === 'pnpm') {
    test('the caches of Jest and webpack see an upgrade', () => {
      const presets = [[require.resolve('@babel/preset-env'), { targets: { node: 'current' } }]];
      project.write({
        'app/src/keys.js': keysFrom('words'),
        'main.js': `import * as keys from './app/src/keys.js';\nconsole.log(Object.keys(keys).join());`,
        'keys.test.js': `test('keys', () => void process.stdout.write(Object.keys(require('./app/src/keys.js')).join()));`,
        'package.json': json({
          jest: {
            cacheDirectory: '<rootDir>/cache',
            modulePathIgnorePatterns: ['<rootDir>/(sources|stage)/'],
            testMatch: ['<rootDir>/*.test.js'],
            transform: { '\\.js$': ['idents.macro/jest', { presets }] },
          },
        }),
      });
      const next = (words) => {
        upgrade(words);
        const more = {
          cache: { type: 'filesystem' },
          snapshot: { managedPaths: [project.path('app/node_modules')] },
        };
        expect(build(project, 'webpack', { more }).errors).toEqual([]);
        return [run(project, ['out/main.js']), run(project, [`${ROOT}/node_modules/jest/bin/jest.js`])];
      };
      expect(next('words-1')).toEqual(['UP', 'UP']);
      expect(next('words-2')).toEqual(['DOWN', 'DOWN']);
    });
  }
});

test("packages of both formats load inside Jest's transformer", () => {
  const project = createProject(
    {
      'package.json': json({
        jest: { cacheDirectory: '<rootDir>/cache', transform: { 'test\\.js$': './transform.js' } },
      }),
      'transform.js': `${OURS}
        const values = () => [load('yaml').exports.parse('a'), load('html-tags').exports.default[1]];
        exports.process = (text) => ({ code: text.replace('VALUES', JSON.stringify(values())) });`,
      'a.test.js': `test('a', () => void process.stdout.write(VALUES.join()));`,
    },
    { yaml: 'yaml', 'html-tags': 'html-tags' },
  );
  expect(run(project, [`${ROOT}/node_modules/jest/bin/jest.js`])).toBe('a,abbr');
});
