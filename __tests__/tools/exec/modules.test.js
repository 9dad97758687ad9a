// Module templates and build modules, through all three commands.
const fs = require('node:fs');
const { idents } = require('../../cli/support');
const { CLEAN, stockTsc, tsconfig } = require('../typescript/support');
const { contentsOf, exec, git, run, toolProject, trackedProject } = require('./support');

const TEMPLATE = `import { each } from 'idents.macro';
import { NAMES } from '../../model.ts';

const name = each(NAMES);

/** Gives $name$. */
export default function $name$(): string {
  // FAULT
  return name;
}
`;

const FILES = {
  'package.json': JSON.stringify({ main: 'src/index.ts', devDependencies: { 'idents.macro': '*' } }),
  'tsconfig.json': tsconfig({ noEmit: true, allowImportingTsExtensions: true }),
  'src/model.ts': `import { dependsOn } from 'idents.macro/build';

dependsOn('./*.txt');

export const NAMES = await Promise.resolve(['up', 'down']);
export type Name = string;
`,
  'src/fp/$name$/index.ts': TEMPLATE,
  'src/index.ts': `import { each } from 'idents.macro';
import { NAMES } from './model.ts';

const name = each(NAMES);
export { default as $name$ } from './fp/$name$/index.ts';
`,
};

test('exec shows a tool the modules, and leads its findings to the template', () => {
  const project = toolProject(FILES, ['typescript', 'eslint', 'typescript-eslint']);
  git(project, 'init', '-q');
  project.write({ 'knip.json': '{ "ignoreIssues": { "src/model.ts": ["types"] } }' });
  expect(exec(project, 'knip')).toEqual({ status: 0, output: '' });
  project.write({
    'src/fp/$name$/index.ts': TEMPLATE.replace('// FAULT', 'debugger;'),
    'eslint.config.mjs':
      "import ts from 'typescript-eslint';\nexport default [ts.configs.base, { files: ['**/*.ts'], rules: { 'no-debugger': 2 } }];",
  });
  expect(exec(project, 'oxlint', '--format', 'unix', 'src').output.match(/^src.*?:\d+:\d+/gm)).toEqual(
    Array(2).fill('src/fp/$name$/index.ts:8:3'),
  );
  expect(
    exec(project, 'node', 'node_modules/eslint/bin/eslint.js', 'src').output.match(/^\/.*|\d+:\d+/gm),
  ).toEqual(
    Array(2)
      .fill([project.path('src/fp/$name$/index.ts'), '8:3'])
      .flat(),
  );
  const list =
    "console.log(fs.readdirSync('src/fp', { recursive: true }).filter((name) => /[.]/.test(name)).sort().join('\\n'))";
  expect(exec(project, 'node', '-e', list).output).toBe('down/index.ts\nup/index.ts\n');
});

test('expand --out-dir writes the modules, and leaves out the template and the build module', () => {
  const project = toolProject({ ...FILES, 'src/types.ts': "export type { Name } from './model.ts';" });
  expect(idents(project, ['expand', 'src', '--out-dir', 'out'])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^src\/types\.ts: Warning: It imports src\/model\.ts, .*\n$/),
  });
  const written = contentsOf(project, 'out');
  expect(Object.keys(written)).toEqual([
    'out/fp/down/index.ts',
    'out/fp/up/index.ts',
    'out/index.ts',
    'out/types.ts',
  ]);
  expect(Object.values(written).join('')).not.toMatch(/idents|sourceMappingURL/);
  expect(run(project, "import { up } from './out'; console.log(up())")).toBe('up\n');
});

test('eject makes sources of the modules, and removes the template and the build module', () => {
  const project = trackedProject(FILES, { typescript: 'typescript7' });
  const before = contentsOf(project);
  expect(idents(project, ['eject', '--dry-run']).stdout).toContain('Would replace src/fp/up/index.ts');
  expect(contentsOf(project)).toEqual(before);

  expect(idents(project, ['eject'])).toMatchObject({ status: 0, stderr: '' });
  project.remove('node_modules/idents.macro');
  expect(Object.keys(contentsOf(project, 'src'))).toEqual([
    'src/fp/down/index.ts',
    'src/fp/up/index.ts',
    'src/index.ts',
  ]);
  expect(fs.readdirSync(project.path('src/fp'))).toEqual(['down', 'up']);
  expect(project.read('src/fp/up/index.ts')).toMatch(
    /^\/\*\* Gives up\. \*\/\nexport default function up\(\)[^]*\}\n$/,
  );
  expect(stockTsc(project)).toMatchObject(CLEAN);
  expect(run(project, "import { down } from './src'; console.log(down())")).toBe('down\n');
});

test('eject keeps a build module that is still imported, and says what git would not see', () => {
  const project = trackedProject({
    ...FILES,
    'src/fp/.gitignore': '/up\n/down\n',
    'model.test.ts': "import { NAMES } from './src/model.ts';",
  });
  expect(idents(project, ['eject']).stdout).toContain(
    'a .gitignore hides them:\n  src/fp/down/index.ts\n  src/fp/up/index.ts\n',
  );
  expect(project.read('src/model.ts')).toBe(
    FILES['src/model.ts'].slice(FILES['src/model.ts'].indexOf('export')),
  );
});
