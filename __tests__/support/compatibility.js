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
 * Expands a file through an adapter, and runs it. Gives its `exports`, the lines that it `printed`, and in
 * `locals` the final values of the top-level variables that the setting of that name lists. `globals` and
 * `modules` supply the names and the imports that the file takes for granted.
 */
function runFile(adapter, filename, { globals, locals = [], modules } = {}) {
  const expanded = ADAPTERS[adapter](fs.readFileSync(filename, 'utf8'), { filename });
  const printed = [];
  const console = { log: (...values) => printed.push(format(...values)) };
  const { __locals, ...exports } = run(`${expanded}\nexport const __locals = { ${locals} };`, {
    filename,
    globals: { console, ...globals },
    modules,
  });
  return { exports, printed, locals: __locals };
}

module.exports = { ADAPTER_NAMES, COMMAND, runFile };
