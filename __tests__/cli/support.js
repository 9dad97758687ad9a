const { spawn } = require('node:child_process');
const path = require('node:path');
const { setTimeout: delay } = require('node:timers/promises');
const { ROOT } = require('../support/project');

const IDENTS = path.join(ROOT, 'dist/src/cli/index.js');
const children = [];

afterEach(() => {
  for (const child of children.splice(0)) child.kill();
});

/** Runs the command to its end. */
const idents = (project, args, env) => project.node([IDENTS, ...args], { FORCE_COLOR: undefined, ...env });

/** Starts Node for the length of the test. */
function start(project, args) {
  const child = spawn(process.execPath, args, {
    cwd: project.root,
    env: { ...process.env, FORCE_COLOR: undefined },
  });
  children.push(child);
  return child;
}

/** Starts a command that watches. `output` grows as it prints. */
function watching(project, args) {
  const child = start(project, [IDENTS, ...args]);
  const watcher = { output: '' };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (watcher.output += data));
  return watcher;
}

/** Repeats some assertions until they hold. */
async function eventually(assert) {
  const deadline = Date.now() + 60_000;
  for (;;) {
    try {
      return assert();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await delay(25);
    }
  }
}

/** A source that exports one constant for each name of a list. */
const constants = (list) =>
  `import { each } from 'idents.macro';\nexport const $NAME$ = each(${list}, (name) => name);\n`;

module.exports = { IDENTS, constants, eventually, idents, start, watching };
