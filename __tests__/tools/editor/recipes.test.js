// The recipes of docs/editors.md, as they stand there, in the real Neovim and Helix. Each starts in a subfolder.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { IDENTS } = require('../../cli/support');
const { ROOT } = require('../../support/project');
const { findProgram } = require('../installed-programs');
const { editorProject, soon } = require('./support');

const PAGE = fs.readFileSync(path.join(ROOT, 'docs/editors.md'), 'utf8');
const recipeIn = (language) => PAGE.split(`\`\`\`${language}\n`)[1].split('```')[0];

const USER = `import { each } from 'idents.macro';
export interface User { name: string; age: number }
each.export(['name', 'age'], (field) => {
  /** Reads the $field$. */
  function get$Field$(user: User): string {
    return user[field];
  }
});
`;

const ERROR = "Type 'number' is not assignable to type 'string'. (in item 'age' of each() on line 3)";

/** Gives the project, and the options of a process that has no settings but the project's. */
function prepare(typescript, files) {
  const project = editorProject(
    typescript,
    {
      'package.json': '{}',
      '.git/HEAD': '',
      'src/user.tsx': USER,
      'src/main.ts':
        "import { getAge } from './user';\nexport const age = getAge({ name: 'Ada', age: 36 });\n",
      'node_modules/.bin/idents': `#!/bin/sh\nexec node ${IDENTS} "$@"\n`,
      ...files,
    },
    { jsx: 'preserve' },
  );
  fs.chmodSync(project.path('node_modules/.bin/idents'), 0o755);
  const env = {
    PATH: path.join(__dirname, 'node_modules/.bin') + path.delimiter + process.env.PATH,
    HOME: project.path('node_modules/.home'),
    LANG: 'C.UTF-8',
    npm_config_offline: 'true',
    npm_config_update_notifier: 'false',
  };
  return { project, options: { cwd: project.path('src'), env, encoding: 'utf8', timeout: 110_000 } };
}

test('Neovim', () => {
  const { project, options } = prepare('typescript7', { 'init.lua': recipeIn('lua') });
  const script = path.join(__dirname, 'support/neovim.lua');
  execFileSync(findProgram('nvim'), ['--headless', '-n', '-u', '../init.lua', '-S', script], {
    ...options,
    stdio: 'ignore',
  });
  expect(JSON.parse(project.read('src/seen.json'))).toEqual({
    diagnostics: [`6:5 ${ERROR}`],
    hover: expect.stringContaining('2 names: `getName`, `getAge`.'),
    completions: expect.arrayContaining(['$field$', '$Field$', '$FIELD$']),
    colour: 'macro',
    expansion: 'export function getName(user: User) {',
    definition: 'function get$Key$(user: User) {',
    servers: 1,
    status: 0,
  });
  expect(project.read('src/user.tsx')).toBe(
    USER.replace('): string', ')').replaceAll('field', 'key').replace('Field', 'Key'),
  );
});

describe('Helix', () => {
  let tmux;
  afterEach(() => tmux('kill-server'));

  /** Helix needs a terminal. It gets one from a tmux server of its own. */
  async function openHelix(typescript, files) {
    const { project, options } = prepare(typescript, files);
    tmux = (...args) => execFileSync(findProgram('tmux'), ['-S', project.path('tmux'), ...args], options);
    tmux('new-session', '-d', '-x', '240', '-y', '40', findProgram('hx'), 'user.tsx');
    const screen = () => tmux('capture-pane', '-p');
    const shows = (text) => soon(() => expect(screen()).toContain(text));
    const press = (...keys) => tmux('send-keys', ...keys);
    await shows('● 1');
    press('6gg', 'gs');
    await shows(ERROR.slice(0, 40));
    press('5gg', 'fF', 'Space', 'k');
    await shows('Expands to 2 names');
    press('Escape');
    await soon(() => expect(screen()).not.toContain('Expands to'));
    return { project, screen, shows, press };
  }

  test('with TypeScript 7', async () => {
    const { project, shows, press } = await openHelix('typescript7', {
      '.helix/languages.toml': recipeIn('toml'),
    });
    press('Space', 'a');
    await shows('Show the expansion');
    press('Up', 'Enter');
    await shows('export function getAge(');

    press('C-w', 'h', ':3', 'Enter', 'tn', 'a', 'nick');
    await shows("'nickname'");
    press('Escape');
    await shows('NOR   user.tsx [+]');
    press('Space', 'a');
    await shows('Show the expansion');
    press('Up', 'Enter');
    await shows('export function getNickname(');
    expect(project.read('src/user.tsx')).toBe(USER);
  });

  test('with TypeScript 6, the plugin, and its usual server', async () => {
    const { screen, shows, press } = await openHelix('typescript', { 'tsconfig.json': recipeIn('json') });
    press(':open main.ts', 'Enter', 'fg');
    await shows('import { getAge }');
    press('gd');
    await shows('function get$Field$');
    expect(screen()).toMatch(/user\.tsx .* 5:/);
  });
});
