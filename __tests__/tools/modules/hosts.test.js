// Each entry writes the modules by itself, in a project that has none yet. The tests of Next.js and Metro have their own.
const path = require('node:path');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { ROOT, createProject } = require('../../support/project');
const support = require('../builds/support');
const { nodeOf } = require('../builds/support/node');
const { ICONS, PRINTED, TEMPLATE, filesIn, templateOf } = require('./support');

const { BUNDLERS, build, buildAndRun, change, eventually, execute, run, serve, start, succeed, watch } =
  support;

const ESM = { 'package.json': '{ "name": "icons", "type": "module" }' };
const THROWS = `import draw from './src/icons/dot.js';\ndraw(true);`;
const AT_THROW = /icons\/\$name\$\.js:7:\d+/;

describe.each(BUNDLERS)('%s', (tool) => {
  test('builds, with a map that leads to the template', () => {
    const project = createProject(ICONS);
    expect(buildAndRun(project, tool, { sourcemap: true })).toBe(PRINTED);
    const code = project.read('out/main.js');
    expect(code).not.toMatch(/idents sync|base64/);
    const before = code.slice(0, code.indexOf('throw new Error')).split('\n');
    const position = { line: before.length, column: before.at(-1).length };
    const map = new TraceMap(project.read('out/main.js.map'));
    const { source, line } = originalPositionFor(map, position);
    expect([path.basename(source), line]).toEqual(['$name$.js', 7]);
    expect(map.sourcesContent).toContain(ICONS[TEMPLATE]);
  });

  test('follows an input that is added, changed and removed, also past an error', async () => {
    const project = createProject(ICONS);
    const state = watch(project, tool);
    const shows = (expected) => () => expect(state()).toMatch(expected);
    await eventually(shows(PRINTED));
    await change(project, { 'svg/dot.svg': 'square' }, shows('Dot square'));
    await change(project, { 'svg/zip.svg': 'zigzag' }, shows('Zip zigzag'));
    await change(project, { [TEMPLATE]: `${ICONS[TEMPLATE]}(` }, shows('Unexpected token'));
    await change(project, { [TEMPLATE]: ICONS[TEMPLATE] }, shows('Zip zigzag'));
    project.remove('svg/zip.svg');
    await eventually(shows(/Dot square$/));
    expect(project.exists('src/icons/zip.js')).toBe(false);
  });
});

test.each([
  ['vite', `Object.keys(import.meta.glob('./src/icons/*.js', { eager: true }))`],
  ['vite', `Object.keys(import.meta.glob(['./src/icons/*.js', '!**/none.js']))`],
  ['webpack', `require.context('./src/icons', false, /\\.js$/).keys()`],
  ['rspack', `require.context('./src/icons', false, /\\.js$/).keys()`],
])('in %s, %s has the modules and not the template', (tool, keys) => {
  const project = createProject({
    ...ICONS,
    'main.js': `console.log(${keys}.join().replace(/[^,]*\\//g, ''));`,
  });
  expect(buildAndRun(project, tool)).toBe('arrow-up.js,dot.js,index.js');
});

test('esbuild follows the inputs of a module that is imported without a barrel', async () => {
  const project = createProject({
    ...ICONS,
    'main.js': `import draw from './src/icons/dot.js';\nconsole.log(draw());`,
  });
  const state = watch(project, 'esbuild');
  await eventually(() => expect(state()).toBe('circle'));
  await change(project, { 'svg/dot.svg': 'square' }, () => expect(state()).toBe('square'));
});

test('a template that is imported fails the build', () => {
  const project = createProject({ ...ICONS, 'main.js': `import './${TEMPLATE}';` });
  expect(build(project, 'rollup').errors[0].message).toContain('is a module template');
});

test("a glob of entries gives no output for the template: Rollup's preserveModules, and esbuild", () => {
  const project = createProject(
    {
      ...ICONS,
      ...ESM,
      'build.js': `import { readdirSync } from 'node:fs';
        import { build } from 'esbuild';
        import { rollup } from 'rollup';
        import forEsbuild from 'idents.macro/esbuild';
        import forRollup from 'idents.macro/rollup';
        const plugins = [forRollup()];
        const input = readdirSync('src/icons').filter((name) => name.endsWith('.js')).map((name) => 'src/icons/' + name);
        await (await rollup({ input, plugins })).write({ dir: 'a', preserveModules: true });
        await build({ entryPoints: ['src/icons/*.js'], outdir: 'b', plugins: [forEsbuild()] });`,
    },
    { rollup: 'rollup', esbuild: 'esbuild' },
  );
  run(project, ['build.js']);
  for (const folder of ['a', 'b']) {
    expect(filesIn(project, folder)).toEqual(['arrow-up.js', 'dot.js', 'index.js']);
    expect(run(project, ['-e', `import('./${folder}/index.js').then(({ Dot }) => console.log(Dot()))`])).toBe(
      'circle',
    );
  }
});

test('the loader alone writes the modules too', () => {
  const config = `{ mode: 'development', entry: './main.js', output: { path: __dirname + '/out' },
    module: { rules: [{ test: /\\.js$/, loader: 'idents.macro/loader' }] } }`;
  const project = createProject(
    { ...ICONS, 'build.js': `require('webpack')(${config}, () => {});` },
    { webpack: 'webpack' },
  );
  run(project, ['build.js']);
  expect(run(project, ['out/main.js'])).toBe(PRINTED);
});

test("Vite's dev server follows the inputs, and shows the error of a template", async () => {
  const config = `import idents from 'idents.macro/vite';\nexport default { plugins: [idents()] };`;
  const glob = `export default import.meta.glob('./src/icons/*.js');`;
  const project = createProject({ ...ICONS, 'vite.config.mjs': config, 'glob.js': glob });
  const { get, printed } = await serve(project);
  const gives = (url, expected) => async () => expect(await get(url)).toMatch(expected);
  await gives('/ssr/src/icons/index.js', /^ArrowUp,Dot$/)();
  expect((await get('/glob.js')).match(/import\("[^"]*/g)).toHaveLength(3);
  await gives('/src/icons/dot.js', 'circle')();
  await change(project, { 'svg/dot.svg': 'square' }, gives('/src/icons/dot.js', 'square'));
  await change(project, { 'svg/zip.svg': '' }, gives('/ssr/src/icons/index.js', /^ArrowUp,Dot,Zip$/));
  await change(project, { 'svg/nul.svg': '' }, () =>
    expect(printed()).toMatch(/"type":"error".*is a device/),
  );
  for (const name of ['nul', 'zip']) project.remove(`svg/${name}.svg`);
  await eventually(gives('/ssr/src/icons/index.js', /^ArrowUp,Dot$/));
  await eventually(() => expect(project.exists('src/icons/zip.js')).toBe(false));
});

const TESTS = {
  'throws.test.js': `import draw from './src/icons/dot.js';\ntest('throws', () => void draw(true));`,
  'tests/$name$.test.js': `import { each } from 'idents.macro';
    const name = each(['a', 'b']);
    test(name, () => expect(name).toHaveLength(1));`,
};

test('Vitest runs the modules that are tests, and its stack traces lead to the template', () => {
  const config = `import idents from 'idents.macro/vite';\nexport default { plugins: [idents()], test: { globals: true } };`;
  const project = createProject({ ...ICONS, ...TESTS, 'vite.config.mjs': config }, { vitest: 'vitest' });
  const { printed } = execute(project, process.execPath, [
    'node_modules/vitest/vitest.mjs',
    'run',
    '--reporter=default',
  ]);
  expect(printed).toMatch(/Test Files +1 failed \| 2 passed \(3\)/);
  expect(printed).toMatch(AT_THROW);
});

test('in Jest, stack traces and coverage lead to the template, and tests that it found too late are not missed in silence', () => {
  const jest = {
    transform: { '\\.js$': 'idents.macro/jest' },
    cacheDirectory: '<rootDir>/node_modules/.jest',
    collectCoverageFrom: ['src/**/*.js'],
    coverageReporters: ['json'],
  };
  const babel = { presets: [[require.resolve('@babel/preset-env'), { targets: { node: 'current' } }]] };
  const project = createProject({ ...ICONS, ...TESTS, 'package.json': JSON.stringify({ jest, babel }) });
  const runJest = (...args) =>
    execute(project, process.execPath, [`${ROOT}/node_modules/jest/bin/jest.js`, '-i', ...args]).printed;
  const first = runJest();
  expect(first).toMatch(AT_THROW);
  expect(first).toContain('Jest looked for tests before the modules of $name$.test.js were written.');
  expect(runJest('--coverage')).toMatch(/Tests: +1 failed, 1 skipped, 2 passed/);
  const coverage = JSON.parse(project.read('coverage/coverage-final.json'));
  expect(Object.keys(coverage)).not.toContain(project.path('src/icons/dot.js'));
  const { statementMap, s } = coverage[project.path(TEMPLATE)];
  const lines = Object.keys(s).map((id) => `${statementMap[id].start.line}: ${s[id]}`);
  expect(new Set(lines)).toEqual(new Set(['7: 1', '8: 0']));
});

test('Node runs them, with stack traces that lead to the template, and restarts for a new input', async () => {
  const project = createProject({
    ...ICONS,
    ...ESM,
    'throws.js': THROWS,
    'template.js': `import './${TEMPLATE}';`,
  });
  const flags = ['--import', 'idents.macro/register'];
  expect(project.node([...flags, 'throws.js']).stderr).toMatch(AT_THROW);
  expect(project.node([...flags, 'template.js']).stderr).toContain(
    '$name$.js is a module template, and is never run.',
  );
  const printed = start(project, ['--watch', ...flags, 'main.js']);
  await eventually(() => expect(printed()).toContain(PRINTED));
  await change(project, { 'svg/zip.svg': 'zigzag' }, () => expect(printed()).toContain('Zip zigzag'));
});

test('Bun runs and bundles them, and restarts for a changed input', async () => {
  const bun = `${ROOT}/__tests__/tools/runtimes/node_modules/.bin/bun`;
  const plugin = `import idents from 'idents.macro/bun';\n`;
  const entries = `[...new Bun.Glob('src/icons/*.js').scanSync()]`;
  const bundled = createProject({
    ...ICONS,
    'build.js': `${plugin}await Bun.build({ plugins: [idents()], entrypoints: ${entries}, outdir: 'out' });`,
  });
  succeed(bundled, bun, ['build.js']);
  expect(filesIn(bundled, 'out')).toEqual(['arrow-up.js', 'dot.js', 'index.js']);

  const project = createProject({
    ...ICONS,
    'bunfig.toml': 'preload = ["./preload.js"]\ntelemetry = false',
    'preload.js': `${plugin}Bun.plugin(idents());`,
  });
  const printed = start(project, ['--watch', 'main.js'], { TMPDIR: project.root }, bun);
  await eventually(() => expect(printed()).toContain(PRINTED));
  await change(project, { 'svg/dot.svg': 'square' }, () => expect(printed()).toContain('Dot square'));
});

test('tsdown takes a glob of entries, and declares each module', () => {
  const libraries = `${ROOT}/__tests__/tools/libraries/node_modules`;
  const project = createProject(
    {
      ...ESM,
      'tsconfig.json': JSON.stringify({ compilerOptions: { strict: true, module: 'preserve', types: [] } }),
      'src/$name$.ts': templateOf("['a', 'b']").replace(
        'export default name',
        '/** The $name$. */\nexport const $NAME$ = name',
      ),
      'tsdown.config.js': `import idents from 'idents.macro/rolldown';
        export default { entry: 'src/*.ts', plugins: [idents()], dts: true, fixedExtension: false };`,
    },
    { tsdown: `${libraries}/tsdown`, typescript: `${libraries}/typescript` },
  );
  succeed(project, nodeOf(24), ['node_modules/tsdown/dist/run.mjs']);
  expect(filesIn(project, 'dist')).toEqual(['a.d.ts', 'a.js', 'b.d.ts', 'b.js']);
  expect(project.read('dist/b.d.ts')).toMatch(/The b\.[^]*const B = "b"/);
  expect(project.read('dist/b.d.ts') + project.read('dist/b.js')).not.toMatch(/idents sync|base64/);
});
