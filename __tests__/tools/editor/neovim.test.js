// A real editor as the client of `idents lsp`. Neovim has to be on the PATH.
const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { IDENTS } = require('../../cli/support');
const { editorProject } = require('./support');

const USER = `import { each } from 'idents.macro';
export interface User { name: string; age: number }
each.export(['name', 'age'], (field) => {
  /** Reads the $field$. */
  function get$Field$(user: User): string {
    return user[field];
  }
});
`;

test('Neovim shows diagnostics and hovers, completes, renames, jumps, and stops the server', () => {
  const project = editorProject('typescript7', {
    'user.ts': USER,
    'main.ts': "import { getAge } from './user';\nexport const age = getAge({ name: 'Ada', age: 36 });\n",
  });
  const home = project.path('node_modules/.home');
  const { error } = spawnSync(
    'nvim',
    ['--headless', '--clean', '-n', '-S', path.join(__dirname, 'support/neovim.lua')],
    {
      cwd: project.root,
      env: { PATH: process.env.PATH, HOME: home, NODE: process.execPath, IDENTS },
      timeout: 110_000,
    },
  );
  expect(error).toBeUndefined();
  expect(JSON.parse(project.read('seen.json'))).toEqual({
    diagnostics: [
      "6:5 Type 'number' is not assignable to type 'string'. (in item 'age' of each() on line 3)",
    ],
    hover: expect.stringContaining('2 names: `getName`, `getAge`.'),
    completions: expect.arrayContaining(['$field$', '$Field$', '$FIELD$']),
    definition: 'user.ts function get$Key$(user: User) {',
    status: 0,
  });
  expect(project.read('user.ts')).toBe(
    USER.replace('): string', ')').replaceAll('field', 'key').replace('Field', 'Key'),
  );
});
