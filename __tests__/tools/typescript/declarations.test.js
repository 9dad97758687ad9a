// The fixtures assert exact types, and must do so alike with the declaration files and with `idents tsc`.
const { idents } = require('../../cli/support');
const { filesOf, stockTsc, tsconfig, typedProject, VERSIONS } = require('./support');

const KINDS = {
  ...filesOf('__tests__/tools/typescript/fixtures/kinds'),
  'package.json': '{ "type": "module" }',
  'tsconfig.json': tsconfig({
    lib: ['es2022'],
    module: 'nodenext',
    jsx: 'react-jsx',
    checkJs: true,
    isolatedModules: true,
    noEmit: true,
  }),
  'misspelt.ts': "import { E9 } from './values.js';",
};

/** The examples that stock tsc cannot check, each with the form that it does not understand. */
const ONLY_EXPANDED = [
  'accessors.ts', // A pasted key.
  'actions.ts', // A repeated member of a union.
  'days.ts', // A pasted module path.
  'interpreter.ts', // A pasted member.
  'locales/index.ts', // A pasted module path.
  'pipe.ts', // Overloads in a template.
  'vectors.ts', // A pasted member.
];

describe.each(VERSIONS)('TypeScript %s', (_version, typescript) => {
  const onlyTheMisspelling = /^misspelt\.ts\(1,10\): error TS\d+: .*has no exported member.*'E9'.*\n$/;

  test('sees every kind of generated name, and no misspelt one', () => {
    const project = typedProject(typescript, KINDS, { '@types/react': '@types/react' });
    expect(idents(project, ['types'])).toMatchObject({ status: 0, stderr: '' });
    expect(stockTsc(project).stdout).toMatch(onlyTheMisspelling);
    expect(idents(project, ['tsc']).stdout).toMatch(onlyTheMisspelling);
  });

  test("passes the examples unexpanded, and the package's own declarations", () => {
    const files = {
      ...filesOf('examples', /^(?!icons|typed-library|vite-board)/),
      ...filesOf('__tests__/tools/typescript/fixtures/design'),
    };
    const project = typedProject(typescript, files, { yaml: 'yaml' });
    expect(idents(project, ['types'])).toMatchObject({ status: 0, stderr: '' });
    const { stdout, stderr } = stockTsc(project, ['--skipDefaultLibCheck']);
    // Each error starts a line with the name of its file.
    const failing = [...new Set(stdout.match(/^[^\s(]+/gm))];
    expect({ failing, stderr }).toEqual({ failing: ONLY_EXPANDED, stderr: '' });
  });
});
