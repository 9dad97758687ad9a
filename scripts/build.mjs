// Compiles the package to CommonJS, which babel-plugin-macros requires, and the case module to ESM too.
import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';

// The native compiler is many times faster. Two TypeScripts are installed, so `.bin/tsc` could be either.
const manifest = createRequire(import.meta.url).resolve('typescript7/package.json');
const tsc = path.join(path.dirname(manifest), 'bin/tsc');

process.chdir(`${import.meta.dirname}/..`);
rmSync('dist', { recursive: true, force: true });
for (const project of ['.', 'src/case']) {
  const { status } = spawnSync(process.execPath, [tsc, '-p', project], { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}
writeFileSync('dist/esm/package.json', '{ "type": "module", "sideEffects": false }\n');

// These start anew in every process, each only if it is needed. One file loads much faster than a hundred.
const BUNDLES = [
  'macros/index',
  'src/cli/index',
  'src/cli/expand',
  'src/cli/types',
  'src/typescript/tsc/substitute',
  'src/editor/lsp/index',
  'src/editor/engine-users',
];

for (const entry of BUNDLES) {
  await build({
    entryPoints: [`${entry}.ts`],
    outfile: `dist/${entry}.js`,
    external: ['*/package.json'],
    plugins: [{ name: 'keep-bundles-apart', setup: (hooks) => keepBundlesApart(hooks, entry) }],
    bundle: true,
    packages: 'external',
    platform: 'node',
    target: 'node20',
  });
}

function keepBundlesApart({ onResolve }, entry) {
  onResolve({ filter: /^\..*\.js$/ }, ({ resolveDir, path: specifier }) => {
    const other = BUNDLES.find((each) => path.resolve(`${each}.js`) === path.resolve(resolveDir, specifier));
    if (!other) return undefined;
    return { path: `./${path.posix.relative(path.posix.dirname(entry), other)}.js`, external: true };
  });
}
