// What importers see, hovers, navigation and completion.
const { openProject, soon, VERSIONS } = require('./support');

const FILES = {
  'squares.ts': `import { board, doc, range } from 'idents.macro';

/** The square $file$$rank$. */
export const $file$$rank$ = board(range('A', 'H'), range(1, 8), (file, rank, x, y) => y * 8 + x);
export const corner = H8;

doc('Has ', 8 * 8, ' squares.');
export function size() {}
`,
  'fields.ts': "export const FIELDS = ['name', 'email'] as const;\n",
  'user.ts': `import { each } from 'idents.macro';
import { FIELDS } from './fields';
export interface User { name: string; email: string; phone: string }
const clean = (text: string, limit = 9) => text.slice(0, limit);

each.export(FIELDS, (field) => {
  /** Reads the $FIELD$. */
  function get$Field$(user: User) {
    return clean(user[field]);
  }
  function has$Field$(user: User) {
    return get$Field$(user) !== '';
  }
});
export const last = getName;
`,
  'codes.json': '["ok"]',
  'codes.ts': `import { each } from 'idents.macro';
import codes from './codes.json';
export const $CODE$ = each(codes, (code) => code);
`,
  'main.ts': `import { OK } from './codes';
import { E4, size } from './squares';
import { getEmail, getName, type User } from './user';
export const all = (user: User) => [E4, OK, size(), getName(user), getEmail(user)];
`,
};

describe.each(VERSIONS)('TypeScript %s', (_version, typescript) => {
  test('an importer gets exact types, doc comments, definitions and auto-import', async () => {
    const { editor } = await openProject(typescript, FILES);
    expect(await editor.problems('main.ts')).toEqual([]);
    expect(await editor.hover(['main.ts', '[E|4'])).toMatch(/const E4: 28[^]*The square E4\./);
    expect(await editor.hover(['main.ts', 'si|ze()'])).toContain('Has 64 squares.');
    expect(await editor.definitions(['main.ts', '[E|4'])).toEqual(['squares.ts:4 $file$$rank$']);
    expect(await editor.definitions(['main.ts', 'getE|mail(user'])).toEqual(['user.ts:8 get$Field$']);
    expect(await editor.symbols('hasEmail', 'main.ts')).toEqual(['hasEmail 11']);

    editor.replace('main.ts', '[E4,', '[E4, hasE,');
    await editor.accept(['main.ts', 'hasE|,'], 'hasEmail', 'hasE');
    expect(editor.text('main.ts')).toContain(
      "import { getEmail, getName, hasEmail, type User } from './user';",
    );

    editor.replace('main.ts', 'getName(user)', 'getName()');
    expect(await editor.diagnostics('main.ts')).toMatchObject([
      { code: 2554, related: ['user.ts:8 user: User'] },
    ]);
  });

  test('an importer follows unsaved lists and saved inputs, and outlasts a broken source', async () => {
    const { project, editor } = await openProject(typescript, FILES);
    const missing = async () => (await editor.problems('main.ts')).map((each) => each.split(/[ :]/)[2]);
    expect(await missing()).toEqual([]);
    editor.replace('squares.ts', "'H'", "'D'");
    expect(await missing()).toEqual(['E4']);
    editor.close('squares.ts');
    await soon(async () => expect(await missing()).toEqual([]));

    editor.replace('fields.ts', "'email'", "'phone'");
    expect(await missing()).toEqual(['getEmail']);
    editor.replace('fields.ts', "'phone'", "'email'");
    expect(await missing()).toEqual([]);

    editor.replace('user.ts', 'const clean', 'function broken() {\nconst clean');
    expect(await editor.problems('user.ts')).toEqual([expect.stringContaining('Syntax error')]);
    expect(await missing()).toEqual([]);
    expect(await editor.definitions(['main.ts', 'getE|mail(user'])).toEqual(['user.ts:9 get$Field$']);

    const { refreshes } = editor;
    project.write({ 'codes.json': '["gone"]' });
    await soon(() => expect(editor.refreshes).toBeGreaterThan(refreshes));
    await soon(async () => expect(await missing()).toEqual(['OK']));
    project.write({ 'codes.ts': FILES['codes.ts'].replace('(codes,', "([...codes, 'ok'],") });
    await soon(async () => expect(await missing()).toEqual([]));

    project.write({ 'more/new.ts': FILES['codes.ts'].replace('./', '../') });
    editor.replace('main.ts', 'export const', "export { GONE } from './more/new';\nexport const");
    await soon(async () => expect(await missing()).toEqual([]));
  });

  test('in a template, hover, definition and references know every item', async () => {
    const { editor } = await openProject(typescript, FILES);
    expect(await editor.hover(['squares.ts', 'const $fi|le$'])).toMatch(
      /A1: 0[^]*64 names: `A1`, `A2`, `A3`, `A4`, `A5`, …\n[^]*export const A1 = 0;\n```$/,
    );
    expect(await editor.hover(['user.ts', 'return get$|Field$'])).toContain(
      '2 names: `getName`, `getEmail`.',
    );
    expect(await editor.hover(['user.ts', '[fi|eld]'])).toMatch(/field: "\w+" \| "\w+"/);
    expect(await editor.hover(['user.ts', '(FIE|LDS'])).toContain('readonly ["name", "email"]');
    expect(await editor.hover(['squares.ts', '= H|8'])).toContain('H8: 63');

    expect(await editor.definitions(['user.ts', 'return get$|Field$'])).toEqual(['user.ts:8 get$Field$']);
    expect(await editor.definitions(['user.ts', 'function get$F|ield$'])).toEqual(['user.ts:6 field']);
    expect(await editor.definitions(['user.ts', 'return cl|ean'])).toEqual(['user.ts:4 clean']);
    expect(await editor.definitions(['user.ts', '(FIE|LDS'])).toEqual(['fields.ts:1 FIELDS']);

    const ofName = [
      'main.ts:3 getName',
      'main.ts:4 getName',
      'user.ts:12 get$Field$',
      'user.ts:15 getName',
      'user.ts:8 get$Field$',
    ];
    expect(await editor.references(['main.ts', 'getN|ame(user'])).toEqual(ofName);
    expect(await editor.references(['user.ts', 'function g|et$Field$'])).toEqual(
      [...ofName, 'main.ts:3 getEmail', 'main.ts:4 getEmail'].sort(),
    );
    const ofList = ['fields.ts:1 FIELDS', 'user.ts:2 FIELDS', 'user.ts:6 FIELDS'];
    expect(await editor.references(['fields.ts', 'FIE|LDS'])).toEqual(ofList);
    expect(await editor.references(['user.ts', '(FIE|LDS'])).toEqual(ofList);
    expect(await editor.references(['user.ts', '(fi|eld)'])).toEqual(
      ['6 field', '7 FIELD', '8 Field', '9 field', '11 Field', '12 Field']
        .map((each) => `user.ts:${each}`)
        .sort(),
    );
    expect(new Set(await editor.callers(['user.ts', 'const cl|ean']))).toEqual(new Set(['user.ts:9 clean']));
  });

  test('the outline, hints, signatures and formatting are about the source', async () => {
    const { editor } = await openProject(typescript, FILES);
    expect(await editor.outline('squares.ts')).toEqual(expect.arrayContaining(['$file$$rank$', 'corner']));
    expect(await editor.hints('user.ts')).toContainEqual(editor.cursor(['user.ts', 'const last|']));
    expect(await editor.signature(['user.ts', 'clean(|user'])).toMatch(/^text, limit/);
    editor.replace('user.ts', 'return clean', 'return    clean');
    await editor.format('user.ts');
    expect(editor.text('user.ts')).toBe(FILES['user.ts']);
  });

  test('completion works in a template, also while the file is broken', async () => {
    const { editor } = await openProject(typescript, FILES);
    const after = async (typed) => {
      editor.splice('user.ts', 0, editor.text('user.ts').length, FILES['user.ts']);
      await editor.diagnostics('user.ts');
      editor.replace('user.ts', '    return clean', `    ${typed}\n    return clean`);
      return editor.completions(['user.ts', `${typed}|\n`]);
    };
    const placeholders = (names) => names.filter((name) => /^\$.*\$$/.test(name));
    expect((await after('if (user.')).sort()).toEqual(['email', 'name', 'phone']);
    expect(await after('getE')).toEqual(expect.arrayContaining(['getEmail', 'field', 'user', 'clean']));
    for (const typed of ['const my$', 'if (get$Fi', '// See $'])
      expect(placeholders(await after(typed))).toEqual(['$field$', '$Field$', '$FIELD$']);
    expect(await after('const $field_')).toEqual(
      expect.arrayContaining(['$field_snake$', '$field_lower_camel$']),
    );
    expect(await after('const $Field_snake_')).toContain('$Field_snake_pad2$');
    expect(placeholders(await after('const my$field$'))).toEqual([]);

    await after('const my$Fi');
    await editor.accept(['user.ts', 'my$Fi|\n'], '$Field$', '');
    expect(editor.text('user.ts')).toContain('const my$Field$\n');
    await after('corn');
    await editor.accept(['user.ts', 'corn|\n'], 'corner', 'corn');
    expect(editor.text('user.ts')).toContain("import { corner } from './squares';\nexport interface");

    editor.replace('squares.ts', 'const $file$$rank$', 'const $file$$');
    expect(await editor.completions(['squares.ts', 'const $file$$|'])).toEqual(
      expect.arrayContaining(['$rank$', '$RANK$', '$x_constant$']),
    );
    editor.replace('squares.ts', 'const $file$$', 'const $file$$rank$');
    await editor.diagnostics('squares.ts');
    editor.replace('squares.ts', 'function size() {}', 'function size() { return Math.max(H');
    expect(await editor.completions(['squares.ts', 'max(H|'])).toContain('H7');
  });

  test('a shared macro has its types and its doc comment in the file that calls it', async () => {
    const { editor } = await openProject(typescript, {
      'macros.ts': `import { defineMacro } from 'idents.macro';
/** Declares a counter. */
export const counter = defineMacro((name: string, start: number) => { const $name$Count = start; });
`,
      'a.ts': "import 'idents.macro';\nimport { counter } from './macros';\ncounter.export('click', 1);\n",
      'b.ts': "import { clickCount } from './a';\nexport const one: 1 = clickCount;\n",
    });
    expect(await editor.hover(['a.ts', 'coun|ter.'])).toContain('Declares a counter.');
    expect(await editor.signature(['a.ts', 'export(|'])).toBe('name, start');
    expect(await editor.definitions(['a.ts', 'coun|ter.'])).toEqual(['macros.ts:3 counter']);
    expect(await editor.definitions(['b.ts', '= click|Count'])).toEqual([
      expect.stringMatching(/^a\.ts:3 counter/),
    ]);
    expect(await editor.rename(['b.ts', '= click|Count'], 'other')).toContain(
      'A macro writes this name at a.ts:3',
    );
    expect(await editor.rename(['macros.ts', 'const coun|ter'], 'tally')).toBeUndefined();
    expect(editor.text('a.ts')).toContain("import { tally } from './macros';\ntally.export(");
    await editor.organizeImports('a.ts');
    expect(await editor.problems('b.ts')).toEqual([]);
    editor.replace('macros.ts', '= start', '= start + 1');
    expect(await editor.problems('b.ts')).toEqual([expect.stringContaining("Type '2' is not assignable")]);
  });

  test('a template can be typed key by key', async () => {
    const { editor } = await openProject(typescript, FILES);
    const typed = `each.export(['up', 'down'], (way) => {\n  /** Goes $way$. */\n  function go$Way$(n: number) { return [way, n]; }\n});\n`;
    const start = FILES['user.ts'].indexOf('\neach.export');
    await editor.diagnostics('main.ts');
    for (const [index, key] of [...typed].entries()) {
      editor.splice('user.ts', start + index, start + index, key);
      const place = ['user.ts', `${editor.text('user.ts').slice(0, start + index + 1)}|`];
      // An editor asks all these at once. A request that fails rejects.
      const [names, problems, importer] = await Promise.all([
        editor.completions(place),
        editor.problems('user.ts'),
        editor.problems('main.ts'),
        editor.hover(place),
        editor.signature(place),
        editor.outline('user.ts'),
      ]);
      expect(problems.join()).not.toContain('could not expand');
      expect(importer).toEqual([]);
      if (/(Goes |go)\$$/.test(typed.slice(0, index + 1))) expect(names).toContain('$Way$');
    }
    expect(await editor.problems('user.ts')).toEqual([]);
    expect(await editor.hover(['user.ts', 'g|o$Way$'])).toContain('`goUp`, `goDown`');
  });
});
