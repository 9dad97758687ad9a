const fs = require('node:fs');
const { KEYS_FROM_FOLDER, change, eventually, start, succeed } = require('../builds/support');
const { NEXT, builtPage, createApp, textOf } = require('./app');

describe.each(['--turbopack', '--webpack'])('%s', (bundler) => {
  test('next build checks the types, renders a client component, and follows files and variables', () => {
    const project = createApp();
    const build = (env) => succeed(project, process.execPath, [NEXT, 'build', bundler], env);
    const page = () => builtPage(project);
    expect(build()).toMatch(/notes\.tsx:6:\d+: `\$tone\$` stays as it is/);
    expect(page()).toBe('UP unset error');
    expect(project.read('app/notes.idents.d.ts')).toContain('ErrorNote');
    const maps = fs
      .readdirSync(project.path('.next/static'), { recursive: true })
      .filter((name) => name.endsWith('.map'));
    expect(maps.some((name) => project.read(`.next/static/${name}`).includes('function $Tone$Note'))).toBe(
      true,
    );
    project.write({ 'app/list.json': '["down"]' });
    build({ FLAVOUR: 'mint' });
    expect(page()).toBe('DOWN mint error');
  }, 600_000);

  test('next dev follows the files that a macro reads, also past an error', async () => {
    const project = createApp();
    const printed = start(project, [NEXT, 'dev', bundler, '--hostname', '127.0.0.1', '--port', '0']);
    const url = await eventually(() => /http:\/\/127\.0\.0\.1:\d+(?=[^]*Ready)/.exec(printed())[0]);
    const shows = (expected) => async () => expect(textOf(await (await fetch(url)).text())).toMatch(expected);
    await eventually(shows(/^UP unset error$/));
    await change(project, { 'app/list.json': '["down"]' }, shows(/^DOWN /));
    await change(project, { 'app/list.json': '[' }, shows(/list\.json/));
    await change(project, { 'app/list.json': '["left"]' }, shows(/^LEFT /));
    await change(project, { 'app/names.js': `export default ['right'];` }, shows(/^RIGHT /));
    await change(project, { 'app/icons/a.txt': '', 'app/keys.js': KEYS_FROM_FOLDER }, shows(/^A /));
    await change(project, { 'app/icons/b.txt': '' }, shows(/^A,B /));
  }, 600_000);
});
