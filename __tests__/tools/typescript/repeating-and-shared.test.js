// What TypeScript makes of repeating variables, and of macros that other files define.
const ts = require('typescript');
const { idents } = require('../../cli/support');
const programs = require('../../programs/repeating');
const { withImport } = require('../../support/source');
const { CLEAN, VERSIONS, stockTsc, tsconfig, typedProject } = require('./support');

const SAME = `
  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;`;

const SHARED = {
  'tsconfig.json': tsconfig({ noEmit: true }),
  'macros.ts': `
    import { defineMacro, each } from 'idents.macro';
    export const read = (record: Record<string, string>, key: string) => record[key];
    /**
     * Declares a getter for each field.
     * @param fields The keys to read.
     */
    export const getters = defineMacro((fields: string[]) => {
      each(fields, (field) => {
        /** Reads the $field$. */
        function get$Field$(record: Record<string, string>) {
          return read(record, field);
        }
      });
    });`,
  'node_modules/flag-macros/package.json': JSON.stringify({
    name: 'flag-macros',
    type: 'module',
    exports: './index.js',
    peerDependencies: { 'idents.macro': '*' },
  }),
  'node_modules/flag-macros/index.js': `
    import { defineMacro, each } from 'idents.macro';
    export const flags = defineMacro((...names) => {
      each(names, (name, index) => {
        const $NAME$ = 1 << index;
      });
    });`,
  'node_modules/flag-macros/index.d.ts': `
    export declare const flags: { (...names: string[]): void; export(...names: string[]): void };`,
  'user.ts': `
    import 'idents.macro';
    import { flags } from 'flag-macros';
    import { getters } from './macros.js';
    getters.export(['name']);
    flags.export('open', 'shut');`,
  'main.ts': `
    import { SHUT, getName } from './user.js';${SAME}
    export const checks: [Same<typeof SHUT, 2>, Same<ReturnType<typeof getName>, string>] = [true, true];`,
};

/** As in "main.ts(2) TS2345". */
const errorsIn = ({ stdout }) =>
  [...stdout.matchAll(/^(\S+)\((\d+),\d+\): error (\w+)/gm)].map(
    ([, file, line, code]) => `${file}(${line}) ${code}`,
  );

describe.each(VERSIONS)('TypeScript %s', (_version, typescript) => {
  test('the signature gives a repeating variable the union of its items', () => {
    const project = typedProject(typescript, {
      'tsconfig.json': tsconfig({ noEmit: true }),
      'main.ts': withImport(`${SAME}
        const field = each(['name', 'age']);
        const { code } = each([{ code: 1 }, { code: 2 }]);
        const key = each(membersOf<keyof { a: 1; b: 2 }>());
        export const checks: [Same<typeof field, 'name' | 'age'>, Same<typeof code, 1 | 2>, Same<typeof key, 'a' | 'b'>] =
          [true, true, true];`),
    });
    expect(stockTsc(project)).toMatchObject(CLEAN);
  });

  test('idents tsc checks what each typed form generates', () => {
    const typed = programs.filter(([, , , settings]) => settings?.lang === 'tsx');
    const fileOf = (title) => `${title.replace(/\W+/g, '-')}.ts`;
    const project = typedProject(typescript, {
      'tsconfig.json': tsconfig({ noEmit: true, lib: ['es2017'] }),
      ...Object.fromEntries(typed.map(([title, source]) => [fileOf(title), withImport(source)])),
      'main.ts': `
        import type { Row } from './a-type-from-text.js';
        import type { Nothing } from './an-empty-list.js';
        import { pipe } from './overloads.js';
        import type { Action, Led } from './unions-and-intersections.js';${SAME}
        const piped = pipe(1, (n) => n.toFixed(), (text) => text === '');
        export const checks: [
          Same<typeof piped, boolean>,
          Same<Row['ownerHistory'], (string | null)[]>,
          Same<Nothing, never>,
          Same<Extract<Action, { type: 'add' }>['payload'], { addId: number }>,
          Same<Led, { type: 'add' } | { type: 'remove' }>,
        ] = [true, true, true, true, true];`,
    });
    expect(idents(project, ['tsc'])).toMatchObject(CLEAN);
  });

  test.each(['ts', 'mts'])(
    'after idents types, stock tsc knows the names that a .%s barrel generates',
    (extension) => {
      const project = typedProject(typescript, {
        'tsconfig.json': tsconfig({ noEmit: true }),
        'de.ts': `export default 'Hallo' as const; export const size = 1; export type De = 'de';`,
        'fr.ts': `export default 'Salut' as const; export const size = 2; export type Fr = 'fr';`,
        [`barrel.${extension}`]: withImport(`
        const name = each(['de', 'fr']);
        // @ts-ignore
        export { default as $name$, type $Name$ } from './$name$.js';
        // @ts-ignore
        import hello$Name$, * as all$Name$ from './$name$.js';
        export const used = [helloDe, allFr.size] as const;`),
        'main.ts': `
        import { de, type Fr, used } from './barrel.${extension.replace('t', 'j')}';${SAME}
        export const checks: [Same<typeof de, 'Hallo'>, Same<Fr, 'fr'>, Same<typeof used, readonly ['Hallo', 2]>] =
          [true, true, true];
        export const greeting = de;`,
      });
      expect(idents(project, ['types']).status).toBe(0);
      expect(stockTsc(project)).toMatchObject(CLEAN);
    },
  );

  test('idents tsc knows what shared macros generate', () => {
    expect(idents(typedProject(typescript, SHARED), ['tsc'])).toMatchObject(CLEAN);
  });

  test('idents tsc reports a call from a file that does not import idents.macro', () => {
    const project = typedProject(typescript, {
      ...SHARED,
      'main.ts': `import { getters } from './macros.js';\ngetters(['a']);`,
    });
    const result = idents(project, ['tsc']);
    expect(errorsIn(result)).toEqual([expect.stringMatching(/^main\.ts\([12]\)/)]);
    expect(result.stdout).toMatch(/needs the line `import 'idents\.macro/);
  });

  test('after idents types, stock tsc knows the generated names and checks the arguments of a shared macro', () => {
    const project = typedProject(typescript, SHARED);
    expect(idents(project, ['types']).status).toBe(0);
    expect(project.read('user.idents.d.ts')).toContain('Reads the name.');
    expect(stockTsc(project)).toMatchObject(CLEAN);
    project.write({ 'user.ts': `${SHARED['user.ts']}\ngetters([1]);` });
    expect(errorsIn(stockTsc(project))).toEqual(['user.ts(7) TS2322']);
  });
});

test('the parameters of a shared macro reach its user with their types and JSDoc', () => {
  const project = typedProject('typescript', {
    ...SHARED,
    'user.ts': `${SHARED['user.ts']}\ngetters(['age']);`,
  });
  const file = project.path('user.ts');
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ({ module: ts.ModuleKind.Preserve, lib: ['lib.es2015.d.ts'], types: [] }),
    getScriptFileNames: () => [file],
    getScriptVersion: () => '1',
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(ts.sys.readFile(name) ?? ''),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  const info = service.getQuickInfoAtPosition(file, project.read('user.ts').lastIndexOf('getters'));
  expect(ts.displayPartsToString(info.displayParts)).toContain('fields: string[]');
  expect(ts.displayPartsToString(info.documentation)).toBe('Declares a getter for each field.');
  expect(info.tags.map(({ text }) => ts.displayPartsToString(text))).toEqual(['fields The keys to read.']);
});
