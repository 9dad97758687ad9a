// Repeating variables, which have no function around the code that they repeat.
const { openProject, VERSIONS } = require('./support');

const SOURCE = `import { each } from 'idents.macro';
import { spare, $name$Size } from './sizes';

const { name, code } = each([{ name: 'up', code: 1 }, { name: 'down', code: 2 }]);
export { default as $Name$ } from './$name$';

export class Lift {
  /** Goes $name$. */
  go$Name$() {
    return { name, floors: code * $name$Size };
  }
}
`;

const FILES = {
  'a.ts': SOURCE,
  'sizes.ts': 'export const upSize = 1, downSize = 2, spare = 3;',
  'up.ts': 'export default 1;',
  'down.ts': 'export default 2;',
  'b.ts': "import { Down, Lift } from './a';\nexport const all = [Down, new Lift().goDown().name];\n",
};

describe.each(VERSIONS)('TypeScript %s', (version, typescript) => {
  test('hover, definition and completion', async () => {
    const { editor } = await openProject(typescript, FILES);
    expect(await editor.hover(['b.ts', 'goD|own'])).toContain('Goes down.');
    expect(await editor.definitions(['b.ts', 'goD|own'])).toEqual(['a.ts:9 go$Name$']);
    expect(await editor.hover(['a.ts', 'g|o$Name$'])).toContain('`goUp`, `goDown`');
    expect(await editor.definitions(['a.ts', '* $name$S|ize'])).toEqual([
      'sizes.ts:1 upSize',
      'sizes.ts:1 downSize',
    ]);

    // With the placeholder unfinished, nothing repeats, and each other mention of the variable is an error.
    for (const [whole, typed] of [
      ['go$Name$', 'go$'],
      ['$name$Size }', '$'],
      ['./$name$', './$'],
    ]) {
      const start = SOURCE.indexOf(whole);
      editor.splice(
        'a.ts',
        0,
        editor.text('a.ts').length,
        SOURCE.replace(whole, () => typed + (whole.endsWith('}') ? ' }' : '')),
      );
      const names = await editor.completions([
        'a.ts',
        `${editor.text('a.ts').slice(0, start + typed.length)}|`,
      ]);
      expect(names).toEqual(expect.arrayContaining(['$name$', '$Name$', '$CODE$']));
    }
  });

  test('rename, Organize Imports and moving the file', async () => {
    const { editor } = await openProject(typescript, FILES);
    await editor.organizeImports('a.ts');
    expect(editor.text('a.ts')).toBe(SOURCE.replace('spare, ', ''));

    expect(await editor.rename(['a.ts', 'const { na|me'], 'way')).toBeUndefined();
    const renamed = SOURCE.replace('spare, ', '')
      .replaceAll('{ name, ', '{ name: way, ')
      .replaceAll('$name', '$way')
      .replaceAll('$Name', version === '7.1' ? '$Way' : '$way_pascal');
    expect(editor.text('a.ts')).toBe(renamed);
    expect([...(await editor.problems('a.ts')), ...(await editor.problems('b.ts'))]).toEqual([]);

    await editor.prepareMove('a.ts', 'deep/a.ts');
    expect(editor.text('a.ts')).toBe(renamed.replaceAll("'./", "'../"));
  });
});
