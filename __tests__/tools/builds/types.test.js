const fs = require('node:fs');
const { dirname } = require('node:path');
const { ROOT, createProject } = require('../../support/project');
const { run } = require('./support');

const USES = {
  vite: `import type { UserConfig } from 'vite';\nexport const config: UserConfig = { plugins: [idents({ types: true })] };`,
  rollup: `import type { RollupOptions } from 'rollup';\nexport const config: RollupOptions = { plugins: [idents()] };`,
  rolldown: `import type { InputOptions } from 'rolldown';\nexport const config: InputOptions = { plugins: [idents()] };`,
  esbuild: `import type { BuildOptions } from 'esbuild';\nexport const config: BuildOptions = { plugins: [idents()] };`,
  webpack: `import type { Configuration } from 'webpack';\nexport const config: Configuration = { plugins: [idents()] };`,
  rspack: `import type { Configuration } from '@rspack/core';\nexport const config: Configuration = { plugins: [idents()] };`,
  jest: `export const transformer = idents.createTransformer({ presets: [] });`,
};

test("each entry's type fits the configuration of its tool", () => {
  const files = Object.entries(USES).map(([tool, use]) => [
    `${tool}.mts`,
    `import idents from 'idents.macro/${tool}';\n${use}\n// @ts-expect-error\n${tool === 'jest' ? 'idents.createTransformer' : 'idents'}({ maxDepth: '1' });`,
  ]);
  // Our declaration files find these in the root, and a user has only one copy of each.
  const shared = ['vite', 'rollup', 'rolldown', 'esbuild', 'webpack', '@types/node'];
  const project = createProject(Object.fromEntries(files), {
    ...Object.fromEntries(shared.map((name) => [name, `${ROOT}/node_modules/${name}`])),
    '@rspack/core': '@rspack/core',
  });
  const flags = ['--strict', '--noEmit', '--skipLibCheck', '--module', 'nodenext', '--types', 'node'];
  const tsc = `${ROOT}/node_modules/typescript7/bin/tsc`;
  expect(run(project, [tsc, ...flags, ...files.map(([name]) => name)])).toBe('');
});

/** The packages that a declaration file imports, also by way of our other files. */
function packagesOf(file) {
  const specifiers = [...fs.readFileSync(file, 'utf8').matchAll(/(?:from |import\()['"](.*?)['"]/g)];
  return specifiers.flatMap(([, specifier]) =>
    specifier.startsWith('.')
      ? packagesOf(`${dirname(file)}/${specifier.replace(/js$/, 'd.ts')}`)
      : specifier,
  );
}

test.each(Object.keys(USES))('the types of the entry for %s need no other package', (tool) => {
  const packages = packagesOf(require.resolve(`idents.macro/${tool}`).replace(/js$/, 'd.ts'));
  expect(packages.filter((name) => name !== tool)).toEqual([]);
});
