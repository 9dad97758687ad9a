// Compiles the package to CommonJS, which babel-plugin-macros requires, and the case module to ESM too.
import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';

// Several TypeScripts are installed, so `.bin/tsc` could be any of them.
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');

process.chdir(`${import.meta.dirname}/..`);
rmSync('dist', { recursive: true, force: true });
for (const project of ['.', 'src/case']) {
  const { status } = spawnSync(process.execPath, [tsc, '-p', project], { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}
writeFileSync('dist/esm/package.json', '{ "type": "module", "sideEffects": false }\n');

// These two start anew in every process. One file loads much faster than a hundred.
buildSync({
  entryPoints: ['macros/index.ts', 'src/cli/index.ts'],
  outdir: 'dist',
  outbase: '.',
  external: ['*/package.json'],
  allowOverwrite: true,
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
});
