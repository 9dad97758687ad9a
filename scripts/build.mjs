// Compiles the package to CommonJS, which babel-plugin-macros requires, and the case module to ESM too.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';
import { buildExtension } from './build-extension.mjs';

const require = createRequire(import.meta.url);

/**
 * The modules that become one file each, which loads much faster than so many. A module belongs to the first that
 * matches. A build without macros must not load `core.js`, and Babel has no use for `files.js`.
 */
const BUNDLES = {
  'dist/src/core.js':
    /^dist\/src\/((engine|effects|modules|syntax)\/|inputs\/packages|plugins\/babel\/(?!index))/,
  'dist/src/base.js': /^dist\/src\/(support\/|inputs\/(?!build\/|types\/))/,
  'dist/src/files.js': /^dist\/src\/project\/(folders|sources|writer|modules\/(?!plan))/,
};
/** The tests of loading packages reach into the engine for this. */
const TESTED = 'dist/src/engine/evaluate/compilation.js';

process.chdir(`${import.meta.dirname}/..`);
rmSync('dist', { recursive: true, force: true });
compile('.');
compile('src/case');
writeFileSync('dist/esm/package.json', '{ "type": "module", "sideEffects": false }\n');
await buildExtension();
await bundleAll();
removePrivateDeclarations();
removeEmptyFolders('dist');

function compile(project) {
  // The native compiler is many times faster. Two TypeScripts are installed, so `.bin/tsc` could be either.
  const tsc = path.join(path.dirname(require.resolve('typescript7/package.json')), 'bin/tsc');
  const { status } = spawnSync(process.execPath, [tsc, '-p', project], { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

/** A bundled module that an unbundled one imports leaves a line that leads to its bundle. */
async function bundleAll() {
  const scripts = builtFiles(/\.js$/);
  const imported = new Set(scripts.filter((file) => !bundleOf(file)).flatMap(importsOf));
  const crossing = new Set(
    scripts.flatMap((file) => importsOf(file).filter((other) => bundleOf(other) !== bundleOf(file))),
  );
  for (const target of Object.keys(BUNDLES)) {
    const modules = scripts.filter((file) => bundleOf(file) === target);
    const entries = modules.filter((file) => crossing.has(file) || file === TESTED);
    writeFileSync(target, await bundle(target, entries));
    for (const file of modules) {
      if (imported.has(file)) writeFileSync(file, bridge(file, file));
      else rmSync(file);
    }
  }
}

/** The code of a bundle. It exports, each under its path, the modules that are imported from outside it. */
async function bundle(target, modules) {
  const bridges = ({ onResolve, onLoad }) => {
    // A module of another bundle, or of none, is reached through a bridge: one line, which requires it at run time.
    onResolve({ filter: /^\./ }, ({ namespace, resolveDir, path: specifier }) => {
      if (namespace === 'bridge') return { path: specifier, external: true };
      const file = slashed(path.join('dist', path.relative('.', path.resolve(resolveDir, specifier))));
      return bundleOf(file) === target ? undefined : { path: file, namespace: 'bridge' };
    });
    onLoad({ filter: /./, namespace: 'bridge' }, ({ path: file }) => ({ contents: bridge(file, target) }));
  };
  const names = modules.map((file) => specifierOf(file, target));
  const { outputFiles } = await build({
    stdin: {
      contents: names.map((name) => `export * as '${name}' from '${name}';`).join('\n'),
      resolveDir: path.resolve('src'),
    },
    plugins: [{ name: 'bridges', setup: bridges }],
    bundle: true,
    packages: 'external',
    platform: 'node',
    target: 'node20',
    write: false,
  });
  return outputFiles[0].text;
}

function bundleOf(file) {
  return Object.keys(BUNDLES).find((target) => BUNDLES[target].test(file));
}

/** The code of a module that lies where `importer` does, and has the exports of `file`. */
function bridge(file, importer) {
  const target = bundleOf(file);
  const code = `require('${specifierOf(target ?? file, importer)}')`;
  return `module.exports = ${target ? `${code}['${specifierOf(file, target)}']` : code};\n`;
}

/** Keeps the declaration files that an entry point leads to. */
function removePrivateDeclarations() {
  const declarationOf = (file) => file.replace(/\.(m?)js$/, '.d.$1ts');
  const entries = JSON.stringify(require('../package.json').exports).match(/dist\/[^"]*\.js/g);
  const reached = new Set(entries.map(declarationOf));
  for (const file of reached) for (const other of importsOf(file)) reached.add(declarationOf(other));
  for (const file of builtFiles(/\.d\.m?ts$/)) if (!reached.has(file)) rmSync(file);
}

function removeEmptyFolders(folder) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) removeEmptyFolders(path.join(folder, entry.name));
  }
  if (readdirSync(folder).length === 0) rmdirSync(folder);
}

function builtFiles(pattern) {
  const files = readdirSync('dist', { recursive: true }).map((file) => `dist/${slashed(file)}`);
  return files.filter((file) => pattern.test(file));
}

function importsOf(file) {
  const found = readFileSync(file, 'utf8').matchAll(/(?:from |import[ (]|require\()["'](\.[^"']*js)["']/g);
  return [...found].map(([, specifier]) => path.posix.join(path.posix.dirname(file), specifier));
}

function specifierOf(file, importer) {
  return path.posix.relative(path.posix.dirname(importer), file).replace(/^(?!\.)/, './');
}

function slashed(file) {
  return file.replaceAll(path.sep, '/');
}
