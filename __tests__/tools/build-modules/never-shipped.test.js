// Whatever would ship a build module fails, and whatever only runs it takes it for any module.
const fs = require('node:fs');
const { idents } = require('../../cli/support');
const { ROOT, createProject } = require('../../support/project');
const { BUNDLERS, build, execute, run, serve, succeed } = require('../builds/support');
const { CLEAN, VERSIONS, tsconfig, typedProject } = require('../typescript/support');
const { BUN } = require('./support');

const SOURCES = {
  'package.json': '{ "type": "module" }',
  'model.js': `// The model.\nimport { dependsOn } from 'idents.macro/build';\ndependsOn('./*.txt');\nexport const WORDS = ['up'];`,
  'main.js': `import { WORDS } from './model.js';\nconsole.log('saw', WORDS.join());`,
};

const REFUSAL = /This is a build module, which is never shipped.*`inline\(…\)`/;

test.each(BUNDLERS)('%s refuses to include one', (tool) => {
  const project = createProject(SOURCES);
  const [error, ...others] = build(project, tool).errors;
  expect(error.message).toMatch(REFUSAL);
  expect(others).toEqual([]);
  if (/vite|roll/.test(tool)) expect(error.message).toContain('main.js needs it at run time');
  expect(error.loc?.line ?? Number(/model\.js:(\d+)/.exec(error.message)[1])).toBe(2);
});

test("Vite's dev server refuses to serve one", async () => {
  const config = `import idents from 'idents.macro/vite';\nexport default { plugins: [idents()] };`;
  const { get } = await serve(createProject({ ...SOURCES, 'vite.config.mjs': config }));
  expect(await get('/ssr/main.js')).toMatch(REFUSAL);
});

test('Bun runs one, and refuses to bundle it', () => {
  const project = createProject({
    ...SOURCES,
    'preload.js': `import idents from 'idents.macro/bun';\nBun.plugin(idents());`,
    'build.js': `import idents from 'idents.macro/bun';
      const { logs } = await Bun.build({ entrypoints: ['main.js'], plugins: [idents()], throw: false });
      console.log(logs[0].message);`,
  });
  expect(succeed(project, BUN, ['--preload', './preload.js', 'main.js'])).toBe('saw up');
  expect(succeed(project, BUN, ['build.js'])).toMatch(REFUSAL);
});

test('the Babel plugin refuses one for a bundler, and compiles it for any other caller', () => {
  const compileFor = (name) => () =>
    require('@babel/core').transformSync(SOURCES['model.js'], {
      configFile: false,
      caller: { name },
      plugins: [require.resolve('idents.macro/babel')],
    }).code;
  expect(compileFor('babel-loader')).toThrow(REFUSAL);
  expect(compileFor('@rollup/plugin-babel')).toThrow(REFUSAL);
  expect(compileFor('@babel/register')()).toContain('WORDS');
});

test.each([
  [
    'esbuild',
    `await (await import('esbuild')).build({ entryPoints: ['main.js'], bundle: true, write: false })`,
  ],
  ['rolldown', `await (await (await import('rolldown')).rolldown({ input: 'main.js' })).generate()`],
  [
    'webpack',
    `(await import('webpack')).default({ entry: './main.js', mode: 'none' }, (_, stats) => { throw new Error(stats.toString()) })`,
  ],
])('%s refuses one without a plugin of ours, as when only babel-plugin-macros is set up', (tool, script) => {
  const project = createProject({ ...SOURCES, 'build.js': script }, { [tool]: tool });
  const { status, printed } = execute(project, process.execPath, ['build.js']);
  expect(printed).toMatch(/A build module is never shipped.*inline/);
  expect(status).toBe(1);
});

test('Node, Jest and Vitest import one as any module', () => {
  const presets = [[require.resolve('@babel/preset-env'), { targets: { node: 'current' } }]];
  const project = createProject(
    {
      ...SOURCES,
      'jest.config.json': JSON.stringify({
        cacheDirectory: '<rootDir>/node_modules/.cache',
        transform: { '(main|model|test)\\.js$': ['idents.macro/jest', { presets }] },
      }),
      'vite.config.js': `import idents from 'idents.macro/vite';\nexport default { plugins: [idents()] };`,
      'main.test.js': `import './main.js';\ntest('imports', () => {});`,
    },
    { vitest: 'vitest' },
  );
  expect(run(project, ['main.js'])).toBe('saw up');
  expect(run(project, ['--import', 'idents.macro/register', 'main.js'])).toBe('saw up');
  expect(run(project, [`${ROOT}/node_modules/jest/bin/jest.js`])).toContain('saw up');
  expect(
    run(project, ['node_modules/vitest/vitest.mjs', 'run', '--globals', '--reporter=default']),
  ).toContain('saw up');
});

describe.each(VERSIONS)('idents tsc on TypeScript %s', (_version, typescript) => {
  const OUTPUTS = {
    outDir: 'dist',
    rootDir: 'src',
    declaration: true,
    declarationMap: true,
    sourceMap: true,
  };
  const projectWith = (files, options) =>
    typedProject(typescript, {
      'tsconfig.json': tsconfig({ ...OUTPUTS, ...options }, { include: ['src'] }),
      'src/model.ts': `import { dependsOn } from 'idents.macro/build';
        dependsOn('./*.txt');
        export interface Word { text: string }
        export const WORDS: Word[] = [{ text: 'up' }];`,
      'src/private/index.ts': `import 'idents.macro/build';\nexport const SECRET = 'secret';`,
      ...files,
    });
  const emitted = (project) =>
    fs
      .readdirSync(project.path('dist'), { recursive: true })
      .filter((name) => name.includes('.'))
      .sort();
  const INDEX = ['index.d.ts', 'index.d.ts.map', 'index.js', 'index.js.map'];

  test('checks it, and emits nothing for it', () => {
    const project = projectWith({
      'src/index.ts': `import type { Word } from './model.js';\nexport const size = (): number => ({ text: '' } satisfies Word).text.length;`,
      'src/wrong.ts': `import 'idents.macro/build';\nexport const count: number = 'one';`,
    });
    expect(idents(project, ['tsc']).stdout).toMatch(/^src\/wrong\.ts\(2,14\): error TS2322[^\n]*\n$/);
    expect(emitted(project)).toEqual(INDEX);
  });

  test('keeps the declarations that others import, and warns of an import that cannot run', () => {
    const project = projectWith({ 'src/index.ts': `export { type Word, WORDS } from './model.js';` });
    expect(idents(project, ['tsc'])).toMatchObject({
      ...CLEAN,
      stderr: expect.stringMatching(
        /^dist\/index\.js: Warning: This imports dist\/model, a build module[^\n]*\n$/,
      ),
    });
    expect(emitted(project)).toEqual([...INDEX, 'model.d.ts', 'model.d.ts.map']);
    expect(project.read('dist/model.d.ts')).not.toContain('idents.macro');
  });

  test('keeps the declarations of a project that others may refer to', () => {
    const project = projectWith({}, { composite: true, declarationMap: false });
    expect(idents(project, ['tsc', '--build'])).toMatchObject(CLEAN);
    expect(emitted(project)).toEqual(['model.d.ts', 'private/index.d.ts']);
  });
});
