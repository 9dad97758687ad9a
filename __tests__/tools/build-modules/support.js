const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { nodeOf } = require('../builds/support/node');

const BUN = `${__dirname}/../runtimes/node_modules/.bin/bun`;

/** Each has a function that gives its program. */
const RUNTIMES = [
  ['this Node', () => process.execPath],
  ['Node 22', () => nodeOf(22)],
  ['Node 24', () => nodeOf(24)],
  ['Bun', () => BUN],
];

const buildModule = (code) => `import 'idents.macro/build';\n${code}\n`;

/** A file whose `value` is `expression`, in which `model` is a module. The expression is on line 3. */
const userOf = (specifier, expression = 'model.value') =>
  `import { inline } from 'idents.macro';\nimport * as model from '${specifier}';\nexport const value = inline(${expression});\n`;

/** Expands files in one process, which must end well and print nothing else. Gives what expand.cjs says of each. */
function expandAll(project, files, { runtime = process.execPath, flags = [], options = {}, env } = {}) {
  project.write({ 'expand.cjs': fs.readFileSync(`${__dirname}/expand.cjs`) });
  const { status, stdout, stderr } = spawnSync(
    runtime,
    [...flags, 'expand.cjs', JSON.stringify(options), ...files],
    {
      cwd: project.root,
      encoding: 'utf8',
      env: { ...process.env, DO_NOT_TRACK: '1', ...env },
      timeout: 110_000,
    },
  );
  if (status !== 0) throw new Error(`The host ended with ${status}:\n${stdout}${stderr}`);
  return { results: JSON.parse(stdout), stderr };
}

/** Runs the expansion of a file from `userOf`. */
function valueOf({ code, reason }) {
  if (reason) throw new Error(reason);
  return new Function(`${code.replace('export const', 'const')}\nreturn value;`)();
}

module.exports = { BUN, RUNTIMES, buildModule, expandAll, userOf, valueOf };
