// The oldest version of each host that docs/builds.md names. That of Metro is tested beside its newest.
const { createProject } = require('../../support/project');
const {
  PRINT_KEYS,
  buildAndRun,
  change,
  eventually,
  installCopy,
  keysFrom,
  run,
  serve,
  succeed,
} = require('../builds/support');
const { ICONS, PRINTED } = require('../modules/support');
const { NEXT, builtPage, createApp } = require('../next/app');

const SOURCES = {
  'package.json': '{}',
  'main.js': PRINT_KEYS,
  'keys.js': keysFrom('./list.json'),
  'list.json': '["up"]',
};

test.each([
  ['vite', 'vite'],
  ['rollup', 'rollup'],
  ['rolldown', 'rolldown'],
  ['webpack', 'webpack'],
  ['rspack', '@rspack/core'],
  ['esbuild', 'esbuild'],
])('%s builds', (tool, name) => {
  const project = createProject(SOURCES, { [name]: name });
  expect(buildAndRun(project, tool, { sourcemap: true })).toBe('UP');
  project.write({ 'list.json': '["down"]' });
  expect(buildAndRun(project, tool, { sourcemap: true })).toBe('DOWN');
  const icons = createProject(ICONS, { [name]: name });
  expect(buildAndRun(icons, tool, { sourcemap: true })).toBe(PRINTED);
  expect(icons.read('out/main.js.map')).toContain('$name$.js');
});

test.each(['vite', 'vite6', 'vite7'])(
  'the dev server of %s scans generated exports, and stays fresh',
  async (vite) => {
    const project = createProject(
      {
        ...SOURCES,
        'vite.config.mjs': `import idents from 'idents.macro/vite';\nexport default { plugins: [idents()] };`,
        'index.html': '<script type="module" src="/main.ts"></script>',
        'main.ts': `import { each, ident } from 'idents.macro';
        import { shout } from 'shout';
        import { UP } from './keys.js';
        import './broken.js';
        const $name$ = each(['loud'], (name) => ident('sh', 'out')(UP));
        export { loud };`,
        'broken.js': `import { range } from 'idents.macro';\nrange(9, 1);`,
        'node_modules/shout/package.json': '{}',
        'node_modules/shout/index.js': 'exports.shout = String;',
      },
      { vite },
    );
    const { get, printed } = await serve(project);
    expect(await get('/keys.js')).toContain('const UP');
    const { optimized } = await eventually(() =>
      JSON.parse(project.read('node_modules/.vite/deps/_metadata.json')),
    );
    expect(Object.keys(optimized)).toEqual(['shout']);
    expect(printed()).not.toMatch(/fail|error/i);

    await change(project, { 'list.json': '["down"]' }, async () => {
      expect(await get('/keys.js')).toContain('const DOWN');
      expect(await get('/ssr/keys.js')).toBe('DOWN');
    });
  },
);

test('Next.js builds', () => {
  const project = createApp(__dirname);
  for (const name of ['up', 'down']) {
    project.write({ 'app/list.json': `["${name}"]` });
    succeed(project, process.execPath, [NEXT, 'build']);
    expect(builtPage(project)).toBe(`${name.toUpperCase()} unset error`);
  }
}, 600_000);

test('Babel, Jest and ESLint', () => {
  const project = createProject(
    {
      'package.json':
        '{ "jest": { "cacheDirectory": "cache", "transform": { "\\\\.js$": "idents.macro/jest" } } }',
      'eslint.config.mjs': `import idents from 'idents.macro/eslint';
        export default [idents.configs.recommended, { rules: { 'no-undef': 'error' }, languageOptions: { sourceType: 'commonjs' } }];`,
      'keys.js': `const { each } = require('idents.macro');
        const names = require('./list.json');
        each.export(names, (name) => { const $NAME$ = 'is $name$'; });`,
      'keys.test.js': `test('keys', () => console.log('saw', ...Object.values(require('./keys'))));`,
    },
    { jest: 'jest', eslint: 'eslint', 'babel-jest': 'babel-jest', '@babel/core': '@babel/core' },
  );
  // A copy, unlike a link, finds the project's babel-jest, and through that the project's Babel.
  installCopy(project);
  project.write({ 'list.json': '["up"]' });
  run(project, ['node_modules/eslint/bin/eslint.js', '--fix', '--max-warnings', '0', 'keys.js']);
  for (const name of ['up', 'down']) {
    project.write({ 'list.json': `["${name}"]` });
    expect(succeed(project, process.execPath, ['node_modules/jest/bin/jest.js'])).toContain(`saw is ${name}`);
  }
});
