// Seeing what a macro gives, and the VS Code extension's plugin, at the level of the protocols.
const fs = require('node:fs');
const { fileURLToPath } = require('node:url');
const { unzipSync } = require('fflate');
const { constants, start } = require('../../cli/support');
const { createProject, ROOT } = require('../../support/project');
const { connect, editorProject, openProject, soon, VERSIONS } = require('./support');
const { Tsserver } = require('./support/tsserver');

const USER = `import { each } from 'idents.macro';
export interface User { name: string; age: number }
const field = each(['name', 'age']);
/** Reads the $field$, which costs $5. */
export function get$Field$(user: User) {
  return user.$field$;
}
`;

const EXPANDED = `// The expansion of user.ts
export interface User { name: string; age: number }
/** Reads the name, which costs $5. */
export function getName(user: User) {
  return user.name;
}

/** Reads the age, which costs $5. */
export function getAge(user: User) {
  return user.age;
}
`;

const FILES = { 'user.ts': USER, 'main.ts': "export { getAge } from './user';\n" };

describe.each(VERSIONS.slice(0, 2))("The extension's plugin on TypeScript %s", (_version, typescript) => {
  const NO_ENTRY = { plugins: [] };

  /** Starts tsserver as VS Code does, with the plugin from the packed extension. */
  async function withExtension(project) {
    const unpacked = createProject(unzipSync(fs.readFileSync(`${ROOT}/dist/idents.vsix`)));
    const places = `${unpacked.path('extension')},${project.root}`;
    const args = [
      ...Tsserver.ARGUMENTS,
      '--globalPlugins',
      'idents-loader',
      '--pluginProbeLocations',
      places,
    ];
    const editor = await new Tsserver(start(project, args), project.root).initialize();
    const ask = (topic, place, more) => {
      const cursor = editor.offsetAt(place[0], editor.cursor(place));
      return editor.askFile('_idents.describe', place[0], { topic, cursor, ...more });
    };
    return { editor, ask };
  }

  test('needs no entry in tsconfig.json, and keeps the last good expansion', async () => {
    const template =
      "import { each } from 'idents.macro';\nconst way = each(['up', 'down']);\nexport default way;\n";
    const { editor, ask } = await withExtension(
      editorProject(typescript, { ...FILES, '$way$.ts': template }, NO_ENTRY),
    );
    expect([await editor.problems('main.ts'), await editor.problems('user.ts')]).toEqual([[], []]);

    const { spans } = await ask('placeholders', ['user.ts', '|']);
    expect(spans.map(({ start, end }) => USER.slice(start, end))).toEqual(['$field$', '$Field$', '$field$']);
    const { hash, ...shown } = await ask('expansion', ['user.ts', 'user.$fi|eld$']);
    expect(shown).toEqual({
      text: EXPANDED,
      start: { line: 4, character: 14 },
      end: { line: 4, character: 18 },
    });
    expect(await ask('expansion', ['user.ts', '|'], { knownHash: hash })).not.toHaveProperty('text');
    expect(await ask('of a later release', ['user.ts', '|'])).toBeUndefined();

    const { text } = await ask('expansion', ['$way$.ts', '|']);
    expect(text).toBe("// The first module of $way$.ts\nexport default 'up';\n");

    editor.replace('user.ts', "'age']", "'age'");
    const [heading, ...rest] = (await ask('expansion', ['user.ts', '|'])).text.split('\n');
    expect(heading).toMatch(/^\/\/ The last good expansion\. user\.ts:3: /);
    expect(rest).toEqual(EXPANDED.split('\n').slice(1));
  });

  test('agrees with an entry in tsconfig.json, and takes its limits', async () => {
    const plugins = [{ name: 'idents.macro/typescript', maxExpansions: 2 }];
    const { editor } = await withExtension(editorProject(typescript, FILES, { plugins }));
    expect(await editor.problems('user.ts')).toEqual([]);
    editor.replace('user.ts', "'age'", "'age', 'city'");
    expect(await editor.problems('user.ts')).toEqual([expect.stringContaining('maxExpansions')]);
  });

  test('does nothing in a project without the package, until that is installed', async () => {
    const project = editorProject(typescript, FILES, NO_ENTRY);
    const link = project.path('node_modules/idents.macro');
    fs.renameSync(link, `${link}.away`);
    const { editor, ask } = await withExtension(project);
    expect(await editor.problems('main.ts')).toEqual([
      expect.stringContaining("no exported member 'getAge'"),
    ]);
    expect(await ask('placeholders', ['user.ts', '|'])).toBeUndefined();

    fs.renameSync(`${link}.away`, link);
    expect((await ask('placeholders', ['user.ts', '|'])).spans).toHaveLength(3);
    expect(await editor.problems('main.ts')).toEqual([]);
  });
});

describe.each(VERSIONS.slice(1))('TypeScript %s', (_version, typescript) => {
  test('a hover shows the first copy', async () => {
    const kinds = `import { defineMacro, each, range } from 'idents.macro';
each.export(['up', 'down'], (way) => {
  const $WAY$ = way;
  function go$Way$() { return $WAY$; }
});
export const doubles = each(range(1, 3), (n) => n * 2);
const verb = each(['get', 'put']);
export class Client {
  /** Sends a $VERB$. */
  $verb$(url: string) { return \`\${verb} \${url}\`; }
}
export enum Colour { $Name$ = each(['red', 'green'], (name) => name) }
const flag = defineMacro((name: string) => { const is$Name$ = true; });
flag.export('on');
`;
    const { editor } = await openProject(typescript, { 'a.ts': kinds });
    const shown = async (marked) =>
      /[^]*```typescript\n([^]*)\n```$/.exec(await editor.hover(['a.ts', marked]))?.[1];
    const method = '/** Sends a GET. */\nget(url: string) {\n  return `get ${url}`;\n}';
    const expected = {
      'each.exp|ort': "export const UP = 'up';\n\nexport function goUp() {\n  return UP;\n}",
      'go$W|ay$': 'export function goUp() {\n  return UP;\n}',
      'doubles = ea|ch': '[2, 4, 6]',
      'verb = ea|ch': method,
      'a $VE|RB$': method,
      'is$Na|me$': 'export const isOn = true;',
      '{ $Na|me$': "Red = 'red'",
    };
    const found = {};
    for (const marked of Object.keys(expected)) found[marked] = await shown(marked);
    expect(found).toEqual(expected);
  });

  test('a project that is opened through a link follows an unsaved list, and renames it', async () => {
    const files = {
      'list.ts': "export const WAYS = ['up'] as const;\n",
      'a.ts': `import { WAYS } from '@/list';\n${constants('WAYS')}`,
      'b.ts':
        "import { DOWN } from '@/a';\nimport { WAYS } from './list';\nexport const all = [DOWN, WAYS];\n",
    };
    const real = editorProject(typescript, files, { paths: { '@/*': ['./*'] } });
    const root = createProject().path('link');
    fs.symlinkSync(real.root, root, 'junction');
    const editor = await connect({ root }, typescript);
    expect(await editor.problems('b.ts')).toEqual([expect.stringContaining("no exported member 'DOWN'")]);
    editor.replace('list.ts', "'up'", "'up', 'down'");
    expect(await editor.problems('b.ts')).toEqual([]);

    expect(await editor.rename(['list.ts', 'WA|YS'], 'SIDES')).toBeUndefined();
    expect([...editor.buffers.keys()].sort()).toEqual(['a.ts', 'b.ts', 'list.ts']);
    expect(await editor.rename(['list.ts', 'SI|DES'], 'ENDS')).toBeUndefined();
    expect(editor.text('a.ts')).toBe(files['a.ts'].replaceAll('WAYS', 'ENDS'));
    expect([...editor.buffers.keys()].sort()).toEqual(['a.ts', 'b.ts', 'list.ts']);
    expect(await editor.problems('b.ts')).toEqual([]);
  });
});

test('`idents lsp` shows the expansion in a file that follows the source, and removes it at the end', async () => {
  const { editor } = await openProject('typescript7', FILES);
  const at = editor.cursor(['user.ts', 'get$Fi|eld$']);
  const actionsIn = (file, context) =>
    editor.askFile('codeAction', file, { range: { start: at, end: at }, context });
  const isOurs = ({ title }) => title === 'Show the expansion';
  expect((await actionsIn('user.ts', { diagnostics: [], only: ['source'] })).filter(isOurs)).toEqual([]);
  const { command } = (await actionsIn('user.ts', { diagnostics: [] })).find(isOurs);
  await editor.send('workspace/executeCommand', command);

  const { uri, selection } = editor.shown;
  const read = () => fs.readFileSync(fileURLToPath(uri), 'utf8');
  expect(read()).toBe(`// @ts-nocheck\n${EXPANDED}`);
  expect(read().split('\n')[selection.start.line].slice(selection.start.character)).toMatch(/^getName/);
  editor.replace('user.ts', "['name', ", '[');
  await soon(() => expect(read()).not.toContain('getName'));
  editor.child.stdin.end();
  await soon(() => expect(read).toThrow('ENOENT'));
});
