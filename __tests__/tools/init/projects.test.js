// Projects that have no generator, after `idents init`.
const path = require('node:path');
const { createProject } = require('../../support/project');
const { run } = require('../builds/support');
const { nodeOf } = require('../builds/support/node');
const { PASSED, TEMPLATE, WRONG_TYPE, init, script } = require('./support');

const json = (value) => JSON.stringify(value, null, 2);
const linksTo = (names) => Object.fromEntries(names.map((name) => [name, name]));
const OPTIONS = { strict: true, module: 'nodenext', rootDir: 'src', declaration: true, types: [] };

test('Babel, Jest and ESLint', () => {
  const packages = ['jest', 'eslint', '@eslint/js', '@babel/core', '@babel/preset-env'];
  const project = createProject(
    {
      'package.json': json({ scripts: { build: 'node build.js', test: 'jest', lint: 'eslint src' } }),
      'babel.config.js': `module.exports = { presets: [['@babel/preset-env', { targets: { node: 20 } }]] };`,
      'jest.config.js': `module.exports = { cacheDirectory: 'cache' };`,
      'eslint.config.js': `const js = require('@eslint/js');\n\nmodule.exports = [js.configs.recommended];`,
      'build.js': `console.log(require('@babel/core').transformFileSync('src/keys.js').code);`,
      'src/names.json': '["up"]',
      'src/keys.js': `import { each } from 'idents.macro';
        import names from './names.json';
        const name = each(names);
        export const $NAME$ = 1;
        export const twice$Name$ = $NAME$ * 2;`,
      'keys.test.js': `import * as keys from './src/keys';\ntest('keys', () => expect(keys[process.env.KEY]).toBe(1));`,
    },
    linksTo(packages),
  );
  init(project, packages);
  expect(script(project, 'build').printed).toContain('exports.UP = 1');
  expect(script(project, 'lint')).toEqual({ status: 0, printed: '' });
  expect(script(project, 'test', { KEY: 'UP' })).toEqual(PASSED);
  project.write({ 'src/names.json': '["down"]' });
  expect(script(project, 'test', { KEY: 'DOWN' })).toEqual(PASSED);
});

test('a library of tsdown', () => {
  const project = createProject(
    {
      'package.json': json({ name: 'users', type: 'module', scripts: { build: 'tsdown' } }),
      'tsconfig.json': json({ compilerOptions: OPTIONS, include: ['src'] }),
      'tsdown.config.ts': `import { defineConfig } from 'tsdown'\n\nexport default defineConfig({\n  dts: true,\n})\n`,
      'src/index.ts': `export * from './users.js';`,
      'src/users.ts': TEMPLATE,
      'use.js': `import { getAge, lgWidth } from './dist/index.mjs';\nconsole.log(getAge({ age: 1 }) + lgWidth);`,
    },
    { tsdown: path.join(__dirname, '../libraries/node_modules/tsdown'), typescript: 'typescript' },
  );
  init(project, ['tsdown']);
  const PATH = `${path.dirname(nodeOf(24))}${path.delimiter}${process.env.PATH}`;
  expect(script(project, 'build', { PATH })).toEqual(PASSED);
  expect(run(project, ['use.js'])).toBe('4323');
  expect(project.read('dist/index.d.mts')).toContain('getAge: (user: User) => number');
});

test('a workspace with a library and an app', () => {
  const packages = ['typescript', 'vite'];
  const project = createProject(
    {
      'package.json': json({ workspaces: ['packages/*'], scripts: { build: 'npm run build --workspaces' } }),
      'packages/lib/package.json': json({ name: 'lib', type: 'module', scripts: { build: 'tsc -b' } }),
      'packages/lib/tsconfig.json': json({ compilerOptions: { ...OPTIONS, outDir: 'dist' } }),
      'packages/lib/src/users.ts': TEMPLATE,
      'packages/web/package.json': json({
        name: 'web',
        type: 'module',
        scripts: { build: 'vite build --ssr main.js' },
      }),
      'packages/web/main.js': `import { range } from 'idents.macro';
        import { lgWidth } from '../lib/dist/users.js';
        console.log(String([lgWidth, ...range(1, 2)]));`,
    },
    linksTo(packages),
  );
  init(project, packages);
  expect(script(project, 'build')).toEqual(PASSED);
  expect(run(project, ['packages/web/dist/main.js'])).toBe('4322,1,2');
  project.write({ 'packages/lib/src/users.ts': WRONG_TYPE });
  expect(script(project, 'build').printed).toContain(`'length' does not exist`);
});
