const { createProject } = require('../../support/project');
const { BUNDLERS, PRINT_KEYS, build, change, eventually, keysFrom, run, watch } = require('./support');

/** keys.js reads data/names.js, which reads data/list.json. Neither is a part of the bundle. */
const SOURCES = {
  'main.js': PRINT_KEYS,
  'keys.js': keysFrom('./data/names'),
  'data/names.ts': `import list from './list.json';\nexport default list;`,
  'data/list.json': '["up"]',
};

const FROM_ENV = {
  'main.js': `import './plain.js';\nimport './flag.js';\n${PRINT_KEYS}`,
  'flag.js': `import { env } from 'idents.macro';\nconsole.log(env('FLAVOUR', 'unset'));`,
  'plain.js': 'globalThis.isPlain = true;',
};

test.each(BUNDLERS)('%s in watch mode follows the files that a macro reads', async (tool) => {
  const project = createProject(SOURCES);
  const state = watch(project, tool);
  const shows = (expected) => () => expect(state()).toMatch(expected);
  await eventually(shows(/^UP$/));

  await change(project, { 'data/list.json': '["down"]' }, shows(/^DOWN$/));
  await change(project, { 'data/list.json': '["left",' }, shows(/list\.json/));
  await change(project, { 'data/list.json': '["left"]' }, shows(/^LEFT$/));
  // From JavaScript, this wins over names.ts.
  await change(project, { 'data/names.js': `export default ['right'];` }, shows(/^RIGHT$/));
  await change(project, { 'keys.js': keysFrom('./later/names') }, shows(/no file '.\/later\/names'/));
  await change(project, { 'later/names.json': '["home"]' }, shows(/^HOME$/));
});

test.each([
  ['webpack', { type: 'filesystem' }],
  ['rspack', { type: 'persistent' }],
])('the disk cache of %s follows files and variables', (tool, cache) => {
  const project = createProject({ ...SOURCES, ...FROM_ENV, 'package.json': '{}' });
  const next = (env) => {
    const { errors, built } = build(project, tool, { more: { cache } }, env);
    expect(errors).toEqual([]);
    return { printed: run(project, ['out/main.js']), isWarm: !built.includes('./plain.js') };
  };
  expect(next()).toEqual({ printed: 'unset\nUP', isWarm: false });
  expect(next({ FLAVOUR: 'mint' })).toEqual({ printed: 'mint\nUP', isWarm: true });
  project.write({ 'data/list.json': '["down"]' });
  expect(next({ FLAVOUR: 'lime' })).toEqual({ printed: 'lime\nDOWN', isWarm: true });
  project.write({ 'data/names.js': `export default ['right'];` });
  expect(next()).toEqual({ printed: 'unset\nRIGHT', isWarm: true });
});

test("Rollup's cache, kept between processes, follows files and variables", () => {
  const project = createProject(
    {
      ...SOURCES,
      ...FROM_ENV,
      'cache.json': '{ "modules": [] }',
      'build.mjs': `
        import { readFileSync, writeFileSync } from 'node:fs';
        import { basename } from 'node:path';
        import idents from 'idents.macro/rollup';
        import { rollup } from 'rollup';
        const spy = { name: 'spy', transform: (code, id) => void console.log(basename(id)) };
        const cache = JSON.parse(readFileSync('cache.json'));
        const bundle = await rollup({ input: 'main.js', cache, plugins: [idents(), spy] });
        await bundle.write({ file: 'out/main.js', format: 'cjs' });
        writeFileSync('cache.json', JSON.stringify(bundle.cache));
      `,
    },
    { rollup: 'rollup' },
  );
  const next = (env) => ({
    transformed: run(project, ['build.mjs'], env),
    printed: run(project, ['out/main.js']),
  });
  expect(next().printed).toBe('unset\nUP');
  expect(next({ FLAVOUR: 'mint' })).toEqual({ transformed: 'flag.js', printed: 'mint\nUP' });
  project.write({ 'data/list.json': '["down"]' });
  expect(next({ FLAVOUR: 'mint' })).toEqual({ transformed: 'keys.js', printed: 'mint\nDOWN' });
  project.write({ 'data/names.js': `export default ['right'];` });
  expect(next({ FLAVOUR: 'mint' })).toEqual({ transformed: 'keys.js', printed: 'mint\nRIGHT' });
});
