const fs = require('node:fs');
const path = require('node:path');
const { createProject } = require('../../support/project');
const { KEYS_FROM_FOLDER, change, eventually, keysFrom, start, succeed } = require('../builds/support');
const { NEXT, builtPage, createApp, textOf } = require('./app');

/** A page whose list is outside Turbopack's root, as is the missing `list.ts` that the resolver tries first. */
function addFarPage(project) {
  const outside = createProject({ 'list.json': '["in"]' });
  project.write({
    'app/far/keys.js': keysFrom(path.relative(project.path('app/far'), outside.path('list'))),
    'app/far/page.js': `import * as keys from './keys';\nexport default () => <main>{Object.keys(keys)}</main>;`,
  });
  return outside;
}

const MDX = {
  'next.config.mjs': `import createMDX from '@next/mdx';
    import withIdents from 'idents.macro/next';
    export default withIdents(createMDX()({}));`,
  'mdx-components.js': `export const useMDXComponents = () => ({});`,
  'app/help.mdx': "```js\nimport { each } from 'idents.macro';\n```",
  'app/help/page.js': `export { default } from '../help.mdx';`,
};

describe.each(['--turbopack', '--webpack'])('%s', (bundler) => {
  test('next build checks the types, renders a client component, and follows files and variables', () => {
    const project = createApp();
    const outside = addFarPage(project);
    const build = (env) => succeed(project, process.execPath, [NEXT, 'build', bundler], env);
    const page = () => builtPage(project);
    expect(build()).toMatch(/notes\.tsx:6:\d+: `\$tone\$` stays as it is/);
    expect(page()).toBe('UP unset error');
    expect(project.read('.next/server/app/index.html')).toContain('<footer>eins</footer>');
    expect(project.read('app/notes.idents.d.ts')).toContain('ErrorNote');
    const maps = fs
      .readdirSync(project.path('.next/static'), { recursive: true })
      .filter((name) => name.endsWith('.map'));
    expect(maps.some((name) => project.read(`.next/static/${name}`).includes('function $Tone$Note'))).toBe(
      true,
    );
    project.write({ 'app/list.json': '["down"]' });
    outside.write({ 'list.json': '["out"]' });
    build({ FLAVOUR: 'mint' });
    expect(page()).toBe('DOWN mint error');
    expect(builtPage(project, 'far')).toBe('OUT');
  }, 600_000);

  test('next dev follows the files that a macro reads, also past an error', async () => {
    const project = createApp();
    const outside = addFarPage(project);
    project.write(MDX);
    const printed = start(project, [NEXT, 'dev', bundler, '--hostname', '127.0.0.1', '--port', '0']);
    const url = await eventually(() => /http:\/\/127\.0\.0\.1:\d+(?=[^]*Ready)/.exec(printed())[0]);
    const shows =
      (expected, route = '') =>
      async () =>
        expect(textOf(await (await fetch(url + route)).text())).toMatch(expected);
    await eventually(shows(/^UP unset error$/));
    await change(project, { 'app/list.json': '["down"]' }, shows(/^DOWN /));
    await change(project, { 'app/list.json': '[' }, shows(/list\.json/));
    await change(project, { 'app/list.json': '["left"]' }, shows(/^LEFT /));
    await change(project, { 'app/names.js': `export default ['right'];` }, shows(/^RIGHT /));
    await change(project, { 'app/icons/a.txt': '', 'app/keys.js': KEYS_FROM_FOLDER }, shows(/^A /));
    await change(project, { 'app/icons/b.txt': '' }, shows(/^A,B /));
    const shipping = `export { default } from './model.js';`;
    const model = `import 'idents.macro/build';\nexport default [await Promise.resolve('built')];`;
    await change(project, { 'app/model.js': model, 'app/keys.js': shipping }, shows(/is a build module/));
    await change(project, { 'app/keys.js': keysFrom('./model.js') }, shows(/^BUILT /));

    // The modules of a template come, change and go.
    const hasWords = (words) => async () =>
      expect(await (await fetch(url)).text()).toContain(`<footer>${words}<`);
    await change(project, { 'app/texts/one.txt': 'un', 'app/texts/two.txt': 'deux' }, hasWords('deux,un'));
    project.remove('app/texts/two.txt');
    await eventually(hasWords('un'));
    await eventually(() => expect(project.exists('app/words/two.ts')).toBe(false));
    for (const name of ['IN', 'OUT', 'AGAIN'])
      await change(outside, { 'list.json': `["${name}"]` }, shows(new RegExp(`^${name}$`), '/far'));
    // webpack's way with MDX has a test of its own.
    if (bundler === '--webpack') return;
    await eventually(shows(/<code[^>]*>import/, '/help'));
    const mdx = `import { range } from 'idents.macro';\n\n{range(1, 2)}`;
    await change(project, { 'app/help.mdx': mdx }, shows(/expands macros only in files of/, '/help'));
  }, 600_000);
});
