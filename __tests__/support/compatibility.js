// What the frozen tests of __tests__/compatibility need from the package's internals.
const fs = require('node:fs');
const path = require('node:path');
const { format } = require('node:util');
const { bin } = require('../../package.json');
const { ADAPTERS, run } = require('./engine');
const { ROOT } = require('./project');

const ADAPTER_NAMES = Object.keys(ADAPTERS);
const COMMAND = path.join(ROOT, bin.idents);

/**
 * Expands a file through an adapter, and runs it, with the files that it imports by their whole names. Gives its
 * `exports`, the lines that were `printed`, and in `locals` the final values of the top-level variables that the
 * setting of that name lists. `globals` and `modules` supply the names and the imports that the file takes for granted.
 */
function runFile(adapter, entry, { globals, locals = [], modules } = {}) {
  const printed = [];
  const console = { log: (...values) => printed.push(format(...values)) };
  const loaded = {};
  const load = (filename, ending = '') => {
    const source = fs.readFileSync(filename, 'utf8');
    const expanded = source.includes('idents.macro') ? ADAPTERS[adapter](source, { filename }) : source;
    const find = (_, name) => {
      if (modules?.[name] || !name.startsWith('.')) return modules?.[name];
      const file = path.resolve(path.dirname(filename), name);
      return (loaded[file] ??= file.endsWith('.json') ? require(file) : { __esModule: true, ...load(file) });
    };
    const settings = { filename, globals: { console, ...globals }, modules: new Proxy({}, { get: find }) };
    return run(expanded + ending, settings);
  };
  const { __locals, ...exports } = load(entry, `\nexport const __locals = { ${locals} };`);
  return { exports, printed, locals: __locals };
}

module.exports = { ADAPTER_NAMES, COMMAND, runFile };
