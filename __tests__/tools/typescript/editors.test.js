const { idents } = require('../../cli/support');
const { languageServer, tsserver } = require('./editors');
const { CLEAN, stockTsc, tsconfig, typedProject, VERSIONS } = require('./support');

const FILES = {
  'tsconfig.json': tsconfig(),
  'squares.ts': `import { board, doc, each, range } from 'idents.macro';

/** The square $file$$rank$. */
export const $file$$rank$ = board(range('A', 'H'), range(1, 8), (file, rank, x, y) => y * 8 + x);

export class Game {
  /** The clock of $side$. */
  $side$Clock: number = each(['white', 'black'], (side) => side.length);
}
export const corner = H8;

doc('Has ', 8 * 8, ' squares.');
export function size() {}
`,
  'main.ts': `import { E4, Game, size } from './squares';
export const move = [E4, new Game().blackClock];
size();
export const next = D;
`,
};

/** The position of the first `word` that follows `after`. */
function find(file, after, word) {
  const lines = FILES[file].slice(0, FILES[file].indexOf(after + word) + after.length).split('\n');
  return { file, line: lines.length - 1, character: lines.at(-1).length };
}

test.each(VERSIONS)('the editor knows generated names with TypeScript %s', async (version, typescript) => {
  const project = typedProject(typescript, FILES);
  idents(project, ['types']);
  const editor = await (version === '7.1' ? languageServer : tsserver)(project, ['main.ts', 'squares.ts']);
  const template = find('squares.ts', 'const ', '$file$');

  const imported = find('main.ts', '[', 'E4');
  expect(await editor.hover(imported)).toMatch(/const E4: 28[^]*The square E4\./);
  expect(await editor.definition(imported)).toEqual(template);
  expect(await editor.completions(find('main.ts', '{ ', 'E4'))).toContain('B7');
  // Nothing imports D5 yet, so this is an offer to do so.
  expect(await editor.completions(find('main.ts', '= D', ';'))).toContain('D5');

  const member = find('main.ts', '.', 'blackClock');
  expect(await editor.hover(member)).toMatch(/blackClock: number[^]*The clock of black\./);
  expect(await editor.definition(member)).toEqual(find('squares.ts', '  ', '$side$Clock'));

  const documented = await editor.hover(find('main.ts', '];\n', 'size'));
  expect(documented).toContain(version === '7.1' ? 'size(): void' : 'Has 64 squares.');

  const own = find('squares.ts', '= ', 'H8');
  expect(await editor.hover(own)).toMatch(/const H8: 63[^]*The square H8\./);
  expect(await editor.definition(own)).toEqual(template);
  expect(await editor.completions(own)).toContain('H7');
  expect(await editor.hover(find('squares.ts', '=> ', 'side.length'))).toMatch(
    /side: ("white" \| "black"|"black" \| "white")/,
  );
});

describe.each(VERSIONS)('across project references, with TypeScript %s', (version, typescript) => {
  test.each([
    ['its output', { disableSourceOfProjectReferenceRedirect: true }, []],
    ['its declaration files', { skipLibCheck: true }, ['../lib/*.idents.d.ts']],
  ])('the editor and stock tsc can both read %s', async (_way, options, include) => {
    const project = typedProject(typescript, {
      'lib/tsconfig.json': tsconfig({ composite: true, outDir: 'out' }),
      'lib/squares.ts': FILES['squares.ts'],
      'app/tsconfig.json': tsconfig(
        { noEmit: true, skipLibCheck: false, ...options },
        { include: ['.', ...include], references: [{ path: '../lib' }] },
      ),
      'app/main.ts': "import { E4 } from '../lib/squares';\nE4;",
    });
    idents(project, ['types', '-p', 'app']);
    expect(idents(project, ['tsc', '-b', 'lib'])).toMatchObject(CLEAN);
    expect(stockTsc(project, ['-p', 'app'])).toMatchObject(CLEAN);
    const editor = await (version === '7.1' ? languageServer : tsserver)(project, ['app/main.ts']);
    expect(await editor.hover({ file: 'app/main.ts', line: 1, character: 0 })).toContain('const E4: 28');
  });
});
