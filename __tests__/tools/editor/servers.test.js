// The plugin and the proxy as long-running programs: several projects, faults, and the protocol itself.
const { once } = require('node:events');
const fs = require('node:fs');
const { constants, idents } = require('../../cli/support');
const { tsconfig, typedProject } = require('../typescript/support');
const { connect, editorProject, openProject, OPTIONS, soon, VERSIONS } = require('./support');

const FILES = {
  'a.ts': constants("['up', 'down']"),
  'b.ts': "import { UP } from './a';\nexport const up: 'up' = UP;\n",
};

describe.each(VERSIONS)('TypeScript %s', (_version, typescript) => {
  test('serves several projects, one of which refers to another', async () => {
    const library = { ...OPTIONS, composite: true, noEmit: false, emitDeclarationOnly: true, outDir: 'out' };
    const project = typedProject(typescript, {
      'lib/tsconfig.json': tsconfig(library),
      'lib/a.ts': FILES['a.ts'],
      'app/tsconfig.json': JSON.stringify({ files: [], references: [{ path: './tsconfig.app.json' }] }),
      'app/tsconfig.app.json': tsconfig(OPTIONS, { include: ['src'], references: [{ path: '../lib' }] }),
      'app/src/b.ts': FILES['b.ts'].replace('./a', '../../lib/a'),
      'other/tsconfig.json': tsconfig(OPTIONS),
      'other/a.ts': constants("['left']"),
      'other/b.ts': FILES['b.ts'],
    });
    const editor = await connect(project, typescript);
    expect(await editor.problems('app/src/b.ts')).toEqual([]);
    expect(await editor.problems('other/b.ts')).toEqual([expect.stringContaining("no exported member 'UP'")]);
    expect(await editor.references(['lib/a.ts', 'const |$NAME$'])).toEqual([
      'app/src/b.ts:1 UP',
      'app/src/b.ts:2 UP',
      'lib/a.ts:2 $NAME$',
    ]);
    editor.replace('lib/a.ts', "'up'", "'top'");
    expect(await editor.problems('app/src/b.ts')).toEqual([
      expect.stringContaining("no exported member 'UP'"),
    ]);
    expect(await editor.problems('lib/a.ts')).toEqual([]);
  });

  test('a rename in one project reaches the lists and the templates of another', async () => {
    const user = `import { each } from 'idents.macro';
import { KEYS } from '../lib/keys';
export const $KEY$ = each([...KEYS, 'down'], (key) => key);
export const all = [KEYS];
`;
    const project = typedProject(typescript, {
      'lib/tsconfig.json': tsconfig(OPTIONS),
      'lib/keys.ts': "export const KEYS = ['up'] as const;\n",
      'app/tsconfig.json': tsconfig(OPTIONS),
      'app/a.ts': user,
    });
    const editor = await connect(project, typescript);
    expect(await editor.problems('app/a.ts')).toEqual([]);
    // From a list, the search goes on in a file that is not open, and in another project.
    expect(await editor.references(['app/a.ts', '...KE|YS'])).toEqual([
      'app/a.ts:2 KEYS',
      'app/a.ts:3 KEYS',
      'app/a.ts:4 KEYS',
      'lib/keys.ts:1 KEYS',
    ]);
    expect(await editor.rename(['lib/keys.ts', 'KE|YS'], 'WAYS')).toBeUndefined();
    expect(editor.text('app/a.ts')).toBe(user.replaceAll('KEYS', 'WAYS'));
  });

  test('expands the sources of a linked package, and follows a folder of inputs', async () => {
    const project = typedProject(typescript, {
      'icons/package.json': JSON.stringify({ name: 'icons', type: 'module', exports: './index.ts' }),
      'icons/index.ts': `import { each, files } from 'idents.macro';
export const $NAME$ = each(files('./svg/*.svg'), ({ name }) => name);`,
      'icons/svg/up.svg': '',
      'app/tsconfig.json': tsconfig(OPTIONS),
      'app/b.ts': "export { UP, DOWN } from 'icons';",
    });
    fs.symlinkSync(project.path('icons'), project.path('node_modules/icons'), 'junction');
    const editor = await connect(project, typescript);
    expect(await editor.problems('app/b.ts')).toEqual([expect.stringContaining("no exported member 'DOWN'")]);
    project.write({ 'icons/svg/down.svg': '' });
    await soon(async () => expect(await editor.problems('app/b.ts')).toEqual([]));
  });

  test('a file can start and stop using macros', async () => {
    const plain = "export const UP = 'up';\n";
    const { editor } = await openProject(typescript, { ...FILES, 'a.ts': plain });
    for (const text of [plain, FILES['a.ts'], plain, FILES['a.ts']]) {
      editor.splice('a.ts', 0, editor.text('a.ts').length, text);
      expect([...(await editor.problems('a.ts')), ...(await editor.problems('b.ts'))]).toEqual([]);
      expect(await editor.definitions(['b.ts', '= U|P'])).toEqual([
        text === plain ? 'a.ts:1 UP' : 'a.ts:2 $NAME$',
      ]);
    }
  });

  test('outlasts a list that never ends, and takes its limits from babel-plugin-macros', async () => {
    const { editor } = await openProject(typescript, {
      ...FILES,
      'package.json': JSON.stringify({ babelMacros: { idents: { maxExpansions: 3, timeoutMs: 2000 } } }),
    });
    expect(await editor.problems('a.ts')).toEqual([]);
    editor.replace('a.ts', "'down'", "'down', 'left', 'right'");
    expect(await editor.problems('a.ts')).toEqual([expect.stringContaining('maxExpansions')]);
    editor.replace('a.ts', "'down', 'left', 'right'", '(() => { for (;;); })()');
    expect(await editor.problems('a.ts')).toEqual([expect.stringContaining('timeoutMs')]);
    expect(await editor.hover(['b.ts', '= U|P'])).toContain('UP: "up"');
  });
});

describe('the plugin', () => {
  test('reports a wrong option in its entry, and takes the corrected one', async () => {
    const entry = (options) => ({ plugins: [{ name: 'idents.macro/typescript', ...options }] });
    const { project, editor } = await openProject('typescript', FILES, entry({ maxExpansion: 1 }));
    expect(await editor.problems('a.ts')).toEqual([
      expect.stringMatching(/^a\.ts:1 'idents\.macro': .*Did you mean `maxExpansions`/),
    ]);
    project.write({ 'tsconfig.json': tsconfig({ ...OPTIONS, ...entry({ maxExpansions: 2 }) }) });
    await soon(async () => expect(await editor.problems('a.ts')).toEqual([]));
    expect(await editor.definitions(['b.ts', '= U|P'])).toEqual(['a.ts:2 $NAME$']);
  });

  test('stays off for typed lint rules, which read positions from the program', () => {
    const project = editorProject('typescript', FILES, {}, { 'typescript-eslint': 'typescript-eslint' });
    const script = `
      const { parser } = require('typescript-eslint');
      const [filePath, text] = [process.cwd() + '/a.ts', fs.readFileSync('a.ts', 'utf8')];
      const { services } = parser.parseForESLint(text, { filePath, projectService: { loadTypeScriptPlugins: true } });
      process.stdout.write(services.program.getSourceFile(filePath).text);`;
    expect(project.node(['-e', script]).stdout).toBe(FILES['a.ts']);
  });
});

describe('idents lsp', () => {
  test('answers requests that are sent at once, each for the text at its time', async () => {
    const { editor } = await openProject('typescript7', FILES);
    const answers = [];
    for (let index = 0; index < 20; index++) {
      editor.replace('a.ts', '[', `['k${index}', `);
      // One needs the expansion, and one the source as it is written.
      answers.push(Promise.all([editor.hover(['a.ts', 'const |$NAME$']), editor.hover(['a.ts', '(na|me)'])]));
    }
    for (const [index, [pasted, parameter]] of (await Promise.all(answers)).entries()) {
      expect(pasted).toMatch(new RegExp(`const K${index}: [^]*${index + 3} names`));
      expect(parameter).not.toContain(`"k${index + 1}"`);
      expect(parameter).toMatch(/parameter\) name: "/);
    }
  });

  test('keeps the server in step through edits at the ends of lines and inside wide characters', async () => {
    const text = `${FILES['a.ts']}export const face = '😀';\nexport const same: '😀' = face;`.replaceAll(
      '\n',
      '\r\n',
    );
    const { editor } = await openProject('typescript7', { 'a.ts': text });
    expect(await editor.problems('a.ts')).toEqual([]);
    // The two faces differ only in the second half of their surrogate pairs.
    editor.replace('a.ts', '😀', '😁');
    expect(await editor.problems('a.ts')).toEqual([expect.stringMatching(/^a\.ts:4 same: /)]);
    editor.replace('a.ts', ";\r\nexport const same: '😀'", ";\nexport const same: '😁'");
    expect(await editor.problems('a.ts')).toEqual([]);
    editor.replace('a.ts', '= face;', '= face;\r\nUP.nothing');
    expect(await editor.problems('a.ts')).toEqual([expect.stringMatching(/^a\.ts:5 nothing: /)]);
  });

  test('cancels a request, and goes on', async () => {
    const many = constants('range(1, 900)')
      .replace('each }', 'each, range }')
      .replace('$NAME$', () => 'N$name$');
    const { editor } = await openProject('typescript7', { 'a.ts': many });
    // This one asks the server about each item in turn.
    const references = editor.references(['a.ts', 'const |N$name$']);
    editor.cancelLast();
    await expect(references).rejects.toMatchObject({ code: -32800 });
    expect(await editor.problems('a.ts')).toEqual([]);
  });

  test('outlasts messages that make no sense', async () => {
    const { editor } = await openProject('typescript7', FILES);
    expect(await editor.problems('b.ts')).toEqual([]);
    editor.child.stdin.write('Content-Length: 5\r\n\r\n{oops');
    await expect(editor.send('textDocument/hover', {})).rejects.toMatchObject({ code: -32603 });
    await expect(editor.send('no/such/method', {})).rejects.toHaveProperty('code');
    expect(await editor.hover(['b.ts', '= U|P'])).toContain('UP: "up"');
  });

  test('needs no configuration file, and follows a source that is deleted', async () => {
    const project = typedProject('typescript7', FILES);
    const editor = await connect(project, 'typescript7');
    expect(await editor.problems('b.ts')).toEqual([]);
    fs.rmSync(project.path('a.ts'));
    editor.write({
      method: 'workspace/didChangeWatchedFiles',
      params: { changes: [{ uri: editor.uri('a.ts'), type: 3 }] },
    });
    expect(await editor.problems('b.ts')).toEqual([expect.stringContaining("Cannot find module './a'")]);
  });

  test.each([
    [
      '`shutdown` and `exit`',
      0,
      (editor) => editor.send('shutdown').then(() => editor.write({ method: 'exit' })),
    ],
    ['`exit` alone', 1, (editor) => editor.write({ method: 'exit' })],
    ['the end of its input', 1, (editor) => editor.child.stdin.end()],
  ])('after %s, it exits with %i', async (_how, status, end) => {
    const { editor } = await openProject('typescript7', FILES);
    await editor.problems('b.ts');
    // The server shares the proxy's stderr, so that closes only once both are gone.
    const closed = once(editor.child, 'close');
    editor.child.stderr.resume();
    await end(editor);
    expect(await closed).toEqual([status, null]);
  });

  test('names the plugin if the project has an older TypeScript', () => {
    expect(idents(editorProject('typescript', FILES), ['lsp', '--stdio'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('idents.macro/typescript'),
    });
  });
});
