// All that follows an export asks one graph of modules, which the files of a build share.
const fs = require('node:fs');
const { ADAPTERS, failure } = require('../support/engine');
const { createProject } = require('../support/project');
const { runProgram } = require('../support/scenarios');

const expand = (text, filename) => ADAPTERS.text(text, { filename });
const logOf = (project, source) => {
  const entry = project.path('main.ts');
  return runProgram(entry, expand(source, entry), expand).log;
};

/** The ways from `thing.ts`, which exports `X`, to a file: the barrel's text, the import, and the name that it gives. */
const FORMS = [
  ['a named import', '', "import { X } from './thing.js';", 'X'],
  ['a namespace', '', "import * as all from './thing.js';", 'all.X'],
  ['export { … } from', "export { X as Y } from './thing.js';", "import { Y } from './barrel.js';", 'Y'],
  ['export *', "export * from './thing.js';", "import { X } from './barrel.js';", 'X'],
  ['export * as', "export * as ns from './thing.js';", "import { ns } from './barrel.js';", 'ns.X'],
  ['a default', "export { X as default } from './thing.js';", "import Y from './barrel.js';", 'Y'],
  [
    'a string name',
    "export { X as 'a b' } from './thing.js';",
    "import { 'a b' as Y } from './barrel.js';",
    'Y',
  ],
  [
    'an import that is exported',
    "import { X } from './thing.js'; export { X as Y };",
    "import { Y } from './barrel.js';",
    'Y',
  ],
  [
    'a namespace that is exported',
    "import * as ns from './thing.js'; export { ns };",
    "import * as all from './barrel.js';",
    'all.ns.X',
  ],
  [
    'export * in a circle',
    "export * from './barrel.js'; export * from './thing.js';",
    "import { X } from './barrel.js';",
    'X',
  ],
];

describe.each(FORMS)('through %s', (_form, barrel, statement, name) => {
  const projectWith = (thing) => createProject({ 'thing.ts': thing, 'barrel.ts': barrel });
  const head = `import { each, membersOf } from 'idents.macro';\n${statement}\n`;

  test('data', () => {
    const source = `${head}const key = each(${name}); log({ $key$: 1 });`;
    expect(logOf(projectWith("export const X = ['a', 'b'];"), source)).toEqual([[{ a: 1, b: 1 }]]);
  });

  test('a type', () => {
    const source = `${head}log(membersOf<${name}>());`;
    expect(logOf(projectWith("export type X = 'a' | 'b';"), source)).toEqual([[['a', 'b']]]);
  });

  test('a shared macro', () => {
    const thing =
      "import { defineMacro } from 'idents.macro'; export const X = defineMacro((key) => ({ $key$: 1 }));";
    expect(logOf(projectWith(thing), `${head}log(${name}('a'));`)).toEqual([[{ a: 1 }]]);
  });

  test('a function that changes a list', () => {
    const source = `${head}const LIST = ['a']; ${name}(LIST); const key = each(LIST); log({ $key$: 1 });`;
    const reader = projectWith('export const X = (list: string[]) => list.length;');
    expect(logOf(reader, source)).toEqual([[{ a: 1 }]]);
    const writer = projectWith("export const X = (list: string[]) => list.push('b');");
    expect(failure(() => logOf(writer, source)).reason).toMatch(/`LIST`.* chang/);
  });
});

const USER = "import { each } from 'idents.macro';\nimport { LIST } from './index.js';\n";
const KEYS = `${USER}const key = each(LIST); log({ $key$: 1 });`;

test('a list comes through a barrel of 300 modules that use it', () => {
  const names = Array.from({ length: 300 }, (_, index) => `user${index}`);
  const project = createProject({
    'list.ts': "export const LIST = ['a', 'b', 'c'] as const;",
    'index.ts': [...names, 'list'].map((name) => `export * from './${name}.js';`).join('\n'),
    ...Object.fromEntries(
      names.map((name) => [
        `${name}.ts`,
        `${USER}const key = each(LIST); export const ${name}$Key$ = () => key;`,
      ]),
    ),
  });
  const file = project.path('user7.ts');
  expect(expand(fs.readFileSync(file, 'utf8'), file)).toContain("export const user7C = () => 'c';");
});

test('what one file does to a list never reaches another', () => {
  const project = createProject({ 'index.ts': "export const LIST = ['b', 'a'];" });
  const before = logOf(project, KEYS);
  failure(() => logOf(project, `${USER}const key = each(LIST.splice(1)); log({ $key$: 1 });`));
  failure(() => logOf(project, `${USER}LIST.pop(); const key = each(LIST); log({ $key$: 1 });`));
  expect([before, logOf(project, KEYS)]).toEqual([[[{ b: 1, a: 1 }]], before]);
});

test('a shared list follows an edit of the same length, and a file that comes to hide it', () => {
  const project = createProject({
    'index.ts': "export * from './list';",
    'list/index.ts': "import { FIRST } from '../first.js'; export const LIST = [FIRST];",
    'first.ts': "export const FIRST = 'a';",
  });
  const nameInOutput = () => /\{ (\w+): 1 \}/.exec(expand(KEYS, project.path('main.ts')))[1];
  expect(nameInOutput()).toBe('a');
  fs.writeFileSync(project.path('first.ts'), "export const FIRST = 'b';");
  expect(nameInOutput()).toBe('b');
  fs.writeFileSync(project.path('list.ts'), "export const LIST = ['c'];");
  expect(nameInOutput()).toBe('c');
});
