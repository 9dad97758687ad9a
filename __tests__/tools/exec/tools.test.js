// Each tool gives no false finding on natural templates, and a real one at the line of the source.
const fs = require('node:fs');
const { tsconfig } = require('../typescript/support');
const { exec, git, toolProject } = require('./support');

const HOOKS = `import { each } from 'idents.macro';
import { useState } from './react.ts';
import { FLAGS } from './flags.ts';

const flag = each(FLAGS);

/** Whether $flag$ is on. */
export function use$Flag$(settings: Record<typeof flag, boolean>): boolean {
  const [on] = useState(settings.$flag$);
  // FAULT
  return on;
}
`;
const FAULT_LINE = 10;

const CALLER = `import 'idents.macro';
import { defineCounter } from './counter.ts';

defineCounter.export('click');
`;

const FILES = {
  'package.json': JSON.stringify({
    name: 'app',
    main: 'src/index.ts',
    devDependencies: { 'idents.macro': '*' },
  }),
  'tsconfig.json': tsconfig({ noEmit: true, allowImportingTsExtensions: true }, { include: ['src'] }),
  'src/index.ts':
    "export { useBeta, useDark, useWide } from './hooks.ts';\nexport { countClick } from './clicks.ts';\n",
  'src/react.ts': 'export const useState = <T>(value: T): [T] => [value];\n',
  'src/flags.ts': "export const FLAGS = ['dark', 'beta', 'wide'] as const;\n",
  'src/hooks.ts': HOOKS,
  'src/clicks.ts': CALLER,
  'src/counter.ts': `import { defineMacro } from 'idents.macro';

export const defineCounter = defineMacro((event: string) => {
  let count = 0;
  function count$Event$(): number {
    return ++count;
  }
});
`,
};

const projectWith = (files = {}, packages = []) =>
  toolProject({ ...FILES, ...files }, ['typescript', ...packages]);

const plant = (project, fault) => project.write({ 'src/hooks.ts': HOOKS.replace('// FAULT', fault) });

/** Each line of hooks.ts that the output names, once. */
const linesIn = (output) => [...new Set(output.match(/(?<=src\/hooks\.ts[:(])\d+/g))].map(Number);

test.each([
  [
    'oxlint',
    ['--react-plugin', '-D', 'correctness', '-D', 'react/rules-of-hooks', 'src'],
    'if (on) useState(1);',
  ],
  ['biome', ['lint', '--error-on-warnings', 'src'], 'debugger;'],
  ['deno', ['lint', 'src'], 'debugger;'],
  ['deno', ['check', 'src/index.ts'], 'on.length;'],
])('%s %j', (command, args, fault) => {
  const project = projectWith();
  expect(exec(project, command, ...args)).toMatchObject({ status: 0 });
  plant(project, fault);
  const { status, output } = exec(project, command, ...args);
  expect([status, linesIn(output)]).toEqual([1, [FAULT_LINE]]);
});

test('a code frame has the numbers of the source, and a format that cannot be mapped is named', () => {
  const project = projectWith();
  plant(project, 'debugger;');
  const frames = exec(project, 'oxlint', '--format', 'default', 'src').output.match(
    /\d+(?= [|│] +debugger)/g,
  );
  expect(frames).toEqual(['10', '10', '10']);
  expect(exec(project, 'oxlint', '--format', 'github', 'src').output.match(/,line=\d+/g)).toEqual(
    Array(3).fill(',line=10'),
  );
  expect(exec(project, 'oxlint', '--format', 'json', 'src').output).toMatch(
    /could not be mapped.*: src\/hooks\.ts\n$/,
  );
});

test('Deno runs the program, and its stack leads to the template', () => {
  const project = projectWith({
    'main.ts': "import { useWide } from './src/index.ts';\nconsole.log(useWide({ wide: true }));",
  });
  expect(exec(project, 'deno', 'run', 'main.ts')).toEqual({ status: 0, output: 'true\n' });
  plant(project, "if (on) throw new Error('on');");
  expect(exec(project, 'deno', 'run', 'main.ts').output).toContain(
    `at useWide (file://${project.path('src/hooks.ts')}:10:`,
  );
});

test('knip knows what only the build uses, and --fix spares the templates', () => {
  const project = projectWith();
  expect(exec(project, 'knip')).toEqual({ status: 0, output: '' });

  project.write({
    'src/index.ts': FILES['src/index.ts'].replace(', useWide', ''),
    'src/flags.ts': `${FILES['src/flags.ts']}export const SPARE = 1;\n`,
  });
  expect(exec(project, 'knip').output).toMatch(/useWide .*src\/hooks\.ts:8:17/);
  expect(exec(project, 'knip', '--fix').output).toContain('src/hooks.ts: This file has macros');
  expect(project.read('src/hooks.ts')).toBe(HOOKS);
  expect(project.read('src/flags.ts')).toBe(`${FILES['src/flags.ts']}const SPARE = 1;\n`);
  expect(project.read('package.json')).toContain('idents.macro');
});

test('typed ESLint', () => {
  const config = `import ts from 'typescript-eslint';
export default [...ts.configs.strictTypeChecked, { languageOptions: { parserOptions: { projectService: true } } }];`;
  const project = projectWith({ 'eslint.config.mjs': config }, ['eslint', 'typescript-eslint']);
  plant(project, 'Promise.resolve(on);');
  const { status, output } = exec(project, 'node', 'node_modules/eslint/bin/eslint.js', 'src');
  expect(status).toBe(1);
  expect(output.match(/^\/.*|\d+:\d+|\S+$(?<=@typescript.*)/gm)).toEqual([
    project.path('src/hooks.ts'),
    ...Array(3).fill(['10:3', '@typescript-eslint/no-floating-promises']).flat(),
  ]);
});

test('TypeDoc documents the generated names, and links to the template', () => {
  const project = projectWith();
  for (const line of ['init -q', 'remote add origin https://github.com/example/app', 'add src'])
    git(project, ...line.split(' '));
  const { status, output } = exec(
    project,
    'typedoc',
    'src/index.ts',
    '--gitRevision',
    'main',
    '--treatWarningsAsErrors',
  );
  expect({ status, output }).toMatchObject({ status: 0 });
  expect(fs.readdirSync(project.path('docs/functions'))).toEqual([
    'countClick.html',
    'useBeta.html',
    'useDark.html',
    'useWide.html',
  ]);
  const page = project.read('docs/functions/useWide.html');
  expect(page).toContain('Whether wide is on.');
  expect(page).toContain('/src/hooks.ts#L8">hooks.ts:8<');
});

test('vue-tsc', () => {
  const component = `<script setup lang="ts">
import { each } from 'idents.macro';
import { FLAGS } from './flags.ts';
import { useDark } from './hooks.ts';
const flag = each(FLAGS);
const $flag$Label: string = flag.toUpperCase();
</script>

<template>
  <p>{{ wideLabel.length }} {{ useDark({ dark: true }) }}</p>
</template>
`;
  const project = projectWith({ 'src/App.vue': component }, ['vue']);
  project.write({ 'src/Wrong.vue': component.replace('Label: string', 'Label: number') });
  const { output } = exec(project, 'vue-tsc');
  expect(output.match(/^\S+(?=: error)/gm)).toEqual([
    ...Array(3).fill('src/Wrong.vue(6,7)'),
    'src/Wrong.vue(10,19)',
  ]);
});

test('ts-jest', () => {
  const project = projectWith(
    {
      'tsconfig.json': tsconfig({ module: 'commonjs', rewriteRelativeImportExtensions: false }),
      'jest.config.js': "module.exports = { preset: 'ts-jest', cache: false };",
      'src/hooks.ts': HOOKS.replaceAll(".ts'", "'").replace('// FAULT', "if (!on) throw new Error('off');"),
      'src/hooks.test.ts': `import { useBeta, useWide } from './hooks';
declare function test(name: string, run: () => void): void;
test('on', () => void useBeta({ beta: true }));
test('off', () => void useWide({ wide: false }));`,
    },
    ['ts-jest'],
  );
  const { status, output } = exec(project, 'jest', '-i');
  expect(output).toContain('1 failed, 1 passed');
  expect([status, linesIn(output)]).toEqual([1, [FAULT_LINE]]);
  expect(output).toMatch(/> 10 \| +if \(!on\)/);
});
