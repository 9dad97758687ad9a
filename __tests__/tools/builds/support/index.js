// Real builds, each in a process of its own.
const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: pause } = require('node:timers/promises');
const { stripVTControlCharacters } = require('node:util');
const { ROOT } = require('../../../support/project');

const BUNDLERS = ['vite', 'rollup', 'rolldown', 'webpack', 'rspack', 'esbuild'];
const DRIVER = require.resolve('./bundlers.mjs');

/** A module that exports `UP = 0` and so on, for the names in the default export of `from`. */
const keysFrom = (from) => `
import { each } from 'idents.macro';
import names from '${from}';
export const $NAME$ = each(names, (name, index) => index);
`;

/** The same, for the names of the files in the folder `icons`. */
const KEYS_FROM_FOLDER = `
import { each, files } from 'idents.macro';
export const $NAME$ = each(files('./icons/*.txt').map(({ name }) => name), (name, index) => index);
`;

/** Prints the names that keys.js exports. */
const PRINT_KEYS = `import * as keys from './keys.js';\nconsole.log(Object.keys(keys).sort().join());\n`;

/** Runs Node in the project, expects it to succeed, and gives what it printed. */
function run(project, args, env) {
  const { status, stdout, stderr } = project.node(args, env);
  if (status !== 0) throw new Error(`node ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout.trim();
}

/** Replaces the project's link to this package with a copy, as an install would leave it. */
function installCopy(project) {
  const copy = project.path('node_modules/idents.macro');
  fs.rmSync(copy, { recursive: true });
  for (const part of ['package.json', 'dist'])
    fs.cpSync(`${ROOT}/${part}`, `${copy}/${part}`, { recursive: true });
  for (const name of Object.keys(require(`${ROOT}/package.json`).dependencies)) {
    fs.mkdirSync(path.dirname(`${copy}/node_modules/${name}`), { recursive: true });
    fs.symlinkSync(`${ROOT}/node_modules/${name}`, `${copy}/node_modules/${name}`, 'junction');
  }
}

/** Gives the project this package and those of some folders as files, since Turbopack follows no link out of its root. */
function installAll(project, folders) {
  const place = (from, to) => {
    fs.mkdirSync(to, { recursive: true });
    const canLink = fs.statSync(from).dev === fs.statSync(to).dev;
    for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
      const [source, target] = [from, to].map((each) => path.join(each, entry.name));
      // The first folder that has a package gives it.
      if (!entry.name.startsWith('@') && fs.existsSync(target)) continue;
      if (entry.isDirectory()) place(source, target);
      else if (entry.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(source), target);
      else if (canLink) fs.linkSync(source, target);
      else fs.copyFileSync(source, target);
    }
  };
  for (const folder of folders) place(path.join(folder, 'node_modules'), project.path('node_modules'));
  installCopy(project);
}

/** Keeps the hosts from reporting their use, or looking for updates. */
const QUIET = {
  ASTRO_DISABLE_UPDATE_CHECK: 'true',
  ASTRO_TELEMETRY_DISABLED: '1',
  DO_NOT_TRACK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
};

/** Runs any program in the project, and gives its status, and all that it printed. */
function execute(project, program, args, env = {}) {
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd: project.root,
    encoding: 'utf8',
    env: { ...process.env, ...QUIET, ...env },
    timeout: 280_000,
  });
  return { status, printed: stripVTControlCharacters(stdout + stderr).trim() };
}

/** Expects the program to succeed, and gives all that it printed. */
function succeed(project, program, args, env) {
  const { status, printed } = execute(project, program, args, env);
  if (status !== 0) throw new Error(`${args.join(' ')} failed:\n${printed}`);
  return printed;
}

/** Builds once, and gives `{ errors }`. */
function build(project, tool, options = {}, env = {}) {
  return JSON.parse(run(project, [DRIVER, tool, JSON.stringify(options)], env));
}

/** Builds once, and gives what the bundle prints. */
function buildAndRun(project, tool, options, env) {
  expect(build(project, tool, options, env).errors).toEqual([]);
  return run(project, ['out/main.js']);
}

const children = [];

afterEach(async () => {
  const running = children.splice(0).filter((child) => child.exitCode === null && child.signalCode === null);
  // Each leads a group, which holds the processes that it has started.
  for (const { pid } of running) process.kill(process.platform === 'win32' ? pid : -pid, 'SIGKILL');
  await Promise.all(running.map((child) => once(child, 'exit')));
});

/** Starts Node in the project, until the end of the test. The result gives all that it has printed so far. */
function start(project, args, env = {}, program = process.execPath) {
  const options = { cwd: project.root, env: { ...process.env, ...QUIET, ...env }, detached: true };
  const child = spawn(program, args, options);
  children.push(child);
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (printed += chunk));
  return () => stripVTControlCharacters(printed);
}

/** Starts a watcher. The result gives the errors of its latest build, or else what the bundle prints. */
function watch(project, tool) {
  // A watcher that is killed leaves its temporary files behind.
  const printed = start(project, [DRIVER, tool, '{ "watch": true }'], { TMPDIR: project.root });
  let seen;
  let state;
  return () => {
    if (seen === printed()) return state;
    seen = printed();
    const { errors } = JSON.parse(seen.match(/^\{.*\}$/gm)?.at(-1) ?? '{}');
    if (errors?.length === 0) state = project.node(['out/main.js']).stdout.trim();
    else state = errors?.map((error) => error.message).join() ?? seen;
    return state;
  };
}

/** Starts Vite's dev server. */
async function serve(project, root = '.') {
  const printed = start(project, [require.resolve('./dev-server.mjs'), root]);
  await eventually(() => expect(printed()).toMatch(/serving \S+\n/));
  const [, url] = /serving (\S+)/.exec(printed());
  const get = async (path) => (await fetch(new URL(path, url))).text();
  return { url, printed, get };
}

/** Polls until the check passes. Calls `again` now and then, if it is given. */
async function eventually(check, again) {
  const deadline = Date.now() + 60_000;
  for (let round = 1; ; round++) {
    try {
      return await check();
    } catch (failure) {
      if (Date.now() > deadline) throw failure;
    }
    await pause(25);
    if (round % 60 === 0) again?.();
  }
}

/** Writes files, and waits for the effect. No watcher says when it is ready, so a lost change is made again. */
async function change(project, files, check) {
  project.write(files);
  await eventually(check, () => project.write(files));
}

module.exports = {
  BUNDLERS,
  KEYS_FROM_FOLDER,
  PRINT_KEYS,
  build,
  buildAndRun,
  change,
  eventually,
  execute,
  installAll,
  installCopy,
  keysFrom,
  run,
  serve,
  start,
  succeed,
  watch,
};
