// Macros of another file and of an installed package, in each tool.
const { idents } = require('../../cli/support');
const { ROOT, createProject } = require('../../support/project');
const { BUNDLERS, build, buildAndRun, installCopy, run, serve } = require('./support');

const FILES = {
  'macros.js': `
    import { defineMacro, each } from 'idents.macro';
    const prefix = 'got';
    export const read = (record, key) => record[key];
    export const getters = defineMacro((fields) => {
      const field = each(fields);
      function get$Field$(record) {
        return prefix + ' ' + read(record, field);
      }
    });`,
  'node_modules/flag-macros/package.json': JSON.stringify({
    name: 'flag-macros',
    type: 'module',
    exports: './index.js',
    peerDependencies: { 'idents.macro': '*' },
  }),
  'node_modules/flag-macros/index.js': `
    import { defineMacro, each } from 'idents.macro';
    export const flags = defineMacro((...names) => {
      each(names, (name) => {
        const is$Name$ = (state) => name in state;
      });
    });
    export const has = (state, key) => key in state;
    export const hasAll = defineMacro((state, names) => each(names, (name) => has(state, name)).every(Boolean));`,
  'user.js': `
    import 'idents.macro';
    import { flags } from 'flag-macros';
    import { getters } from './macros.js';
    const read = 'mine';
    getters.export(['name']);
    flags('open');
    export const result = [getName({ name: 'Ann' }), isOpen({ open: 1 }), read].join();`,
  'main.js': `import { result } from './user.js';\nconsole.log(result);`,
};
const RESULT = 'got Ann,true,mine';

/** The expansion of `hasAll` imports the package, whose unexpanded source then has to run or be bundled. */
const WITH_HELPER = {
  'main.js': `
    import 'idents.macro';
    import { hasAll } from 'flag-macros';
    const state = { a: 1, b: 1 };
    console.log(hasAll(state, ['a', 'b']), hasAll(state, ['c']));`,
};
const ESM = { 'package.json': '{ "type": "module" }' };

describe.each([
  ['7', '@babel/core'],
  ['8', `${ROOT}/__tests__/tools/babel8/node_modules/@babel/core`],
])('Babel %s', (major, core) => {
  test.each(['babel-plugin-macros', 'idents.macro/babel'])('with %s', (plugin) => {
    const compile = `
      import { writeFileSync } from 'node:fs';
      import { transformFileSync, version } from '@babel/core';
      const files = ['user.js', 'macros.js', 'helped.js'];
      const results = files.map((file) => transformFileSync(file, { plugins: ['module:${plugin}'] }));
      files.forEach((file, index) => writeFileSync(file, results[index].code));
      console.log(version);`;
    const project = createProject(
      { ...FILES, ...ESM, 'helped.js': WITH_HELPER['main.js'], 'compile.js': compile },
      { '@babel/core': core, 'babel-plugin-macros': 'babel-plugin-macros' },
    );
    expect(run(project, ['compile.js']).split('.')[0]).toBe(major);
    expect(project.read('user.js')).not.toMatch(/idents\.macro|flag-macros/);
    expect(run(project, ['main.js'])).toBe(RESULT);
    expect(run(project, ['helped.js'])).toBe('true false');
  });
});

describe.each(BUNDLERS)('%s', (tool) => {
  test('expands them', () => {
    expect(buildAndRun(createProject(FILES), tool)).toBe(RESULT);
  });

  test('bundles the helper that the macro of a package calls', () => {
    expect(buildAndRun(createProject({ ...FILES, ...WITH_HELPER }), tool)).toBe('true false');
  });
});

test('a call from a file that does not import idents.macro fails with the remedy', () => {
  const project = createProject({
    ...FILES,
    'main.js': `import { getters } from './macros.js';\ngetters(['a']);`,
  });
  expect(build(project, 'esbuild').errors).toEqual([]);
  expect(project.node(['out/main.js']).stderr).toMatch(/Error: .*import 'idents\.macro'/);
});

test("Vite's dev server, on the server and for the browser", async () => {
  const project = createProject({
    ...FILES,
    'package.json': '{}',
    'vite.config.mjs': `import idents from 'idents.macro/vite';\nexport default { plugins: [idents()] };`,
    'index.html': '<script type="module" src="./main.js"></script>',
    ...WITH_HELPER,
  });
  installCopy(project);
  const { get, printed } = await serve(project);
  expect(await get('/ssr/user.js')).toBe('getName,result');
  await get('/ssr/main.js');
  expect(printed()).toContain('true false');

  // The browser gets the helper from the pre-bundled package, whose source is not expanded.
  const [, url, file] = /"(\/(node_modules\/\.vite\/deps\/flag-macros\.js)[^"]*)"/.exec(
    await get('/main.js'),
  );
  await get(url);
  const script = `import('./${file}').then(({ has }) => console.log(has({ a: 1 }, 'a')))`;
  expect(run(project, ['-e', script])).toBe('true');
});

test('Jest', () => {
  const presets = [[require.resolve('@babel/preset-env'), { targets: { node: 'current' } }]];
  const jest = {
    cacheDirectory: '<rootDir>/cache',
    transform: { '\\.js$': ['idents.macro/jest', { presets }] },
  };
  const project = createProject({
    ...FILES,
    'package.json': JSON.stringify({ jest }),
    'user.test.js': `import { result } from './user.js';\ntest('result', () => void process.stdout.write(result));`,
  });
  expect(run(project, [`${ROOT}/node_modules/jest/bin/jest.js`])).toBe(RESULT);
});

test('idents expand', () => {
  const project = createProject({ ...FILES, ...ESM });
  const expanded = ['user.js', 'macros.js'].map((file) => [file, idents(project, ['expand', file]).stdout]);
  project.write(Object.fromEntries(expanded));
  expect(run(project, ['main.js'])).toBe(RESULT);
});

describe('ESLint', () => {
  function lint(files) {
    const project = createProject({
      ...FILES,
      ...files,
      'eslint.config.mjs': `
        import idents from 'idents.macro/eslint';
        const rules = { 'no-undef': 'error', 'no-unused-vars': 'error' };
        export default [{ rules, languageOptions: { globals: { console: 'readonly' } } }, idents.configs.recommended];`,
    });
    const { stdout } = project.node([`${ROOT}/node_modules/eslint/bin/eslint.js`, '--format', 'json']);
    return JSON.parse(stdout).flatMap(({ filePath, messages }) =>
      messages.map(({ line, message }) => `${filePath.slice(project.root.length + 1)}:${line} ${message}`),
    );
  }

  test('knows the names that they generate, and no others', () => {
    const findings = lint({ 'user.js': `${FILES['user.js']}\ngetAge();` });
    expect(findings).toEqual([`user.js:9 'getAge' is not defined.`]);
  });

  test('reports a call from a file that does not import idents.macro', () => {
    const findings = lint({ 'main.js': `import { getters } from './macros.js';\ngetters(['a']);` });
    expect(findings).toEqual([expect.stringMatching(/^main\.js:[12] .*import 'idents\.macro'/)]);
  });

  test('reports an error inside the definition at the call', () => {
    const findings = lint({
      'main.js': `import 'idents.macro';\nimport { getters } from './macros.js';\ngetters(7);`,
    });
    expect(findings).toEqual([expect.stringMatching(/^main\.js:3 /)]);
  });
});
