// `membersOf` with the project's own TypeScript, of each version.
const { inspect } = require('node:util');
const { Inputs } = require('../../../dist/src/inputs/inputs');
const { dependenciesOf, isCurrent } = require('../../../dist/src/inputs/snapshot');
const { resolveLimits } = require('../../../dist/src/support/options');
const { expandText } = require('../../../dist/src/text');
const { failure, run } = require('../../support/engine');
const { createProject } = require('../../support/project');
const { withImport } = require('../../support/source');
const { FILES, FINITE, IMPORTS, OPEN, UNPROVED } = require('./type-table');

const COMPILERS = { 5.9: 'typescript5', 6: 'typescript', '7.0': 'typescript70', 7.1: 'typescript7' };

/** Prints what each type gives, or its error. */
const ASK = `
  const { expand } = require('idents.macro/api');
  const { inspect } = require('node:util');
  const { imports, types } = require('./questions.json');
  const answers = types.map((type) => {
    const source = imports + "import { membersOf } from 'idents.macro'; answer = membersOf<" + type + '>();';
    try {
      return inspect(eval(/answer = [^]*/.exec(expand(source, { filename: require.resolve('./src/main.ts') }).code)[0]));
    } catch (error) {
      return error.reason ?? error.stack;
    }
  });
  console.log(JSON.stringify(answers));`;

describe.each(Object.entries(COMPILERS))('TypeScript %s', (_version, typescript) => {
  let project;
  beforeAll(() => {
    project = createProject(
      { ...FILES, 'ask.js': ASK, 'src/main.ts': 'export {};' },
      { typescript, zod: 'zod' },
    );
  });

  test('each type has the members of the table, in its order', () => {
    const types = [...FINITE, ...UNPROVED, ...OPEN].map(([type]) => type);
    project.write({ 'questions.json': JSON.stringify({ imports: IMPORTS, types }) });
    const { stdout, stderr } = project.node(['ask.js']);
    expect(stderr).toBe('');
    expect(Object.fromEntries(JSON.parse(stdout).map((answer, index) => [types[index], answer]))).toEqual(
      Object.fromEntries([
        ...[...FINITE, ...UNPROVED].map(([type, members]) => [type, inspect(members)]),
        ...OPEN.map(([type, reason]) => [type, expect.stringContaining(reason)]),
      ]),
    );
  });

  test('the compiler proves the table', () => {
    const unionOf = (members) => members.map((member) => inspect(member)).join(' | ') || 'never';
    const proofs = FINITE.map(([type, members]) => `proves<${type}, ${unionOf(members)}>(true);`);
    project.write({
      'src/generated.ts': 'export interface Row {}',
      'src/main.ts': `${IMPORTS}
        // A member of an enum is assignable to its value, but not the other way round.
        type Text<T> = T extends string | number | bigint | boolean | null | undefined ? \`\${T}\` : 'no literal';
        declare function proves<A, B>(same: [A, Text<B>] extends [B, Text<A>] ? true : false): void;
        ${proofs.join('\n')}
        // @ts-expect-error
        proves<'a' | 'b', 'a'>(true);
        // @ts-expect-error
        proves<'a', 'a' | 'b'>(true);`,
    });
    expect(project.node(['node_modules/typescript/bin/tsc'])).toMatchObject({ stdout: '', status: 0 });
  });
});

const CONFIG = JSON.stringify({
  compilerOptions: { strict: true, noEmit: true, module: 'preserve', lib: ['es2022'], types: [] },
  include: ['src'],
});

/** Expands `source` as a file of the project, and runs it. */
function build(project, source, file = 'src/main.ts') {
  const inputs = new Inputs();
  const text = withImport(source);
  if (!project.exists(file) || project.read(file) !== text) project.write({ [file]: text });
  const { output, warnings } = expandText(
    { path: project.path(file), text },
    { limits: resolveLimits(), inputs },
  );
  return { ...run(output.code, { lang: 'ts' }), warnings, snapshot: inputs.snapshot() };
}

/** A file that is read within moments of a change is taken to be changing still. */
const settled = () => new Promise((resolve) => setTimeout(resolve, 30));

describe.each([6, 7.1])('with TypeScript %s', (version) => {
  const projectOf = (files) =>
    createProject({ 'tsconfig.json': CONFIG, ...files }, { typescript: COMPILERS[version] });

  test('an answer follows what it depends on, and nothing else', async () => {
    const project = projectOf({
      'src/api.ts': `import type { Tone } from 'kit'; export interface Api { look: { tone: Tone | 'own' } }`,
      'src/other.ts': 'export const n = 1;',
      'node_modules/kit/index.d.ts': `export type Tone = keyof Tones; export interface Tones { calm: 1 }`,
    });
    const source = `import type { Api } from './api'; export const all = membersOf<Api['look']['tone']>();`;
    const ask = async () => {
      await settled();
      const { all, snapshot } = build(project, source);
      return { all: all.join(' '), snapshot };
    };
    const augmentation = (key) => `import 'kit'; declare module 'kit' { interface Tones { ${key}: 1 } }`;
    project.write({ 'src/main.ts': withImport(source) });
    let last = await ask();
    expect(last.all).toBe('calm own');
    project.write({ 'src/other.ts': 'export const n = 2;', 'src/notes.txt': '', 'src/main.idents.d.ts': '' });
    expect(isCurrent(last.snapshot)).toBe(true);

    for (const [files, all] of [
      [{ 'src/api.ts': project.read('src/api.ts').replace('own', 'ours') }, 'calm ours'],
      [
        { 'node_modules/kit/index.d.ts': `export type Tone = keyof Tones; export interface Tones { a: 1 }` },
        'a ours',
      ],
      [{ 'src/deep/new.ts': augmentation('b') }, 'a b ours'],
      [{ 'src/other.ts': augmentation('c') }, 'a b c ours'],
      [{ 'src/other.ts': `import '../far';`, 'far.ts': augmentation('d') }, 'a d b ours'],
      [{ 'tsconfig.json': CONFIG.replace('"src"', '"src/*.ts"') }, 'a d ours'],
    ]) {
      project.write(files);
      expect(isCurrent(last.snapshot)).toBe(false);
      last = await ask();
      expect(last.all).toBe(all);
    }
  });

  test('it sees generated types: of this file, of a list in a file, and of another question', () => {
    const project = projectOf({
      'src/units.txt': 'px em',
      'src/units.ts': withImport(`
        import type { Local } from './main';
        const unit = each(read('./units.txt').split(' '));
        export interface Lengths { $unit$: Local }`),
      'src/getters.ts': withImport(`
        import type { Lengths } from './units';
        const key = each(membersOf<keyof Lengths>());
        export const get$Key$ = (lengths: Lengths) => lengths[key];`),
    });
    const source = `
      const side = each(['top', 'left']);
      export interface Local { $side$: 1 }
      interface Models { top: { a: 1 }; left: { b: 1 } }
      export const own = membersOf<keyof Local>();
      export const getters = membersOf<keyof typeof import('./getters')>();
      export const $side$Keys = membersOf<Uppercase<keyof Models[typeof side]>>();
      export const inner = (() => { type Local = Uppercase<'x'>; return membersOf<Local>(); })();`;
    const first = build(project, source);
    expect(first).toMatchObject({ own: ['top', 'left'], getters: ['getPx', 'getEm'], warnings: [] });
    expect(first).toMatchObject({ topKeys: ['A'], leftKeys: ['B'], inner: ['X'] });
    project.write({ 'src/units.txt': 'rem' });
    expect(build(project, source).getters).toEqual(['getRem']);
  });
});

describe('with any TypeScript', () => {
  const projectOf = (files) =>
    createProject({ 'tsconfig.json': CONFIG, ...files }, { typescript: 'typescript7' });
  const EVENTS = { 'src/events.ts': 'export interface Events { open: 1 }' };
  const KEYS = `import type { Events } from './events'; export const all = membersOf<keyof Events>();`;
  const PLUGIN = (from) => `export {}; declare module '${from}' { interface Events { sync: 1 } }`;

  test('an interface that nothing augments does not start it, until something does', () => {
    const project = createProject({
      'tsconfig.json': CONFIG,
      'node_modules/typescript/package.json': '{ "version": "6.0.0" }',
      'node_modules/typescript/index.js': `throw new Error('started');`,
      'src/shims.d.ts': `declare module '*.svg';`,
      'src/other.ts': 'export {};',
      ...EVENTS,
    });
    const { all, snapshot } = build(project, KEYS);
    expect(all).toEqual(['open']);
    project.write({ 'src/other.ts': `import './events';` });
    expect(isCurrent(snapshot)).toBe(true);
    project.write({ 'src/other.ts': PLUGIN('./events') });
    expect(isCurrent(snapshot)).toBe(false);
    expect(failure(() => build(project, KEYS))).toMatchObject({
      line: 2,
      reason: expect.stringContaining('the type checker failed: started'),
    });
  });

  test.each([
    ['that only an import brings in', { 'src/a.ts': `import '../far';`, 'far.ts': PLUGIN('./src/events') }],
    ['in a hidden folder', { 'src/a.ts': `import './.b/c';`, 'src/.b/c.ts': PLUGIN('../events') }],
    [
      'in a project that a solution refers to',
      {
        'tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
        'tsconfig.app.json': CONFIG,
        'src/a.ts': PLUGIN('./events'),
      },
    ],
    [
      'that a macro makes',
      {
        'src/a.ts': withImport(
          `const key = each(['sync']); ${PLUGIN('./events').replace('sync', '$$key$$')}`,
        ),
      },
    ],
  ])('it finds an augmentation %s', (_title, files) => {
    expect(build(projectOf({ ...EVENTS, ...files }), KEYS).all).toEqual(['open', 'sync']);
  });

  test('with no tsconfig.json, the project is what the file imports', () => {
    const project = projectOf({ ...EVENTS, 'src/plugin.ts': PLUGIN('./events') });
    project.remove('tsconfig.json');
    expect(build(project, KEYS).all).toEqual(['open']);
    expect(build(project, `import type {} from './plugin'; ${KEYS}`).all).toEqual(['open', 'sync']);
  });

  test('the options of the project count', () => {
    const project = projectOf({ 'tsconfig.json': CONFIG.replace('"strict":true', '"strict":false') });
    expect(build(project, `export const all = membersOf<'a' | null>();`).all).toEqual(['a']);
  });

  test('a type that is made from the answer to its own file is refused', () => {
    const source = `
      const key = each(membersOf<Uppercase<'a'>>());
      interface Patch { $key$: 1 }
      export const all = membersOf<keyof Patch>();`;
    expect(failure(() => build(projectOf({}), source)).reason).toContain(
      'Use the list that they are made from.',
    );
  });

  test('a file that cannot be expanded is not passed over in silence', () => {
    const project = projectOf({
      'src/made.ts': withImport(`export const a = 1;\neach.export(gone, (n) => {});`),
    });
    expect(
      build(project, `export const all = membersOf<keyof typeof import('./made')>();`).warnings,
    ).toMatchObject([{ reason: expect.stringMatching(/made\.ts:3 generates: .*gone/) }]);
  });

  test('typed helpers for each event of an element', () => {
    const project = createProject(
      {
        'tsconfig.json': CONFIG.replace('"es2022"', '"es2022","dom"'),
        'src/use.ts': `
          import { onClick, onKeydown, onSwipe } from './main';
          onClick(document.body, (event) => event.clientX);
          onSwipe(document.body, (event) => event.detail.toFixed());
          // @ts-expect-error
          onKeydown(document.body, (event) => event.clientX);
          declare global { interface HTMLElementEventMap { swipe: CustomEvent<number> } }`,
      },
      { typescript: 'typescript' },
    );
    const { warnings, snapshot, ...helpers } = build(
      project,
      `const type = each(membersOf<keyof HTMLElementEventMap>());
      export function on$Type$(target: HTMLElement, listener: (event: HTMLElementEventMap[typeof type]) => void) {
        target.addEventListener(type, listener);
        return () => target.removeEventListener(type, listener);
      }`,
    );
    expect(warnings).toEqual([]);
    expect(dependenciesOf(snapshot).files).toContainEqual(expect.stringMatching(/lib\.dom\.d\.ts$/));
    expect(Object.keys(helpers).length).toBeGreaterThan(100);

    const [target, heard] = [new EventTarget(), []];
    const stop = helpers.onPointerdown(target, (event) => heard.push(event.type));
    for (const type of ['pointerdown', 'click']) target.dispatchEvent(new Event(type));
    stop();
    target.dispatchEvent(new Event('pointerdown'));
    expect(heard).toEqual(['pointerdown']);
    const command = 'node_modules/idents.macro/dist/src/cli/index.js';
    expect(project.node([command, 'tsc'])).toMatchObject({ stdout: '', stderr: '', status: 0 });
  });
});
