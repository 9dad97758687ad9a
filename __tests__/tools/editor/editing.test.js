// Renaming, and the other edits that a server offers. After each, the program has to run as it did.
const fs = require('node:fs');
const { buildSync } = require('esbuild');
const { idents } = require('../../cli/support');
const { editorProject, openProject, VERSIONS } = require('./support');

const FILES = {
  'lib.ts': `export const FIELDS = ['name', 'city'] as const;
export const SIZES = { small: 1, large: 2 };
export const formatName = (text: string) => text.toUpperCase();
export const formatCity = (text: string) => text.toLowerCase();
export const spare = 0;
`,
  'user.ts': `import { spare, formatName, SIZES, formatCity, FIELDS } from './lib';
import { toCase, each } from 'idents.macro';
export interface User { name: string; city: string }
const LOUD = ['name'];

each.export(FIELDS, (field) => {
  /** Shows the $field$, or $FIELD$ as $field_snake$. */
  function show$Field$(user: User, loudly = true) {
    const text = format$Field$(user[field]);
    if (LOUD.includes(field)) return { field, text: loudly ? text + '!' : text };
    return { field, text };
  }
  class $Field$Box {
    open() { return field; }
  }
});

/** The $size$ size. */
export const $SIZE$ = each(Object.keys(SIZES), (size) => size.length);

export function steps(unit: number) {
  const COUNTS = [1, 2];
  return each(COUNTS, (count) => count * unit);
}
`,
  'main.ts': `import { CityBox, NameBox, showCity, showName, SMALL, steps } from './user';
const user = { name: 'Ada', city: 'Rome' };
console.log(JSON.stringify([showName(user), showCity(user), SMALL, steps(2), new NameBox().open(), new CityBox().open()]));
`,
};

const OUTPUT = '[{"field":"name","text":"ADA!"},{"field":"city","text":"rome"},5,[2,4],"name","city"]\n';
const OPTIONS = { lib: ['es2022', 'dom'], noUnusedLocals: false, noUnusedParameters: false };

/** Compiles with `idents tsc`, and gives what the program prints, or else the compiler. */
function run(project) {
  const flags = '--noEmit false --allowImportingTsExtensions false --outDir node_modules/out';
  const { status, stdout } = idents(project, ['tsc', ...flags.split(' ')]);
  if (status !== 0) return stdout;
  const { outputFiles } = buildSync({
    entryPoints: [project.path('node_modules/out/main.js')],
    bundle: true,
    write: false,
  });
  return project.node(['-e', outputFiles[0].text]).stdout;
}

describe.each(VERSIONS)('TypeScript %s', (version, typescript) => {
  async function open(more) {
    const opened = await openProject(typescript, { ...FILES, ...more }, OPTIONS);
    // The fastest compiler checks the results, whichever serves the editor.
    const project = editorProject('typescript7', { ...FILES, ...more }, OPTIONS);
    const outputOf = () => {
      project.write(Object.fromEntries(opened.editor.buffers));
      return run(project);
    };
    return { ...opened, outputOf, checked: project };
  }

  test('renaming a parameter renames its placeholders', async () => {
    const { editor, outputOf } = await open();
    expect(await editor.rename(['user.ts', 'show$Fi|eld$'], 'myKey')).toBeUndefined();
    expect(await editor.rename(['user.ts', 'The $si|ze$'], 'n')).toBeUndefined();
    // tsserver does not know the new name, and so cannot recase it.
    const [pascal, constant] = version === '7.1' ? ['MyKey', 'MY_KEY'] : ['myKey_pascal', 'myKey_constant'];
    const text = editor.text('user.ts');
    expect(text).toContain(
      `/** Shows the $myKey$, or $${constant}$ as $myKey_snake$. */\n  function show$${pascal}$(`,
    );
    expect(text).toContain('return { field: myKey, text };');
    expect(text).toContain(
      '/** The $n$ size. */\nexport const $n_constant$ = each(Object.keys(SIZES), (n) => n.length);',
    );
    expect(outputOf()).toBe(OUTPUT);
  });

  test('renaming what is written reaches lists, conditions and every item', async () => {
    const { editor, outputOf } = await open();
    const renames = [
      [['lib.ts', 'FIE|LDS'], 'KEYS'],
      [['user.ts', '(LO|UD.'], 'NOISY'],
      [['user.ts', 'each(COU|NTS'], 'TIMES'],
      [['user.ts', 'steps(un|it'], 'step'],
      [['user.ts', 'const te|xt'], 'shown'],
      [['user.ts', 'User, lou|dly'], 'aloud'],
      [['user.ts', 'user: Us|er'], 'Person'],
      [['main.ts', 'NameBox().op|en'], 'unpack'],
    ];
    for (const [place, name] of renames) expect(await editor.rename(place, name)).toBeUndefined();
    expect(editor.text('user.ts') + editor.text('main.ts')).not.toMatch(
      /FIELDS|LOUD|COUNTS|unit|loudly|User|open/,
    );
    expect(outputOf()).toBe(OUTPUT);
  });

  test('renaming a generated overload renames its implementation', async () => {
    const text = `import { each } from 'idents.macro';
each([1, 2], (n) => { function size(of: typeof n): number; });
export function size(of: number) { return of; }
`;
    const { editor } = await open({ 'size.ts': text });
    expect(await editor.rename(['size.ts', '{ function si|ze'], 'width')).toBeUndefined();
    expect(editor.text('size.ts')).toBe(text.replaceAll('size', 'width'));
  });

  test('a rename that the macros cannot follow is refused with the reason', async () => {
    const { editor } = await open();
    const refusals = [
      [['main.ts', '[showN|ame'], 'generated from `show$Field$` in user.ts:8'],
      [['user.ts', 'function sh|ow$Field$'], '`show$Field$` stands for one name for each item'],
      [['lib.ts', 'formatN|ame'], '`format$Field$` in user.ts:9 reaches this name'],
      [['user.ts', '{ na|me: string'], 'The macro at user.ts:9 reaches this name'],
      [['lib.ts', 'sm|all'], 'would change the names that user.ts generates'],
    ];
    for (const [place, reason] of refusals) expect(await editor.rename(place, 'other')).toContain(reason);
    if (version === '7.1')
      expect(await editor.rename(['user.ts', '(fi|eld) =>'], 'user')).toMatch(
        /no longer expand|something else/,
      );
    for (const [file, text] of editor.buffers) expect(text).toBe(FILES[file]);
  });

  test('Organize Imports keeps what the build and generated code use', async () => {
    const { editor, outputOf } = await open();
    await editor.organizeImports('user.ts');
    expect(editor.text('user.ts')).toMatch(
      /^import { each } from 'idents.macro';\nimport { FIELDS, formatCity, formatName, SIZES } from '.\/lib';\nexport/,
    );
    expect(outputOf()).toBe(OUTPUT);

    editor.replace('user.ts', 'const LOUD', 'const = LOUD');
    const broken = editor.text('user.ts');
    await editor.organizeImports('user.ts');
    expect(editor.text('user.ts')).toBe(broken);
  });

  test('no quick fix for unused code breaks the program', async () => {
    const { editor, outputOf } = await open();
    expect((await editor.problems('user.ts')).map((each) => each.split(/[ :]/)[2])).toEqual([
      'spare',
      'toCase',
    ]);
    const fixes = await editor.fixes('user.ts');
    expect(fixes.length).toBeGreaterThan(1);
    for (const { title, changes } of fixes) {
      editor.apply(changes);
      expect([title, outputOf()]).toEqual([title, OUTPUT]);
      editor.splice('user.ts', 0, editor.text('user.ts').length, FILES['user.ts']);
    }
  });

  test('a quick fix imports a name for a template, and mends a warning', async () => {
    const { editor, outputOf } = await open();
    editor.replace('user.ts', 'formatCity, ', '');
    editor.replace('user.ts', 'return field;', "return '$field$';");
    for (const title of [/import.*lib/, /^Change to/])
      editor.apply((await editor.fixes('user.ts')).find((fix) => title.test(fix.title)).changes);
    expect(outputOf()).toBe(OUTPUT);
  });

  test('moving a file updates the import of a list', async () => {
    const { editor, outputOf, checked } = await open();
    await editor.diagnostics('main.ts');
    await editor.prepareMove('lib.ts', 'data.ts');
    fs.renameSync(checked.path('lib.ts'), checked.path('data.ts'));
    expect(editor.text('user.ts')).toContain("from './data';");
    expect(outputOf()).toBe(OUTPUT);
  });

  test('moving a source updates the paths that only its macros understand', async () => {
    const text = `import { each, files, read } from 'idents.macro';
export const $name$ = each([...files('./words/*.txt')], ({ name, text }) => text + read('./words/a.txt'));
`;
    const { editor } = await open({ 'words.ts': text, 'words/a.txt': 'a' });
    expect(await editor.problems('words.ts')).toEqual([]);
    await editor.prepareMove('words.ts', 'deep/words.ts');
    expect(editor.text('words.ts')).toBe(text.replaceAll("'./", "'../"));
  });

  if (version === '7.1') return;

  test('a rename that needs text beside the name is refused to an editor that might drop it', async () => {
    const { editor } = await open();
    await editor.send('configure', { preferences: { providePrefixAndSuffixTextForRename: false } });
    expect(await editor.rename(['user.ts', '(fi|eld) =>'], 'key')).toContain('Use Aliases For Renames');
    expect(await editor.rename(['user.ts', '(cou|nt) =>'], 'times')).toBeUndefined();
  });

  test('a refactoring works around the templates, and not inside them', async () => {
    const { editor, outputOf } = await open({
      'user.ts': `${FILES['user.ts']}export const twice = () => SMALL * 2;\n`,
    });
    const refactor = async (text, name, action) => {
      const [start, end] = [`|${text}`, `${text}|`].map((marked) => editor.cursor(['user.ts', marked]));
      const range = {
        startLine: start.line + 1,
        startOffset: start.character + 1,
        endLine: end.line + 1,
        endOffset: end.character + 1,
      };
      return editor.askFile('getEditsForRefactor', 'user.ts', { ...range, refactor: name, action });
    };
    expect(await refactor('user[field]', 'Extract Symbol', 'constant_scope_0')).toMatchObject({ edits: [] });
    expect(await refactor('LOUD', 'Inline variable', 'Inline variable')).toMatchObject({ edits: [] });

    const { edits, renameLocation } = await refactor('SMALL * 2', 'Extract Symbol', 'constant_scope_0');
    editor.apply(editor.changesOf(edits));
    const line = editor.text('user.ts').split('\n')[renameLocation.line - 1];
    expect(line.slice(renameLocation.offset - 1)).toBe('newLocal;');
    expect(outputOf()).toBe(OUTPUT);
  });
});
