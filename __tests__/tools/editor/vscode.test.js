// Vite's scaffold, `idents init` and the extension, in real VS Code. Each test goes on where the last one stopped.
const { idents } = require('../../cli/support');
const { scaffold } = require('../init/support');
const { soon } = require('./support');
const { VSCode } = require('./support/vscode');

const USER = `import { each } from 'idents.macro';

export interface User { name: string; age: number; city: string }
const field = each(['name', 'age']);

/** Reads the $field$ of a user. */
export function get$Field$(user: User) {
  return user.$field$;
}
`;

/** An empty list of problems proves nothing while the project loads, so one is planted. */
const ADA = `import { getAge } from './user.ts';
export const age: string = getAge({ name: 'Ada', age: 36, city: 'Rome' });
`;
const PLANTED = "Type 'number' is not assignable to type 'string'.";

const PLACEHOLDER_COLOUR = 'rgb(194, 24, 122)';

jest.setTimeout(300_000);

let code, window, page, keyboard;

beforeEach(async () => {
  const project = scaffold('react-ts');
  project.write({ 'src/user.ts': USER, 'src/ada.ts': ADA });
  expect(JSON.parse(project.read('node_modules/typescript/package.json')).version).toMatch(/^7\./);
  const [, vsix] = /code --install-extension (\S+)/.exec(idents(project, ['init']).stdout);
  code = new VSCode();
  code.install(project.path(vsix));
  await code.start();
  window = await code.open(project.root);
  ({ page, keyboard } = window);
});

afterEach(() => code?.stop());

const button = (name) => page.getByRole('button', { name });
const shows = (column, text) => soon(async () => expect(await window.text(column)).toContain(text));
const hasProblems = (...rows) => soon(async () => expect(await window.problems()).toEqual(rows));

const steps = [];
const step = (name, work) => steps.push([name, work]);

// A busy window can drop a key or a click. Each step starts where the last ended, so all are tried again, in a new one.
jest.retryTimes(2, { logErrorsBeforeRetry: true });

test('a new user, from the scaffold to a quick fix', async () => {
  for (const [name, work] of steps) {
    await work().catch((cause) => {
      throw new Error(`Failed at: ${name}`, { cause });
    });
  }
});

async function renameTo(name) {
  await window.pressFor('F2', '.rename-box input');
  await page.locator('.rename-box input').fill(name);
  await keyboard.press('Enter');
}

async function revert() {
  await window.run('File: Revert File');
  await shows(0, USER);
}

step('the extension is off in a workspace that is not trusted', async () => {
  await button("No, I don't trust").click();
  await window.edit('src/user.ts');
  await keyboard.press('F1');
  await page.locator('.quick-input-box input').fill('>Show the Expansion');
  await page.getByText('similar commands').waitFor();
  expect(String(await window.texts('.quick-input-list .monaco-list-row'))).not.toContain('Expansion');
  await keyboard.press('Escape');
  expect(await window.textsIn(PLACEHOLDER_COLOUR)).toEqual([]);
});

step('once it is trusted, there is no false error, and placeholders have their colour', async () => {
  await window.run('Manage Workspace Trust');
  await button(/^Trust/)
    .first()
    .click();
  await page.getByText('You trust this folder').waitFor();
  await button('Close Modal Editor').click();
  await window.run('Focus Problems');
  await window.edit('src/ada.ts');
  await window.edit('src/user.ts');
  await soon(async () =>
    expect(await window.textsIn(PLACEHOLDER_COLOUR)).toEqual(['$field$', '$Field$', '$field$']),
  );
  await hasProblems(PLANTED);
});

step('a hover shows the first copy', async () => {
  expect(await window.hover('get$Fi|eld$')).toMatch(/2 names: getName, getAge\.[^]*return user\.name;/);
});

step('the expansion follows the cursor and the typing, and is read-only', async () => {
  await button('Show the Expansion').click();
  await shows(1, 'export function getAge(');
  await window.goTo('user.$fi|eld$');
  await window.waitForMark('return user.name');

  await window.goTo("'age'|]");
  await keyboard.type(", 'city");
  await shows(1, 'export function getCity(');
  await keyboard.press('End');
  await keyboard.type(' +');
  await shows(1, '// The last good expansion. user.ts:');
  await revert();
  await shows(1, '// The expansion of user.ts');

  await keyboard.press('Control+2');
  await keyboard.type('x');
  await page.getByText('Cannot edit in read-only editor').first().waitFor();
  await keyboard.press('Control+1');
});

step('`$` opens the suggestions, also in a comment', async () => {
  await window.goTo('of a |user');
  await keyboard.type('$');
  await page.locator('.suggest-widget.visible .monaco-list-row', { hasText: /\$FIELD\$/ }).click();
  await shows(1, 'Reads the age of a AGE');
  await revert();
});

step('F2 on a placeholder renames its variable, and keeps each spelling', async () => {
  await window.goTo('get$Fi|eld$');
  await renameTo('key');
  await shows(0, USER.replaceAll('field', 'key').replace('Field', 'Key'));
  await keyboard.press('Control+z');
  await shows(0, USER);

  await window.goTo('const fi|eld');
  await renameTo('a$b');
  await page
    .locator('.notification-list-item-message', { hasText: 'cannot be written in a placeholder' })
    .waitFor();
  await shows(0, USER);
});

async function mend(title) {
  await soon(async () => expect(await window.problems()).toHaveLength(2));
  await window.pressFor('Control+.', '.action-widget .monaco-list-row.focused');
  await soon(async () =>
    expect(await window.texts('.action-widget .monaco-list-row')).toEqual(['Quick Fix', title]),
  );
  await keyboard.press('Enter');
  await hasProblems(PLANTED);
}

step('the remedy of a warning is a quick fix', async () => {
  await window.goTo('|  return user');
  await keyboard.insertText("console.log('$field$');");
  await window.goTo("('$fi|eld");
  await mend('Change to `${field}`');
  await shows(1, "console.log('age');");
  await revert();
});

step('so is a "did you mean"', async () => {
  await window.goTo('user.$fi|eld$');
  await keyboard.insertText('i');
  await keyboard.press('Escape');
  await mend('Change to field');
  await shows(0, USER);
});
