// Compiles the package to CommonJS, which babel-plugin-macros requires, and the case module to ESM too.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';

const require = createRequire(import.meta.url);

/** The modules that become one file, which loads much faster than so many. Each still runs only once it is required. */
const CORE =
  /^dist\/src\/(engine\.js$|(analyze|evaluate|expand|finalize|flow|inputs|syntax|template)\/|plugins\/babel\/(?!index))/;
const CORE_FILE = 'dist/src/core.js';

process.chdir(`${import.meta.dirname}/..`);
rmSync('dist', { recursive: true, force: true });
compile('.');
compile('src/case');
writeFileSync('dist/esm/package.json', '{ "type": "module", "sideEffects": false }\n');
await bundleCore();
removePrivateDeclarations();
removeEmptyFolders('dist');

function compile(project) {
  // The native compiler is many times faster. Two TypeScripts are installed, so `.bin/tsc` could be either.
  const tsc = path.join(path.dirname(require.resolve('typescript7/package.json')), 'bin/tsc');
  const { status } = spawnSync(process.execPath, [tsc, '-p', project], { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

/** A module of the core that others import leaves a line that leads to the bundle. */
async function bundleCore() {
  const scripts = builtFiles(/\.js$/);
  const imported = new Set(scripts.filter((file) => !CORE.test(file)).flatMap(importsOf));
  const modules = scripts.filter((file) => CORE.test(file));
  const nameOf = (file) => specifierOf(file, CORE_FILE);
  const keepOthersOut = ({ resolveDir, path: specifier }) => {
    const file = slashed(path.join('dist', path.relative('.', path.resolve(resolveDir, specifier))));
    return CORE.test(file) ? undefined : { path: nameOf(file), external: true };
  };
  const table = modules.map(nameOf).map((name) => `'${name}': () => require('${name}')`);
  await build({
    stdin: { contents: `module.exports = { ${table.join(',\n')} };`, resolveDir: path.resolve('src') },
    outfile: CORE_FILE,
    plugins: [{ name: 'core', setup: ({ onResolve }) => onResolve({ filter: /^\./ }, keepOthersOut) }],
    bundle: true,
    packages: 'external',
    platform: 'node',
    target: 'node20',
  });
  for (const file of modules) {
    const line = `module.exports = require('${specifierOf(CORE_FILE, file)}')['${nameOf(file)}']();\n`;
    if (imported.has(file)) writeFileSync(file, line);
    else rmSync(file);
  }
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
