const fs = require('node:fs');
const { Inputs } = require('../../dist/src/inputs/inputs');
const { dependenciesOf, isCurrent } = require('../../dist/src/inputs/snapshot');
const { resolveLimits } = require('../../dist/src/support/options');
const { expandText } = require('../../dist/src/text');
const { ADAPTERS, failure, run } = require('../support/engine');
const { createProject } = require('../support/project');
const { withImport } = require('../support/source');

/** Expands `source` as src/main.js, and runs it. */
function build(project, source, options) {
  const inputs = new Inputs();
  const file = { path: project.path('src/main.js'), text: withImport(source) };
  const { output, warnings } = expandText(file, { limits: resolveLimits(options), inputs });
  return { exports: run(output.code), warnings, snapshot: inputs.snapshot() };
}

const valueOf = (project, expression, options) =>
  build(project, `export default ${expression};`, options).exports.default;
const pathsOf = (project, glob, options) =>
  valueOf(project, `each(files(${JSON.stringify(glob)}), ({ path }) => path)`, options);
const emptyFiles = (names) => Object.fromEntries(names.map((name) => [name, '']));

describe('read', () => {
  const TEXT = 'größe\n€ 😀\n';
  test.each([
    ['UTF-8', TEXT],
    ['a byte-order mark', `\ufeff${TEXT}`],
    ['CRLF', TEXT.replaceAll('\n', '\r\n')],
    ['CR', TEXT.replaceAll('\n', '\r')],
    ['UTF-16 LE', Buffer.from(`\ufeff${TEXT.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['UTF-16 BE', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
    ['UTF-16 with no mark', Buffer.from(TEXT, 'utf16le')],
  ])('gives the same text for %s', (_title, bytes) => {
    expect(valueOf(createProject({ 'src/a b.txt': bytes }), `read('./a b.txt')`)).toBe(TEXT);
  });

  test('takes an empty file, a link, and either spelling of an accent', () => {
    const project = createProject({ 'src/empty': '', 'far/a.txt': 'far', 'src/cafe\u0301.txt': 'hot' });
    fs.symlinkSync(project.path('far/a.txt'), project.path('src/link.txt'));
    const all = `[read('empty'), read('./link.txt'), read('../far/a.txt'), read('./caf\u00e9.txt')]`;
    expect(valueOf(project, all)).toEqual(['', 'far', 'far', 'hot']);
  });

  test('starts from the file that holds the call, in each adapter', () => {
    const project = createProject({
      'data/names.js': withImport(`export const NAMES = read('./names.txt').trim().split('\\n');`),
      'data/names.txt': 'up\ndown\n',
    });
    const source = withImport(`
      import { NAMES } from './data/names.js';
      export const $NAME$ = each(NAMES, (name, index) => index);`);
    for (const adapter of Object.values(ADAPTERS)) {
      expect(run(adapter(source, { filename: project.path('main.js') }))).toEqual({ UP: 0, DOWN: 1 });
    }
  });
});

describe('files', () => {
  const TREE = ['a.svg', 'B.svg', 'a-b.svg', 'c.png', 'logo (2).svg', 'old/d.svg', 'old/deep/e.svg'];
  const NEVER = ['.hidden.svg', '.cache/f.svg', 'node_modules/g.svg', 'x.d.ts', 'x.idents.d.ts', 'y.d.mts'];
  let project;
  beforeAll(() => {
    const icons = [...TREE, ...NEVER].map((name) => `src/i/${name}`);
    project = createProject(emptyFiles([...icons, 'src/main.js', 'src/(app)/[id]/p.js', 'top.js']));
  });

  test.each([
    ['./i/*.svg', ['./i/B.svg', './i/a-b.svg', './i/a.svg', './i/logo (2).svg']],
    ['i/?.{png,svg}', ['./i/B.svg', './i/a.svg', './i/c.png']],
    ['./i/[!a-c].*', ['./i/B.svg']],
    ['./i/**', TREE.map((name) => `./i/${name}`).sort()],
    ['./*/*/*.svg', ['./i/old/d.svg']],
    ['./i/* (2).svg', ['./i/logo (2).svg']],
    ['./i/c.png', ['./i/c.png']],
    ['./(app)/\\[id\\]/*', ['./(app)/[id]/p.js']],
    ['../**/*.js', ['../top.js', './(app)/[id]/p.js']],
    [
      ['./i/a*', './i/a.svg'],
      ['./i/a-b.svg', './i/a.svg'],
    ],
    [['!i/a*', './i/**/*.svg', '!./i/old', '!**/logo*'], ['./i/B.svg']],
    [['./i/old/**', '!./i/*/deep/**'], ['./i/old/d.svg']],
    [['../**/*.js', '!**/top.js'], ['./(app)/[id]/p.js']],
    [['./i/old/**', '!**/de*'], ['./i/old/d.svg']],
    [['./i/old/**', '!./i/{old,new}/deep/'], ['./i/old/d.svg']],
    ['./(app)/[id]/*', ['./(app)/[id]/p.js']],
    ['./i/*(2).svg', ['./i/logo (2).svg']],
    ['./i/@(a|c).*', ['./i/a.svg', './i/c.png']],
    ['./i/.*', ['./i/.hidden.svg']],
    ['./i/{.cache,node_modules}/*', ['./i/.cache/f.svg', './i/node_modules/g.svg']],
    ['./i/*.d.ts', ['./i/x.d.ts']],
    ['{./i,..}/*.{png,js}', ['../top.js', './i/c.png']],
  ])('%j', (glob, expected) => {
    expect(pathsOf(project, glob)).toEqual(expected);
  });

  test.each([
    [['./i/**/*.svg', '!d.svg'], `leaves './i/old/d.svg' in. Write '!**/d.svg'`],
    [['./i/**/*.svg', '!deep'], `Write '!**/deep'`],
    ['./i/**.svg', 'where it enters no folder'],
    ['./i/*.{svg}', 'braces with no comma'],
    ['./i/*.{svg, png}', 'a space after a comma'],
  ])('%j does not do what it seems to, which is a warning', (glob, reason) => {
    const { warnings } = build(project, `export default files(${JSON.stringify(glob)}).length;`);
    expect(warnings).toMatchObject([{ line: 2, reason: expect.stringContaining(reason) }]);
  });

  test('gives the folder, and the path for an import', () => {
    const project = createProject(emptyFiles(['src/a/index.tsx', 'src/b/index.mts', 'src/c/index.jsx']));
    expect(valueOf(project, `each(files('./*/index.*'), (f) => [f.folder, f.importPath])`)).toEqual([
      ['a', './a/index.js'],
      ['b', './b/index.mjs'],
      ['c', './c/index.jsx'],
    ]);
  });

  test('gives plain data', () => {
    const project = createProject({ 'src/a.min.svg': '<a/>\r\n' });
    const path = './a.min.svg';
    const expected = [{ name: 'a.min', folder: 'src', path, importPath: path, text: '<a/>\n' }];
    expect(valueOf(project, `files('*.svg')`)).toEqual(expected);
    expect(valueOf(project, `each(files('*.svg'), (file) => file)`)).toEqual(expected);
    expect(valueOf(project, `each(files('*.svg').map((file) => ({ ...file })), (x) => x)`)).toEqual(expected);
  });

  test('a decomposed name matches, sorts and pastes as a composed one, and keeps its path', () => {
    const project = createProject({ 'src/e\u0301/e\u0301te\u0301.txt': 'hot', 'src/e\u0301/fin.txt': '' });
    const source = `export const $name$ = each(files('./\u00e9/???.txt'), ({ name, path, text }) => path + text);`;
    expect(build(project, source).exports['\u00e9t\u00e9']).toBe('./e\u0301/e\u0301te\u0301.txthot');
    expect(valueOf(project, `each(files('*/*'), ({ name }) => name)`)).toEqual(['fin', '\u00e9t\u00e9']);
  });

  test('follows links, but not in a circle or to nothing', () => {
    const project = createProject(emptyFiles(['src/i/a.svg', 'far/b.svg']));
    const links = { 'c.svg': 'far/b.svg', far: 'far', loop: 'src/i', 'broken.svg': 'nowhere' };
    for (const [name, to] of Object.entries(links))
      fs.symlinkSync(project.path(to), project.path(`src/i/${name}`));
    expect(pathsOf(project, './i/**/*.svg')).toEqual(['./i/a.svg', './i/c.svg', './i/far/b.svg']);
  });

  test('of 10,000 files, reads only the text that is used', () => {
    const project = createProject(emptyFiles(Array.from({ length: 10_000 }, (_, n) => `src/i/n${n}.svg`)));
    const { exports, snapshot } = build(
      project,
      `export const $name$ = each(files('./i/*.svg'), (file) => { const name = file.name; return name === 'n7' ? file.text : 0; });`,
    );
    expect(Object.keys(exports)).toHaveLength(10_000);
    expect(dependenciesOf(snapshot)).toMatchObject({
      files: [project.path('src/i/n7.svg')],
      folders: [project.path('src/i')],
    });
    project.write({ 'src/i/n8.svg': 'unused', 'src/i/notes.txt': '' });
    expect(isCurrent(snapshot)).toBe(true);
    project.write({ 'src/i/new.svg': '' });
    expect(isCurrent(snapshot)).toBe(false);
  });

  test.each([
    [`export default files('*.png').length;`, 1],
    [`export default files('*.png').map((file) => file.path);`, ['./dot.png']],
    [`const all = files('*.png'); export default each(all, ({ name }) => name);`, ['dot']],
    [`const out = []; for (const file of files('*.png')) out.push(file.name); export default out;`, ['dot']],
  ])('a binary file is not read for %s', (source, expected) => {
    const project = createProject({ 'src/dot.png': Buffer.from([0x89, 0, 0]) });
    const { exports, snapshot } = build(project, source);
    expect(exports.default).toEqual(expected);
    expect(dependenciesOf(snapshot).files).toEqual([]);
  });

  test('no match is a warning, which a comment silences', () => {
    const source = `export default files('./none/*.svg');`;
    const { exports, warnings } = build(project, source);
    expect(exports.default).toEqual([]);
    expect(warnings).toMatchObject([
      { line: 2, column: 22, reason: expect.stringContaining('./none/*.svg') },
    ]);
    expect(build(project, `// idents-ignore\n${source}`).warnings).toEqual([]);
  });
});

describe('a path that starts as an import does', () => {
  const paths = { '@/*': ['./src/*'], 'art/*': ['./own/*', './stock/*'], 'near/*': ['./own/*'] };
  const exports = { './*.svg': './dist/icon-*.svg', './notes': './notes.txt' };
  const NAMES = ['src/a/b.svg', 'src/near/c.svg', 'own/d.svg', 'stock/d.svg', 'stock/e.svg'];
  const INSTALLED = ['kit/dist/icon-up.svg', 'kit/notes.txt', 'kit/raw/f.svg', '@s/plain/g/h.svg'];
  let project;
  beforeAll(() => {
    const files = [...NAMES, ...INSTALLED.map((name) => `node_modules/${name}`)];
    project = createProject({
      ...Object.fromEntries(files.map((name) => [name, name])),
      'tsconfig.json': JSON.stringify({ compilerOptions: { paths } }),
      'package.json': JSON.stringify({ imports: { '#own/*': './own/*', '#kit/*': 'kit/*' } }),
      'node_modules/kit/package.json': JSON.stringify({ exports }),
    });
  });

  test.each([
    ['@/**/b.svg', { './a/b.svg': 'src/a/b.svg' }],
    [['@/**/*.svg', '!@/near'], { './a/b.svg': 'src/a/b.svg' }],
    ['art/*.svg', { '../own/d.svg': 'own/d.svg', '../stock/e.svg': 'stock/e.svg' }],
    ['near/*', { './near/c.svg': 'src/near/c.svg' }],
    ['#own/*', { '../own/d.svg': 'own/d.svg' }],
    ['kit/*.svg', { 'kit/up.svg': 'node_modules/kit/dist/icon-up.svg' }],
    ['#kit/u*.svg', { '#kit/up.svg': 'node_modules/kit/dist/icon-up.svg' }],
    ['kit/raw/*.svg', { 'kit/raw/f.svg': 'node_modules/kit/raw/f.svg' }],
    ['@s/plain/**', { '@s/plain/g/h.svg': 'node_modules/@s/plain/g/h.svg' }],
    [['@s/plain/**', '!@s/plain/g'], {}],
  ])('files(%j), and each path can be read', (glob, expected) => {
    const each = `each(files(${JSON.stringify(glob)}), ({ path, text }) => [path, text, read(path)])`;
    expect(valueOf(project, each)).toEqual(
      Object.entries(expected).map(([path, text]) => [path, text, text]),
    );
  });

  test('read() follows an alias and `exports`, and notices a folder that takes their place', () => {
    const { exports, snapshot } = build(project, `export default [read('art/e.svg'), read('kit/notes')];`);
    expect(exports.default).toEqual(['stock/e.svg', 'node_modules/kit/notes.txt']);
    project.write({ 'src/kit/other': '' });
    expect(isCurrent(snapshot)).toBe(false);
  });
});

describe("a package's macro", () => {
  const BODIES = {
    own: `[read('./own.txt'), files('./*.txt').length]`,
    passed: 'read(path)',
    outside: `read('../../src/notes.txt')`,
    listing: `files('../../src/*.txt').length`,
    linked: `read('./link')`,
    variable: `env('HOME', '')`,
  };
  let project;
  beforeAll(() => {
    const macros = Object.entries(BODIES).map(
      ([name, body]) => `export const ${name} = defineMacro((path) => ${body});`,
    );
    project = createProject({
      ...emptyFiles(['src/notes.txt', 'node_modules/kit/own.txt']),
      'node_modules/kit/package.json': JSON.stringify({
        name: 'kit',
        peerDependencies: { 'idents.macro': '*' },
      }),
      'node_modules/kit/index.js': withImport(macros.join('\n')),
    });
    fs.symlinkSync(project.path('src/notes.txt'), project.path('node_modules/kit/link'));
  });
  const warningsOf = (name, options) =>
    build(
      project,
      `import 'idents.macro'; import { ${name} } from 'kit';\nexport default ${name}('./notes.txt');`,
      options,
    ).warnings;

  test.each(['own', 'passed'])('may read a file: %s', (name) => expect(warningsOf(name)).toEqual([]));

  test.each(['outside', 'listing', 'linked', 'variable'])('is warned of unless it is trusted: %s', (name) => {
    expect(warningsOf(name)).toMatchObject([{ line: 2, reason: expect.stringContaining("trust: ['kit']") }]);
    expect(warningsOf(name, { trust: ['kit'] })).toEqual([]);
  });
});

describe('a located error', () => {
  let project;
  beforeAll(() => {
    project = createProject({
      'src/latin.txt': Buffer.from('café', 'latin1'),
      'src/icon.ico': Buffer.from([0, 0, 1, 0, 1, 0]),
      'src/utf32.txt': Buffer.from([0xff, 0xfe, 0, 0, 65, 0, 0, 0]),
      'src/big.csv': '',
    });
    fs.truncateSync(project.path('src/big.csv'), 16 * 2 ** 20 + 1);
  });

  test.each([
    [`read('./none.txt')`, `There is no file './none.txt'.`],
    [`read('../src')`, 'For a folder, use `files`.'],
    [`read('./latin.txt')`, `The file './latin.txt' is not text in UTF-8 or UTF-16. Save it as UTF-8.`],
    [`read('./utf32.txt')`, `'./utf32.txt' is not text`],
    [`read('./big.csv')`, `The file './big.csv' is larger than 16 MiB`],
    [`read('.\\\\latin.txt')`, 'would work only on Windows'],
    [`read(1)`, 'read() needs a path, not 1.'],
    [`each(files('*.ico'), ({ text }) => text)`, `The file './icon.ico' is not text`],
    [`each(files('*.ico'), (file) => file.text)`, `The file './icon.ico' is not text`],
    [`files('*')`, "More files than `maxExpansions` (3) match '*'."],
    [`files(['*', 2])`, 'files() needs a glob, or a list of globs, not 2.'],
    [`files('./icons/')`, `The glob './icons/' names no file.`],
    [`files('./*/../*.js')`, 'one glob for each folder'],
    [`files('./!(*.test).js')`, 'Write a list with an exclusion'],
    [`files('./*.js|*.ts')`, 'Write `{a,b}`.'],
    [`files('.\\\\icons\\\\*.svg')`, 'Write `/` between folders.'],
  ])('%s', (expression, reason) => {
    expect(failure(() => valueOf(project, expression, { maxExpansions: 3 }))).toMatchObject({
      name: 'MacroError',
      line: 2,
      reason: expect.stringContaining(reason),
    });
  });
});
