const { Inputs } = require('../../dist/src/inputs/inputs');
const { dependenciesOf } = require('../../dist/src/inputs/snapshot');
const { resolveLimits } = require('../../dist/src/support/options');
const { expandText } = require('../../dist/src/text');
const { ADAPTERS, failure, normalize } = require('../support/engine');
const { createProject } = require('../support/project');
const { withImport } = require('../support/source');

/** Expands `source` beside `files`, through every adapter. */
function expandAmong(files, source, name = 'main.ts') {
  const settings = { filename: createProject(files).path(name) };
  const text = ADAPTERS.text(withImport(source), settings);
  expect(normalize(ADAPTERS.macro(withImport(source), settings), settings)).toBe(normalize(text, settings));
  return text.trim();
}

const USE = `export default each(LIST, (x) => x);`;
const RESULT = `export default ['a', 'b'];`;
const LIST = `export const LIST = ['a', 'b'];`;
const JSON_LIST = '[\n  "a",\n  "b"\n]\n';

describe('a list comes from', () => {
  test.each([
    ['JSON', { 'l.json': JSON_LIST }, `import LIST from './l.json' with { type: 'json' };`],
    ['a key of JSON', { 'l.json': `{ "LIST": ${JSON_LIST} }` }, `import { LIST } from './l.json';`],
    ['required JSON', { 'l.json': JSON_LIST }, `const LIST = require('./l');`],
    ['JSON of a package', { 'node_modules/p/l.json': JSON_LIST }, `import LIST from 'p/l.json';`],
    [
      'a package that is JSON',
      { 'node_modules/p/package.json': '{ "main": "l.json" }', 'node_modules/p/l.json': JSON_LIST },
      `import LIST from 'p';`,
    ],
    ['a path with no extension', { 'l.ts': LIST }, `import { LIST } from './l';`],
    ['.js for .ts', { 'l.ts': LIST }, `import { LIST } from './l.js';`],
    ['.mjs for .mts', { 'l.mts': LIST }, `import { LIST } from './l.mjs';`],
    [
      'an index file',
      { 'l/index.jsx': `${LIST}\nexport const view = <p />;` },
      `import { LIST } from './l';`,
    ],
    ['a default export', { 'l.js': `export default ['a', 'b'];` }, `import LIST from './l.js';`],
    [
      'a namespace',
      { 'l.ts': `${LIST}\nexport const BAD = window.x;` },
      `import * as l from './l';\nconst { LIST } = l;`,
    ],
    [
      're-exports',
      {
        'l.ts': `export * from './other';\nexport * from './sub/m';`,
        'other.ts': `export * from './l';`,
        'sub/m.ts': `export { default as LIST } from './n';`,
        'sub/n.ts': `import * as all from './o';\nconst list = all.o.LIST;\nexport { list as default };`,
        'sub/o.ts': `export * as o from '../p';`,
        'p.ts': LIST,
      },
      `import { LIST } from './l';`,
    ],
    [
      'an enum and a function',
      {
        'l.ts': `export enum E { a = 'a', b = 'b' }\nexport default function keys<T extends {}>(o: T) { return Object.keys(o); }`,
      },
      `import keys, { E } from './l';\nconst LIST = keys(E);`,
    ],
    [
      'CommonJS',
      { 'l.cjs': `const LIST = ['a', 'b'];\nmodule.exports = { LIST, now: Date.now };` },
      `import { LIST } from './l.cjs';`,
    ],
    ['one CommonJS value', { 'l.js': `module.exports = ['a', 'b'];` }, `const LIST = require('./l');`],
    [
      'exports.name',
      { 'l.js': `exports.LIST = require('./l.json');`, 'l.json': JSON_LIST },
      `const { LIST } = require('./l.js');`,
    ],
    [
      'our helpers',
      { 'l.ts': withImport(`export const LIST = range('A', 'B').map((c) => toCase(c, 'lower'));`) },
      `import { LIST } from './l';`,
    ],
    [
      'generated names',
      {
        'l.ts': withImport(
          `export const $X$ = each(['a'], (x) => x);\nrename({ name: 'b' });\nexport const old = 'b';`,
        ),
      },
      `import * as l from './l';\nconst LIST = Object.values(l);`,
    ],
  ])('%s', (_title, files, imports) => {
    expect(expandAmong(files, `${imports}\n${USE}`)).toBe(RESULT);
  });

  const bigEndian = (text) => Buffer.from(text, 'utf16le').swap16();
  test.each([
    ['a byte-order mark', (text) => `\ufeff${text}`],
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['UTF-16 LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16 BE', (text) => bigEndian(`\ufeff${text}`)],
    ['UTF-16 with no mark', (text) => Buffer.from(text, 'utf16le')],
  ])('JSON with %s', (_title, save) => {
    const files = { 'l.json': save('[\n"größe"]') };
    expect(expandAmong(files, `import LIST from './l.json';\n${USE}`)).toBe(`export default ['größe'];`);
  });
});

test('effects never run, and keep their import', () => {
  const files = { 'l.ts': `${LIST}\nthrow new Error('ran');`, 'm.ts': `export * from './l';` };
  expect(expandAmong(files, `import { LIST } from './m';\n${USE}`)).toBe(`import './m';\n${RESULT}`);
});

test('an import keeps the names that the program still uses', () => {
  const files = { 'l.ts': `${LIST}\nexport const other = 1;` };
  expect(expandAmong(files, `import { LIST, other } from './l';\n${USE}\nother;`)).toBe(
    `import { other } from './l';\n${RESULT}\nother;`,
  );
});

test('code in an imported list is reached through the import', () => {
  const files = {
    'routes.tsx': `import Lazy from 'lazy';\nconst Home = () => <p />;\nconst options = {};
      export const ROUTES = [{ name: 'home', view: Home, options }, { name: 'lazy', view: Lazy, options: {} }];`,
  };
  const use = `each.export(ROUTES, ({ name, view, options }) => { const $name$ = [view, options]; });`;
  expect(expandAmong(files, `import { ROUTES } from './routes';\n${use}`)).toBe(
    `import { ROUTES } from './routes';
export const home = [ROUTES[0].view, ROUTES[0].options];
export const lazy = [ROUTES[1].view, ROUTES[1].options];`,
  );
});

test('an import that is only passed on need not be readable', () => {
  const imports = `import logo from './logo.svg';\nimport Missing from './missing';`;
  expect(
    expandAmong({ 'logo.svg': '<svg/>' }, `${imports}\nexport default each([logo, Missing], (x) => x);`),
  ).toBe(`${imports}\nexport default [logo, Missing];`);
});

describe('a located error names the other file', () => {
  test.each([
    ['a missing file', {}, /there is no file '\.\/l'/],
    [
      'a missing export',
      { 'l.ts': 'export const LISTS = [];' },
      /\.\/l\.ts does not export `LIST`\. Did you mean `LISTS`\?/,
    ],
    [
      'malformed JSON',
      { 'l.json': '{\n  "LIST": [1,]\n}' },
      /\.\/l\.json:2:14 has an error\. This is not valid JSON/,
    ],
    ['empty JSON', { 'l.json': '' }, /\.\/l\.json:1:1 has an error/],
    [
      'a legacy code page',
      { 'l.json': Buffer.from('{"LIST":["é"]}', 'latin1') },
      /\.\/l\.json cannot be read.*Save it as UTF-8/,
    ],
    ['a syntax error', { 'l.ts': '\nexport const = 1;' }, /\.\/l\.ts:2:14 has an error\. Syntax error/],
    [
      'a macro error',
      { 'l.ts': withImport('export const LIST = range(3, 1);') },
      /\.\/l\.ts:2:21 has an error\. This range/,
    ],
    ['a refusal', { 'l.ts': '\nexport const LIST = process.argv;' }, /`process`[^]*\.\/l\.ts:2:21/],
    ['a mutation', { 'l.ts': `${LIST}\nLIST.push('c');` }, /`LIST` is mutated on line 2[^]*\.\/l\.ts/],
    [
      'a cycle of constants',
      {
        'l.ts': `import { M } from './m';\nexport const LIST = [...M];`,
        'm.ts': `import { LIST } from './l';\nexport const M = [...LIST];`,
      },
      /depends on itself: `LIST` in \.\/l\.ts → .*`M` in \.\/m\.ts/,
    ],
    [
      'a cycle of re-exports',
      { 'l.ts': `export { LIST } from './m';`, 'm.ts': `export { LIST } from './l';` },
      /cycle through \.\/l\.ts/,
    ],
    [
      'a gensym',
      { 'l.ts': withImport('export const LIST = [...gensym()];') },
      /unique only in its own file[^]*\.\/l\.ts/,
    ],
  ])('%s', (_title, files, message) => {
    const error = failure(() => expandAmong(files, `import { LIST } from './l';\n${USE}`));
    expect(error).toMatchObject({ name: 'MacroError', reason: expect.stringMatching(message) });
    expect(error.file).toMatch(/main\.ts$/);
    expect([2, 3]).toContain(error.line);
  });
});

test('the inputs are known, also after a failure', () => {
  const project = createProject({ 'a.js': `export { LIST } from './b';`, 'b.json': '{' });
  const inputs = new Inputs();
  const text = withImport(`import { LIST } from './a.js';\nenv('IDENTS_TEST_UNSET', '');\n${USE}`);
  failure(() => expandText({ path: project.path('main.js'), text }, { limits: resolveLimits(), inputs }));
  const { files, missing } = dependenciesOf(inputs.snapshot());
  expect(files).toEqual([project.path('a.js'), project.path('b.json')]);
  expect(missing).toContain(project.path('b.ts'));
  expect(inputs.snapshot()).toContainEqual({ kind: 'variable', args: ['IDENTS_TEST_UNSET'], digest: '' });
});
