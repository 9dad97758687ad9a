// The recipes of "Libraries" in docs/builds.md, and the builds that they replace.
const { IDENTS } = require('../../cli/support');
const { createProject } = require('../../support/project');
const { execute, run, succeed } = require('../builds/support');
const { nodeOf } = require('../builds/support/node');

const SOURCES = {
  'package.json': '{ "name": "squares", "type": "module" }',
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      strict: true,
      module: 'preserve',
      target: 'es2022',
      declaration: true,
      rootDir: 'src',
      types: [],
      ignoreDeprecations: '6.0',
    },
    include: ['src'],
  }),
  'src/files.json': '["A"]',
  'src/index.ts': `export * from './squares';`,
  'src/squares.ts': `import { board, type CaseName } from 'idents.macro';
    import files from './files.json';
    /** The square $file$$rank$. */
    export const $file$$rank$: number = board(files, [1, 2], (file, rank, x, y) => y * 8 + x);
    export const style: CaseName = 'snake';`,
};

const TOOLS = {
  tsdown: {
    command: ['node_modules/tsdown/dist/run.mjs'],
    file: 'tsdown.config.js',
    head: `import idents from 'idents.macro/rolldown';`,
    naive: `{ entry: 'src/index.ts', plugins: [idents()], dts: true, fixedExtension: false }`,
    recipe: `[
      { entry: 'src/index.ts', plugins: [idents()], dts: false, fixedExtension: false },
      { entry: { index: 'types/index.d.ts' }, dts: { dtsInput: true }, fixedExtension: false },
    ]`,
  },
  tsup: {
    command: ['node_modules/tsup/dist/cli-default.js'],
    file: 'tsup.config.js',
    head: `import idents from 'idents.macro/esbuild';`,
    naive: `{ entry: ['src/index.ts'], format: 'esm', esbuildPlugins: [idents()], dts: true }`,
    recipe: `{ entry: ['src/index.ts'], format: 'esm', esbuildPlugins: [idents()], dts: { entry: { index: 'types/index.d.ts' } } }`,
  },
  'rollup-plugin-dts': {
    command: ['node_modules/rollup/dist/bin/rollup', '--config'],
    file: 'rollup.config.js',
    head: `import idents from 'idents.macro/rollup';
      import { transform } from 'esbuild';
      import { dts } from 'rollup-plugin-dts';
      const compile = { resolveId: (id) => (id === './squares' ? 'src/squares.ts' : null), transform: async (code) => (await transform(code, { loader: 'ts' })).code };
      const code = { input: 'src/index.ts', output: { file: 'dist/index.js' }, plugins: [idents(), compile] };
      const types = (input) => ({ input, output: { file: 'dist/index.d.ts' }, plugins: [idents(), dts()] });`,
    naive: `[code, types('src/index.ts')]`,
    recipe: `[code, types('types/index.d.ts')]`,
  },
};

const PACKAGES = ['tsdown', 'tsup', 'rollup', 'rollup-plugin-dts', 'esbuild', 'typescript'];

function library({ file, head }, config, files) {
  const links = Object.fromEntries(PACKAGES.map((name) => [name, name]));
  return createProject({ ...SOURCES, ...files, [file]: `${head}\nexport default ${config};` }, links);
}

/** Checks and runs a program that imports the square from the built library. */
function expectSquare(project, name) {
  const use = `import { ${name} } from './dist/index.js';\nconsole.log(${name}.toFixed(1));`;
  project.write({ 'use.js': `${use}\n// @ts-expect-error\n${name}.length;` });
  const flags = '--ignoreConfig --noEmit --checkJs --strict --module nodenext use.js'.split(' ');
  run(project, ['node_modules/typescript/bin/tsc', ...flags]);
  expect(run(project, ['use.js'])).toBe('8.0');
  expect(project.read('dist/index.d.ts')).toContain(`The square ${name}.`);
}

describe.each(Object.entries(TOOLS))('%s', (_name, tool) => {
  test('gets right declarations by the recipe', () => {
    const project = library(tool, tool.recipe);
    for (const file of ['A', 'B']) {
      project.write({ 'src/files.json': `["${file}"]` });
      run(project, [IDENTS, 'tsc', '--emitDeclarationOnly', '--outDir', 'types']);
      expect(succeed(project, nodeOf(24), tool.command)).not.toContain('were expanded');
      expectSquare(project, `${file}2`);
    }
  });

  test('fails where it would publish a placeholder', () => {
    const { status, printed } = execute(library(tool, tool.naive), nodeOf(24), tool.command);
    expect(printed).toMatch(/has the placeholder `\$file\$\$rank\$` of .*squares\.ts.*idents tsc/);
    expect(status).toBe(1);
  });
});

test.each(['tsdown', 'tsup'])('%s warns where its declarations lack a generated export', (name) => {
  const tool = TOOLS[name];
  const squares = `import { board } from 'idents.macro';\nboard.export(['A'], [1]);\nexport const size = 8;`;
  const project = library(tool, tool.naive, { 'src/squares.ts': squares });
  expect(succeed(project, nodeOf(24), tool.command)).toContain('No declaration file has `A1`');
});

test('tsdown needs no further step with isolatedDeclarations', () => {
  const tool = TOOLS.tsdown;
  const project = library(tool, tool.naive, {
    'tsconfig.json': SOURCES['tsconfig.json'].replace('"strict"', '"isolatedDeclarations":true,"strict"'),
  });
  succeed(project, nodeOf(24), tool.command);
  expectSquare(project, 'A2');
});
