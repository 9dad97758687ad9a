const { originalPositionFor, TraceMap } = require('@jridgewell/trace-mapping');
const { expand, isCurrent, MacroError } = require('idents.macro/api');
const { failure, run } = require('./support/engine');
const { createProject } = require('./support/project');

const KEYS = `import { each } from 'idents.macro';
import names from './names';
export const $NAME$ = each(names, (name) => '$name$'.length);`;

test('gives the code, its map, its warnings and what it read', () => {
  const project = createProject({ 'names.json': '["up", "down"]' });
  const filename = project.path('keys.js');
  const result = expand(KEYS, { filename });
  expect(run(result.code)).toEqual({ UP: 6, DOWN: 6 });
  expect(originalPositionFor(new TraceMap(result.map), { line: 2, column: 13 })).toMatchObject({
    source: filename,
    line: 3,
  });
  expect(result.warnings).toEqual([expect.objectContaining({ file: filename, line: 3, column: 46 })]);
  expect(result.dependencies).toContain(project.path('names.json'));
  expect(result.missingDependencies).toContain(project.path('names.js'));

  const snapshot = JSON.parse(JSON.stringify(result.snapshot));
  expect(isCurrent(snapshot)).toBe(true);
  project.write({ 'names.json': '["left"]' });
  expect(isCurrent(snapshot)).toBe(false);
});

test('throws a MacroError that says what it read, and checks its arguments', () => {
  const project = createProject({ 'names.json': '["up", "down"]' });
  const error = failure(() => expand(KEYS, { filename: project.path('keys.js'), maxExpansions: 1 }));
  expect(error).toBeInstanceOf(MacroError);
  expect(error.line).toBe(3);
  expect(error.dependencies).toContain(project.path('names.json'));
  expect(() => expand(KEYS)).toThrow("{ filename: 'a.ts' }");
  expect(() => expand(KEYS, { filename: 'a.js', maxDeep: 1 })).toThrow('Did you mean `maxDepth`?');
});

test('has named exports for an ES module', () => {
  const code = `import { expand, isCurrent, MacroError } from 'idents.macro/api';
    console.log(expand.name, isCurrent.name, MacroError.name);`;
  expect(createProject({ 'use.mjs': code }).node(['use.mjs']).stdout).toBe('expand isCurrent MacroError\n');
});

test.each([
  ['plain.js', `console.log('idents.macro');`],
  [
    'index.d.ts',
    `import { type CaseName, each } from 'idents.macro';\nexport const style: CaseName, all: typeof each;`,
  ],
  ['styles.d.css.ts', `import { each } from 'idents.macro';\nexport const all: typeof each;`],
  ['flow.js', `// @flow\nimport type { CaseName } from 'other';\nconst name: ?string = 'idents.macro';`],
])('leaves %s as it is', (filename, code) => {
  expect(expand(code, { filename })).toMatchObject({ code, map: null, dependencies: [], warnings: [] });
});

test.each(['// @flow\n', ''])(
  'keeps the types of Flow, and reads data from such a file, after %j',
  (pragma) => {
    const project = createProject({
      'names.js': `${pragma}export opaque type Name = string;
      const upper = <T: string>(name: T): string => name.toUpperCase();
      const names: $ReadOnlyArray<Name> = (['up'].map(upper): any);
      export default names;`,
    });
    const source = `${pragma}import { each } from 'idents.macro';
    import names, { type Name } from './names';
    export type Exact = {| +name: Name |};
    each.export(names, (name) => { function get$Name$(from: ?Exact): string { return name; } });`;
    const { code } = expand(source, { filename: project.path('keys.js') });
    expect(code).toContain('export type Exact = {| +name: Name |};');
    expect(code).toMatch(
      /import \{ type Name \}[^]*export function getUp\(from: \?Exact\): string \{\s*return 'UP';/,
    );
  },
);
