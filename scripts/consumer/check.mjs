// Run by check-package.sh, in a project that has installed the package with either Vite or Babel.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expand } from 'idents.macro/api';
import { toCase } from 'idents.macro/case';

const require = createRequire(import.meta.url);

async function viaVite() {
  const { build } = await import('vite');
  const { default: idents } = await import('idents.macro/vite');
  const lib = { entry: 'squares.js', formats: ['es'] };
  const [{ output }] = await build({ plugins: [idents()], logLevel: 'error', build: { lib, write: false } });
  return [output[0].code];
}

function viaBabel() {
  const { transformFileSync } = require('@babel/core');
  return ['macros', 'idents.macro/babel'].map(
    (plugin) => transformFileSync('squares.js', { plugins: [plugin] }).code,
  );
}

const outputs = existsSync('node_modules/vite') ? await viaVite() : viaBabel();
outputs.push(
  execFileSync(process.execPath, ['node_modules/.bin/idents', 'expand', 'squares.js'], { encoding: 'utf8' }),
);
outputs.push(expand(readFileSync('squares.js', 'utf8'), { filename: 'squares.js' }).code);
for (const code of outputs) {
  const { E4 } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  assert.deepEqual(E4, [4, 3]);
}

const script = `import('./squares.js').then(({ E4 }) => console.log(E4.join()))`;
const registered = ['--import', 'idents.macro/register', '--eval', script];
assert.equal(execFileSync(process.execPath, registered, { encoding: 'utf8' }), '4,3\n');

assert.equal(toCase('chessBoard', 'snake'), 'chess_board');
assert.equal(require('idents.macro/case').toCase('chessBoard', 'kebab'), 'chess-board');
for (const entry of [
  'vite',
  'rollup',
  'rolldown',
  'webpack',
  'rspack',
  'esbuild',
  'next',
  'loader',
  'bun',
  'metro',
]) {
  assert.equal((await import(`idents.macro/${entry}`)).default, require(`idents.macro/${entry}`));
}
console.log(`E4 is right on ${process.version}`);
