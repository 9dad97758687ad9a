const fs = require('node:fs');
const path = require('node:path');
const { stripVTControlCharacters } = require('node:util');
const { originalPositionFor, TraceMap } = require('@jridgewell/trace-mapping');
const { constants, eventually, idents, watching } = require('../../cli/support');
const { createProject, ROOT } = require('../../support/project');
const { CLEAN, filesOf, stockTsc, tsconfig, typedProject, VERSIONS: NEWER } = require('./support');

const installed = (name) => path.join(__dirname, '../exec/node_modules', name);
const VERSIONS = [...NEWER, ['7.0', installed('typescript70')]];

const GETTERS = `import { each } from 'idents.macro';
interface User { name: string; age: number }

each.export(['name', 'age'], (field) => {
  /** Reads the $field$. */
  function get$Field$(user: User): string {
    return user[field];
  }
});
export const after: number = 'text';
`;

const FROM_INPUTS = `import { each, env } from 'idents.macro';
import names from '../../data/names.json';
export const $NAME$ = each([...names, env('EXTRA', 'none')], (name) => name);
`;

/** Where the first `word` of an output came from. */
function originOf(word, text, map) {
  const lines = text.slice(0, text.indexOf(word)).split('\n');
  return originalPositionFor(new TraceMap(map), { line: lines.length, column: lines.at(-1).length });
}

const tsc = (project, args = [], env) => idents(project, ['tsc', ...args], env);

describe.each(VERSIONS)('idents tsc with TypeScript %s', (_version, typescript) => {
  test('points at the template and names the item, and emits maps that lead to the source', () => {
    const options = {
      outDir: 'out',
      rootDir: 'src',
      declaration: true,
      declarationMap: true,
      sourceMap: true,
    };
    const project = typedProject(typescript, { 'src/a.ts': GETTERS, 'tsconfig.json': tsconfig(options) });
    const { status, stdout } = tsc(project, ['--inlineSources']);
    expect(status).toBe(2);
    expect(stdout.split('\n')).toEqual([
      "src/a.ts(7,5): error TS2322: Type 'number' is not assignable to type 'string'. (in item 'age' of each() on line 4)",
      "src/a.ts(10,14): error TS2322: Type 'string' is not assignable to type 'number'.",
      '',
    ]);
    for (const file of ['out/a.js', 'out/a.d.ts']) {
      const [text, map] = [project.read(file), project.read(`${file}.map`)];
      expect(originOf('getAge', text, map)).toMatchObject({ source: '../src/a.ts', line: 6, column: 11 });
      expect(originOf('after', text, map)).toMatchObject({ line: 10, column: 13 });
    }
    expect(JSON.parse(project.read('out/a.js.map')).sourcesContent).toEqual([GETTERS]);
  });

  test('checks the code that only the build uses, and emits none of it', () => {
    const options = { outDir: 'out', declaration: true, noUnusedLocals: true, verbatimModuleSyntax: true };
    const source = `import { each, range } from 'idents.macro';
import { type User, FIRST } from './user';
/** Only the build reads this. */
const FIELDS: (keyof User)[] = [FIRST, 'nmae'];
const SIZES: (1 | 2)[] = range(1, 2), start = Date.now();
export const $FIELD$ = each(FIELDS, (field) => start + field.length);
export function sizes() {
  const MORE: number[] = ['three'];
  return [...each([...SIZES, ...MORE], (size) => size)];
}
// The end.
`;
    const project = typedProject(typescript, {
      'tsconfig.json': tsconfig(options),
      'user.ts': "export interface User { name: string; age: number }\nexport const FIRST = 'age';",
      'a.ts': source,
    });
    const places = tsc(project).stdout.match(/^.*?TS\d+/gm);
    expect(places.sort()).toEqual(['a.ts(4,40): error TS2322', 'a.ts(8,27): error TS2322']);

    project.write({ 'a.ts': source.replace('nmae', 'name').replace("'three'", '3') });
    expect(tsc(project)).toMatchObject(CLEAN);
    expect(project.read('out/a.js')).toBe(`const start = Date.now();
export const AGE = start + 3;
export const NAME = start + 4;
export function sizes() {
    return [1, 2, 3];
}
// The end.
`);
    expect(project.read('out/a.d.ts')).not.toMatch(/FIELDS|\$|import/);
  });

  test('emits none of the checks of JavaScript, and adds no file from outside the project', () => {
    const options = { outDir: 'out', rootDir: 'src', checkJs: true, declaration: true, sourceMap: true };
    const project = typedProject(typescript, {
      'tsconfig.json': tsconfig(options, { include: ['src'] }),
      'scripts/outside.js': "export const OUTSIDE = ['c'];",
      'src/inside.js': "export const INSIDE = ['b'];",
      'src/a.js': `import { each } from 'idents.macro';
import { OUTSIDE } from '../scripts/outside.js';
import { INSIDE } from './inside.js';
const NAMES = INSIDE.concat('a');
export function sizes() {
  /**
   * Only the build
   * reads this.
   */
  const SIZES = [1, 2];
  return each(SIZES.slice(1), (size) => size);
}
export const last = each([...NAMES, ...OUTSIDE.slice(0)], (name) => name);
// The end.
`,
    });
    expect(tsc(project)).toMatchObject(CLEAN);
    const text = project.read('out/a.js');
    expect(text).toBe(`export function sizes() {
    return [2];
}
export const last = ['b', 'a', 'c'];
// The end.
//# sourceMappingURL=a.js.map`);
    expect(originOf('last', text, project.read('out/a.js.map'))).toMatchObject({ line: 13, column: 13 });
    expect(project.read('out/a.d.ts')).not.toMatch(/NAMES|\$|import/);
    expect(project.exists('scripts/outside.d.ts')).toBe(false);
  });

  test('a comment that excuses an error excuses that one, and no other', () => {
    const project = typedProject(typescript, {
      'tsconfig.build.jsonc': tsconfig({ noEmit: true, experimentalDecorators: true }),
      'untyped.js': "export const LIST = ['a', 'b'];",
      'a.ts': `import { each } from 'idents.macro';
// @ts-expect-error
import { LIST } from './untyped.js';
export const wrong: string = 1;
each.export(LIST, (x) => {
  // @ts-ignore
  const $x$: { n: string } = { n: 1 };
  // @ts-expect-error
  function f$X$(): string { return 1; }
  // @ts-expect-error
  function g$X$(o: { n: string }, missing: Missing) {
    return o;
  }
});
declare const inject: any;
export @inject class Service {
  constructor(@inject name: string) {}
  // @ts-expect-error
  override run() {}
}
export const separator = '\u2028', late: string = 1;`,
    });
    const places = tsc(project, ['-p', 'tsconfig.build.jsonc']).stdout.match(/^.*?TS\d+/gm);
    expect(places).toEqual(['a.ts(4,14): error TS2322', 'a.ts(22,4): error TS2322']);
  });

  test('declarations keep the doc comments of decorated classes, parameter properties and spread keys', () => {
    const project = typedProject(typescript, {
      'tsconfig.json': tsconfig({ declaration: true, emitDeclarationOnly: true, outDir: 'out' }),
      'a.ts': `import { each } from 'idents.macro';
        declare const sealed: any;
        each.export(['a'], (x) => {
          /** Class $x$. */
          @sealed abstract class $X$ {
            constructor(
              /** Size of $x$. */
              public size: number,
            ) {}
          }
        });
        export const keys = { ...each(['a', 'b'], (x) => ({
          /** Key $x$. */
          $x$: 1,
        })) };`,
    });
    expect(tsc(project)).toMatchObject(CLEAN);
    const text = project.read('out/a.d.ts').replace(/\s+/g, ' ');
    expect(text).toContain(
      '/** Class a. */ export declare abstract class A { /** Size of a. */ size: number;',
    );
    expect(text).toContain('/** Key a. */ a: number; /** Key b. */ b: number;');
  });

  test('reports a build in its order, and places a wrong option of a project with references', () => {
    const references = [{ path: '../lib' }];
    const project = typedProject(typescript, {
      'lib/tsconfig.json': tsconfig({ composite: true }),
      'lib/a.ts': 'export const a: string = 1;',
      'app/tsconfig.json': tsconfig({}, { references }),
      'app/wrong.json': tsconfig({ declarationMap: true }, { references }),
      'app/b.ts': 'export const b: string = 1;',
    });
    for (const args of [
      ['-b', 'app'],
      ['-p', 'app/wrong.json', '--noEmit'],
    ]) {
      const { stdout } = tsc(project, args);
      expect(stdout).toMatch(/^(lib\/a.ts|app\/wrong.json)\(/);
      expect(stdout).toBe(stockTsc(project, args).stdout);
    }
  });

  test('-b rebuilds when only an imported file or a variable has changed', () => {
    const options = { composite: true, rootDir: 'src', outDir: 'out' };
    const project = typedProject(typescript, {
      'data/names.json': '["one"]',
      'lib/src/names.ts': FROM_INPUTS,
      'lib/tsconfig.json': tsconfig(options),
      'app/src/main.ts': "export { ONE } from '../../lib/src/names';",
      'app/tsconfig.json': tsconfig(options, { references: [{ path: '../lib' }] }),
    });
    expect(tsc(project, ['-b', 'app'])).toMatchObject(CLEAN);
    expect(tsc(project, ['-b', 'app'], { EXTRA: 'more' })).toMatchObject(CLEAN);
    expect(project.read('lib/out/names.js')).toContain('MORE');
    project.write({ 'data/names.json': '["two"]' });
    expect(tsc(project, ['-b', 'app'], { EXTRA: 'more' }).stdout).toMatch(
      /^app\/src\/main\.ts.*no exported member 'ONE'/,
    );
  });

  test('builds a library that a project without the macro can use', () => {
    const library = typedProject(typescript, filesOf('examples/typed-library/library'));
    idents(library, ['types']);
    expect(tsc(library, ['--skipLibCheck'])).toMatchObject(CLEAN);
    const [code, types] = [library.read('dist/index.js'), library.read('dist/index.d.ts')];
    expect(types).toContain('/** Makes a length. One mile is 1609.344 m. */\nexport declare function mile(');
    expect(code + types).not.toMatch(/idents|\$|each\./);

    const app = createProject(filesOf('examples/typed-library/app'), { typescript });
    app.remove('node_modules/idents.macro');
    app.write({
      'node_modules/units/package.json': library.read('package.json'),
      'node_modules/units/dist/index.js': code,
      'node_modules/units/dist/index.d.ts': types,
    });
    expect(stockTsc(app, ['--skipDefaultLibCheck'])).toMatchObject(CLEAN);
    expect(app.node(['dist/main.js']).stdout).toBe('A quarter of a mile is 440 yards\n');
  });
});

// 5.9 goes the same way through our code as 6 does.
describe.each(VERSIONS.slice(1))('idents tsc with TypeScript %s', (_version, typescript) => {
  test('shows the source under --pretty, and corrects an inline map with a source root', () => {
    const project = typedProject(typescript, { 'a.ts': GETTERS, 'tsconfig.json': tsconfig() });
    const { stdout } = tsc(project, ['--pretty', '--inlineSourceMap', '--sourceRoot', '/served']);
    const plain = stripVTControlCharacters(stdout);
    expect(plain).toContain(
      "a.ts:7:5 - error TS2322: Type 'number' is not assignable to type 'string'. (in item 'age'",
    );
    expect(plain).toContain('\n7     return user[field];\n      ~~~~~~\n');
    expect(plain).toContain("\n10 export const after: number = 'text';\n                ~~~~~\n");
    expect(plain).toContain('Found 2 errors in the same file, starting at: a.ts:7');
    const text = project.read('a.js');
    expect(originOf('getAge', text, Buffer.from(text.split('base64,')[1], 'base64').toString()).line).toBe(6);
  });

  test('reports a macro error alone, and keeps the last good output, also when incremental', () => {
    const project = typedProject(typescript, {
      'a.ts': constants("['up']"),
      'b.ts': "export { UP } from './a';",
      'tsconfig.json': tsconfig({ outDir: 'out', incremental: true, declaration: true, sourceMap: true }),
    });
    const outputs = () => ['js', 'js.map', 'd.ts'].map((extension) => project.read(`out/a.${extension}`));
    expect(tsc(project)).toMatchObject(CLEAN);
    expect(project.exists('out/tsconfig.tsbuildinfo')).toBe(true);
    const good = outputs();

    project.write({ 'a.ts': constants("['up', 'up']") });
    const { status, stdout } = tsc(project);
    expect(status).not.toBe(0);
    expect(stdout).toMatch(/^a\.ts\(2,14\): error TS0: MacroError: .*`UP`.*\n( {2}.*\n)*$/);
    expect(outputs()).toEqual(good);
  });
});

test.each([
  ['5.9', '-p'],
  ['6', '-b'],
  ['7.0', '-p'],
  ['7.0', '-b'],
  ['7.1', '-p'],
  ['7.1', '-b'],
])('with TypeScript %s, %s --watch follows inputs, through errors', async (version, flag) => {
  const project = typedProject(new Map(VERSIONS).get(version), {
    'data/names.json': '["one"]',
    'lib/src/names.ts': FROM_INPUTS,
    'lib/tsconfig.json': tsconfig({ rootDir: 'src', outDir: 'out' }),
  });
  const watcher = watching(project, ['tsc', flag, 'lib', '--watch', '--preserveWatchOutput']);
  const settles = (errors, file, text) =>
    eventually(() => {
      expect(watcher.output.trimEnd()).toMatch(
        new RegExp(`Found ${errors}\\. Watching for file changes\\.$`),
      );
      expect(project.read(`lib/out/${file}`)).toContain(text);
    });
  await settles('0 errors', 'names.js', 'ONE');
  project.write({ 'data/names.json': '["two"' });
  await settles('1 error', 'names.js', 'ONE');
  expect(watcher.output).toMatch(/MacroError: .*names\.json/);
  project.write({ 'data/names.json': '["two"]' });
  await settles('0 errors', 'names.js', 'TWO');
  project.write({ 'lib/src/new.ts': constants("['new']") });
  await settles('0 errors', 'new.js', 'NEW');
});

test('an expansion that is kept between runs gives way to an edit or a lower limit, and is still located', () => {
  const project = typedProject('typescript7', {
    'a.ts': GETTERS,
    'tsconfig.json': tsconfig({ noEmit: true }),
  });
  const { stdout } = idents(project, ['tsc']);
  expect(project.exists('node_modules/.cache/idents.macro')).toBe(true);
  expect(idents(project, ['tsc']).stdout).toBe(stdout);
  expect(idents(project, ['tsc', '--max-expansions', '1']).stdout).toContain('maxExpansions');
  project.write({ 'a.ts': GETTERS.replace('age: number', 'age: string').replace("'text'", '1') });
  expect(idents(project, ['tsc'])).toMatchObject(CLEAN);
});

test.each([
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le'), /^a\.ts\(7,5\): error TS2322/],
  [
    'a byte-order mark and CRLF',
    (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
    /^a\.ts\(7,5\): error TS2322/,
  ],
  ['a code page', (text) => Buffer.from(`${text}// é`, 'latin1'), /^a\.ts\(1,1\): .*Save it as UTF-8/],
])('a source with %s is located or refused', (_name, save, expected) => {
  const project = typedProject('typescript7', {
    'a.ts': save(GETTERS),
    'tsconfig.json': tsconfig({ noEmit: true }),
  });
  expect(idents(project, ['tsc']).stdout).toMatch(expected);
});

test('warnings are printed by each run of `idents tsc` and `idents types`, and fail neither', () => {
  const project = typedProject('typescript7', {
    'a.ts': constants("['up']").replace('=> name', () => "=> 'keys/$name$'"),
    'tsconfig.json': tsconfig({ noEmit: true }),
  });
  for (const command of ['tsc', 'tsc', 'types', 'types']) {
    const { status, stderr } = idents(project, [command]);
    expect(status).toBe(0);
    expect(stderr.match(/^a\.ts:2:\d+: Warning: `\$name\$`/gm)).toHaveLength(1);
  }
});

describe('a TypeScript newer than those that are tested', () => {
  /** A copy of 7.1 that calls itself 7.9, with a change to its API. */
  function projectWithNewer(change) {
    const project = createProject(
      { 'a.ts': constants("['up']"), 'tsconfig.json': tsconfig({ noEmit: true }) },
      { '@typescript': '@typescript' },
    );
    const edit = (file, how) => project.write({ [file]: how(project.read(file)) });
    fs.cpSync(path.join(ROOT, 'node_modules/typescript7'), project.path('node_modules/typescript'), {
      recursive: true,
    });
    edit('node_modules/typescript/package.json', (text) =>
      text.replace(/"version": ".*"/, '"version": "7.9.0"'),
    );
    edit('node_modules/typescript/dist/api/sync/api.js', change);
    return project;
  }

  test('is used if it still finds every error', () => {
    expect(tsc(projectWithNewer((text) => text))).toMatchObject(CLEAN);
  });

  test('is used if it is a later 6 that finds them', () => {
    const project = createProject({
      'a.ts': constants("['up']"),
      'tsconfig.json': tsconfig({ noEmit: true }),
    });
    project.write({
      'node_modules/typescript/package.json': '{ "version": "6.9.0", "main": "lib/typescript.js" }',
    });
    fs.symlinkSync(
      path.join(ROOT, 'node_modules/typescript/lib'),
      project.path('node_modules/typescript/lib'),
      'junction',
    );
    expect(tsc(project)).toMatchObject(CLEAN);
  });

  test('is refused if it ignores a field that we rely on', () => {
    const dropFlags = (text) =>
      text.replace('...buildOrchestratorOptions.overrideCompilerOptions,', 'compilerOptions: undefined,');
    expect(tsc(projectWithNewer(dropFlags))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^TypeScript 7\.9\.0 is newer .* missed an error/),
    });
  });
});

test('a source stays a module when the macros were its only import', () => {
  const source = "import { range } from 'idents.macro';\nconst digits = range(0, 9);";
  const files = { 'a.ts': source, 'b.ts': source, 'tsconfig.json': tsconfig({ noEmit: true }) };
  expect(idents(typedProject('typescript7', files), ['tsc'])).toMatchObject(CLEAN);
});

describe('with TypeScript 7, whose command line is ours', () => {
  const files = {
    'tsconfig.json': tsconfig({ outDir: 'out', rootDir: 'src' }, { include: ['src'] }),
    'src/a.ts': 'export const a: string = 1;\nexport function f(x: number) {}',
    'src/b.ts': "import { f } from './a';\nf();",
    'bad.json': '{ "compilerOptions": { "strikt": true } }',
  };

  test.each([
    '--pretty',
    '--noEmitOnError',
    '--noEmit --listFiles',
    '-b --noEmit',
    '-p bad.json --noEmit',
    '--ignoreConfig --lib es5 --noEmit src/b.ts',
    '--strikt',
  ])('%s does as stock tsc does', (line) => {
    const outcome = (run) => {
      const project = typedProject('typescript7', files);
      const { status, stdout } = run(project, line.split(' '));
      return { status, stdout: stdout.replaceAll(project.root, ''), emits: project.exists('out/a.js') };
    };
    expect(outcome((project, args) => idents(project, ['tsc', ...args]))).toEqual(outcome(stockTsc));
  });

  test.each([
    ['--explainFiles', '--explainFiles'],
    ['-b -v', '--verbose'],
  ])('%s is refused by name', (line, flag) => {
    const result = idents(typedProject('typescript7', files), ['tsc', ...line.split(' ')]);
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining(`cannot honour \`${flag}\``) });
  });
});

describe.each([
  ['4.9', 'typescript49'],
  ['5.0', 'typescript50'],
])('idents tsc with TypeScript %s, which has its command line only in a script', (_version, name) => {
  test('builds references, checks lists, and points errors and maps at the source', () => {
    const options = { module: 'es2020', moduleResolution: 'node', composite: true, outDir: 'out' };
    const project = typedProject(installed(name), {
      'lib/tsconfig.json': tsconfig({ ...options, sourceMap: true }),
      'lib/a.ts': GETTERS.replace('age: number', 'age: string').replace("'text'", '1'),
      'app/tsconfig.json': tsconfig(options, { references: [{ path: '../lib' }] }),
      'app/b.ts': `import { each, range } from 'idents.macro';
import { getAge } from '../lib/a';
const SIZES: number[] = [...range(1, 2), '3'];
export const n$size$: number = each(SIZES, (size) => Number(size) < 3 ? size : getAge({ name: '', age: '' }));`,
    });
    expect(
      tsc(project, ['-b', 'app'])
        .stdout.match(/^.*?TS\d+|\(in .*/gm)
        .sort(),
    ).toEqual([
      '(in code that only the build uses)',
      "(in item '3' of each() on line 4)",
      'app/b.ts(3,7): error TS2322',
      'app/b.ts(4,14): error TS2322',
    ]);
    const [text, map] = [project.read('lib/out/a.js'), project.read('lib/out/a.js.map')];
    expect(originOf('getAge', text, map)).toMatchObject({ source: '../a.ts', line: 6, column: 11 });
  });
});

test('with TypeScript 7.0, a declaration can name a package that only another one depends on', () => {
  const manifest = { name: 'app', version: '1.0.0' };
  const project = typedProject(installed('typescript70'), {
    'package.json': JSON.stringify(manifest),
    'tsconfig.json': tsconfig({ declaration: true, outDir: 'out' }),
    'node_modules/outer/index.d.ts': "export function make(): import('@scope/inner').Made;",
    'node_modules/@scope/inner/package.json': '{}',
    'node_modules/@scope/inner/index.d.ts': 'export interface Made {}',
    'a.ts': `import { make } from 'outer';
export { version } from './package.json';
export const made = make();`,
  });
  expect(tsc(project)).toMatchObject(CLEAN);
  expect(project.read('out/a.d.ts')).toContain('made: import("@scope/inner").Made;');
  expect(JSON.parse(project.read('out/package.json'))).toEqual(manifest);
});

test('a TypeScript before 4.9 gets one line', () => {
  const project = createProject({ 'node_modules/typescript/package.json': '{ "version": "4.8.4" }' });
  expect(tsc(project)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(
      /^`idents tsc` needs TypeScript 4\.9 or later, and the project has 4\.8\.4\..*\n$/,
    ),
  });
});
