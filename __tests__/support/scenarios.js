// Reads and runs the programs in __tests__/scenarios. The README there has the format.
const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const { transformSync } = require('esbuild');

const FOLDER = path.join(__dirname, '../scenarios');

/** What each macro means, as a plain function. That holds for programs with no placeholders. */
const PLAIN_MACROS = {
  each: (list, template) => [...list].map((item, index) => template(item, index)),
  board: (cols, rows, template) => cols.flatMap((col, x) => rows.map((row, y) => template(col, row, x, y))),
  paste: (...args) => args.pop()(...args),
  defineMacro: (template) => template,
  range: (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index),
  env: (_name, fallback) => fallback,
};

function parseScenario(text) {
  const [head, ...parts] = text.split(/^---- /m);
  const [, name, source] = /^(.*)\n([^]*)/.exec(head);
  const scenario = { name, source, files: {} };
  for (const part of parts) {
    const [, title, body] = /^(.*)\n?([^]*)/.exec(part);
    if (title.startsWith('file ')) scenario.files[title.slice(5)] = body;
    else scenario[title] = body.trim();
  }
  return { ...scenario, links: 'typescript' in scenario ? { typescript: 'typescript7' } : {} };
}

/** By topic. */
function readScenarios() {
  const files = fs.readdirSync(FOLDER).filter((file) => file.endsWith('.txt'));
  return files.map((file) => [
    path.basename(file, '.txt'),
    fs
      .readFileSync(path.join(FOLDER, file), 'utf8')
      .split(/^#### /m)
      .slice(1)
      .map(parseScenario),
  ]);
}

/** Functions compare as equal, and the key order of exports does not count. */
function summarize(value, depth = 0) {
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null || depth > 8) return value;
  if (Array.isArray(value)) return Array.from(value, (item) => summarize(item, depth + 1));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, summarize(item, depth + 1)]));
}

/**
 * Runs `code` as the file `entry`, and gives its exports and its log. The files that it imports are read from the
 * disk, and passed through `prepare`.
 */
function runProgram(entry, code, prepare = (text) => text) {
  const log = [];
  const globals = {
    log: (...values) => void log.push(summarize(values)),
    h: (t, p, ...c) => ({ t, p, c }),
  };
  const modules = new Map();
  const load = (file, text) => {
    if (modules.has(file)) return modules.get(file).exports;
    const module = { exports: {} };
    modules.set(file, module);
    const loader = path.extname(file).replace(/^\.[cm]?/, '');
    const source = text ?? fs.readFileSync(file, 'utf8');
    if (loader === 'json') return (module.exports = JSON.parse(source));
    const options = { loader, format: 'cjs', jsxFactory: 'h', jsxFragment: '"fragment"' };
    const compiled = file.endsWith('.cjs')
      ? source
      : transformSync(text ?? prepare(source, file), options).code;
    const require = (specifier) => {
      if (specifier === 'idents.macro') return PLAIN_MACROS;
      if (!specifier.startsWith('.')) return createRequire(file)(specifier);
      const target = path.resolve(path.dirname(file), specifier);
      return load([target.replace(/\.js$/, '.ts'), target, `${target}.js`].find(fs.existsSync));
    };
    const scope = { module, exports: module.exports, require, ...globals };
    const strictness = file.endsWith('.cjs') ? '' : "'use strict';";
    new Function(...Object.keys(scope), strictness + compiled)(...Object.values(scope));
    return module.exports;
  };
  return { exports: summarize(load(entry, code)), log };
}

module.exports = { readScenarios, runProgram };
