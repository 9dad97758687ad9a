const fs = require('node:fs');
const { AnyMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { createProject } = require('../../support/project');
const { KEYS_FROM_FOLDER, change, eventually, keysFrom, run, start, succeed } = require('../builds/support');
const { ICONS, PRINTED } = require('../modules/support');
const { nodeOf } = require('../builds/support/node');

const MODULES = `${__dirname}/node_modules`;

const SOURCES = {
  'package.json': '{ "name": "app" }',
  'babel.config.js': `module.exports = { presets: [${JSON.stringify(`${MODULES}/@react-native/babel-preset`)}] };`,
  'metro.config.js': `const withIdents = require('idents.macro/metro');
    module.exports = withIdents({
      projectRoot: __dirname,
      maxWorkers: 2,
      watchFolders: [${JSON.stringify(MODULES)}],
      // By default, Metro sees nothing below a folder named __tests__.
      resolver: { blockList: /^$/, useWatchman: false, nodeModulesPaths: [${JSON.stringify(MODULES)}] },
      transformer: { babelTransformerPath: ${JSON.stringify(`${MODULES}/@react-native/metro-babel-transformer`)} },
    });`,
  'list.json': '["up"]',
  'names.js': `// @flow\nimport list from './list.json';\nexport type Name = string;\nexport default (list: Array<Name>);`,
  'keys.ts': keysFrom('./names'),
  'main.js': `// @flow
    import { each } from 'idents.macro';
    import * as keys from './keys';
    import type { Name } from './names';
    each(['a', 'b'], (x) => {
      function $x$(name: ?Name): empty {
        throw new Error('no $x$');
      }
    });
    console.log(Object.keys(keys).filter((key) => key !== 'default').join(), typeof a, typeof b);`,
};

// The newest, and the oldest that we support.
describe.each(['metro', 'metro-oldest'])('%s', (name) => {
  const metro = `${MODULES}/${name}/src`;

  test('a warm cache follows the data, and serves no copy of the project', () => {
    const [project, copy] = [createProject(SOURCES), createProject({ ...SOURCES, 'list.json': '["left"]' })];
    fs.mkdirSync(project.path('tmp'));
    const build = (where) => {
      const args = [
        `${metro}/cli.js`,
        'build',
        'main.js',
        '--out',
        'out.js',
        '--source-map',
        '--dev',
        '--no-minify',
      ];
      const printed = succeed(where, nodeOf(24), args, { TMPDIR: project.path('tmp') });
      expect(printed.match(/Warning from idents.macro: .*main\.js:7:/g)).toHaveLength(1);
      return run(where, ['out.js']);
    };
    expect(build(project)).toBe('UP function function');
    expect(project.exists('tmp/metro-cache')).toBe(true);
    project.write({ 'list.json': '["down"]' });
    expect(build(project)).toBe('DOWN function function');
    expect(build(copy)).toBe('LEFT function function');

    const lines = project.read('out.js').split('\n');
    const index = lines.findLastIndex((line) => line.includes('no $x$'));
    const position = { line: index + 1, column: lines[index].indexOf('throw') };
    expect(originalPositionFor(new AnyMap(project.read('out.map')), position)).toMatchObject({
      source: project.path('main.js'),
      line: 7,
    });
  });

  test('the server follows the data, also past an error', async () => {
    const project = createProject({
      ...ICONS,
      ...SOURCES,
      'icons.js': ICONS['main.js'],
      'serve.js': `const Metro = require(${JSON.stringify(`${MODULES}/${name}`)});
        Metro.loadConfig({ port: 0 }).then(async (config) => {
          // Where the variable CI is set, Metro watches no source unless it is told to.
          const options = { host: '127.0.0.1', watch: true };
          const server = await Metro.runServer({ ...config, server: { ...config.server, port: 0 } }, options);
          console.log('port', (server.httpServer ?? server).address().port);
        });`,
    });
    const printed = start(project, ['serve.js'], { TMPDIR: project.root }, nodeOf(24));
    const port = await eventually(() => /port (\d+)\n/.exec(printed())[1]);
    const get = async (entry = 'main') =>
      (await fetch(`http://127.0.0.1:${port}/${entry}.bundle?platform=ios`)).text();
    const gives = (name) => async () => {
      project.write({ 'out.cjs': await get() });
      expect(run(project, ['out.cjs'])).toBe(`${name} function function`);
    };
    await gives('UP')();
    await change(project, { 'list.json': '["down"]' }, gives('DOWN'));
    await change(project, { 'list.json': '[' }, async () =>
      expect(await get()).toMatch(/TransformError.*list\.json/),
    );
    await change(project, { 'list.json': '["left"]' }, gives('LEFT'));
    await change(project, { 'icons/a.txt': '', 'keys.ts': KEYS_FROM_FOLDER }, gives('A'));
    await change(project, { 'icons/b.txt': '' }, gives('A,B'));

    // The modules of a template come, change and go.
    const draws = (printed) => async () => {
      project.write({ 'out.cjs': await get('icons') });
      expect(run(project, ['out.cjs'])).toBe(printed);
    };
    await draws(PRINTED)();
    await change(
      project,
      { 'svg/dot.svg': 'square', 'svg/zip.svg': 'z' },
      draws('ArrowUp line,Dot square,Zip z'),
    );
    project.remove('svg/zip.svg');
    await eventually(draws('ArrowUp line,Dot square'));
    const model = `import 'idents.macro/build';\nexport default [await Promise.resolve('built')];`;
    await change(project, { 'model.js': model, 'keys.ts': keysFrom('./model.js') }, gives('BUILT'));
    await change(project, { 'keys.ts': `export { default } from './model.js';` }, async () =>
      expect(await get()).toMatch(/is a build module/),
    );
  });
});
