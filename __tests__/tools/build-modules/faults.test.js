// Whatever a build module does, the host lives on, the error is at the use, and no process is left.
const { spawn } = require('node:child_process');
const fs = require('node:fs');
const { createProject } = require('../../support/project');
const { eventually } = require('../builds/support');
const { RUNTIMES, buildModule, expandAll, userOf, valueOf } = require('./support');

/** Line 2 of each module. It lists the module's process, and lets the module start another. */
const PRELUDE =
  `import { appendFileSync } from 'node:fs'; import { spawn } from 'node:child_process'; ` +
  `const list = (pid) => appendFileSync('pids', pid + '\\n'); list(process.pid); ` +
  `const startChild = () => list(spawn('sleep', ['100'], { stdio: 'ignore' }).pid);`;

/** The code from line 3 on, the error, and the expression that uses the module if that is not `model.value`. */
const FAULTS = {
  throws: [
    `enum E { a }\nthrow new RangeError('no rows');`,
    /threw RangeError: no rows\n +at throws\.ts:4\b/,
  ],
  throwsText: [`throw 'no rows';`, /threw 'no rows'/],
  rejects: [
    `await Promise.reject(new Error('down', { cause: new Error('refused') }));`,
    /threw Error: down\nCaused by Error: refused\n +at rejects\.ts:3\b/,
  ],
  rejectsUnheard: [`Promise.reject(new Error('lost')); export const value = 1;`, /threw Error: lost/],
  throwsInTimer: [
    `await new Promise(() => setTimeout(() => {\nthrow new Error('late'); }));`,
    /threw Error: late\n +at throwsInTimer\.ts:4\b/,
  ],
  neverSettles: [`await new Promise(() => {});`, /awaits a promise that never settles/],
  exits: [`startChild();\nprocess.exit(0);`, /called `process\.exit\(0\)`.*\n +at exits\.ts:4\b/],
  isKilled: [`startChild(); process.kill(process.pid, 'SIGKILL');`, /crashed \(SIGKILL\)/],
  hasNoSyntax: [`\nexport const value = ;`, /hasNoSyntax\.ts:4\b/],
  importsNothing: [
    `import './gone.js';`,
    /imports '\.\/gone\.js', but there is no file.*\n +at importsNothing\.ts:3\b/,
  ],
  importsNoName: [
    `import { reedFile } from 'node:fs'; reedFile();`,
    /imports `reedFile` from 'node:fs', which has no such export/,
  ],
  callThrows: [
    `export async function get() {\nthrow new TypeError('no key'); }`,
    /threw TypeError: no key\n +at callThrows\.ts:4\b/,
    'await model.get()',
  ],
  callExits: [`export const get = () => process.exit(3);`, /called `process\.exit\(3\)`/, 'model.get()'],
  givesNoData: [`export const value = [{ run() {} }];`, /value\[0\]\.run.* a function/],
};

const ENDLESS = {
  loops: [`startChild(); for (;;);`],
  waits: [`setInterval(() => {}, 50); await new Promise(() => {});`],
};

const HARMLESS = {
  prints: `console.log('logged'); process.stdout.write('written\\n');
    (await import('node:child_process')).execSync('echo echoed', { stdio: 'inherit' });
    export const value = 1;`,
  staysOpen: `startChild(); setInterval(() => {}, 50);
    (await import('node:net')).createServer().listen(0, '127.0.0.1');
    export const value = 1, keepsTheProcess = () => {};`,
  readsStdin: `export const value = 1 + (await import('node:fs')).readFileSync(0).length;`,
};

function projectOf(cases) {
  const project = createProject({ 'package.json': '{}', pids: '' });
  for (const [name, entry] of Object.entries(cases)) {
    const [code, , use] = [entry].flat();
    project.write({
      [`${name}.ts`]: buildModule(`${PRELUDE}\n${code}`),
      [`${name}.use.js`]: userOf(`./${name}.ts`, use),
    });
  }
  return project;
}

function expandEach(cases, settings) {
  const project = projectOf(cases);
  const names = Object.keys(cases);
  const files = names.map((name) => `${name}.use.js`);
  const { results, stderr } = expandAll(project, files, settings);
  return {
    project,
    stderr,
    ...Object.fromEntries(names.map((name, index) => [name, results[files[index]]])),
  };
}

const pidsOf = (project) => project.read('pids').split('\n').filter(Boolean).map(Number);

/** In a container, nothing may collect a process that has ended. */
function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

async function expectNoProcess(project) {
  expect(pidsOf(project)).not.toEqual([]);
  await eventually(() => expect(pidsOf(project).filter(isRunning)).toEqual([]));
}

const errorAtUse = (reason) => ({ name: 'MacroError', line: 3, reason: expect.stringMatching(reason) });

/** Those that depend on the runtime, and not only on our loader. */
const OF_RUNTIME = ['throws', 'rejectsUnheard', 'throwsInTimer', 'neverSettles', 'exits', 'isKilled'];

describe.each(RUNTIMES)('on %s', (title, runtime) => {
  const faults = Object.entries(FAULTS).filter(
    ([name]) => title === 'this Node' || OF_RUNTIME.includes(name),
  );

  test('a fault is an error at the use, and output and open handles are harmless', async () => {
    const results = expandEach({ ...Object.fromEntries(faults), ...HARMLESS }, { runtime: runtime() });
    expect(results).toMatchObject(
      Object.fromEntries(faults.map(([name, [, reason]]) => [name, errorAtUse(reason)])),
    );
    // A watcher has to learn when the fault is mended.
    expect(results.isKilled.dependencies).toContain(results.project.path('isKilled.ts'));
    expect(Object.keys(HARMLESS).map((name) => valueOf(results[name]))).toEqual([1, 1, 1]);
    expect(results.stderr).toContain('logged\nwritten\nechoed\n');
    await expectNoProcess(results.project);
  });

  test('a host that is killed takes the module and its children along', async () => {
    const project = projectOf(ENDLESS);
    project.write({ 'expand.cjs': fs.readFileSync(`${__dirname}/expand.cjs`) });
    const host = spawn(runtime(), ['expand.cjs', '{}', 'loops.use.js'], {
      cwd: project.root,
      stdio: 'ignore',
    });
    try {
      await eventually(() => expect(pidsOf(project).filter(isRunning)).toHaveLength(2));
    } finally {
      host.kill('SIGKILL');
    }
    await expectNoProcess(project);
  });

  if (/Node 2/.test(title)) return;

  test('an endless loop and an endless wait end after `buildTimeoutMs`', async () => {
    const results = expandEach(ENDLESS, { runtime: runtime(), options: { buildTimeoutMs: 3000 } });
    const late = errorAtUse(/did not finish within `buildTimeoutMs` \(3000 ms\)/);
    expect(results).toMatchObject({ loops: late, waits: late });
    if (title !== 'Bun') expect(results.loops.reason).toMatch(/at loops\.ts:3\b/);
    await expectNoProcess(results.project);
  });
});

test('a full heap ends only the module', async () => {
  const cases = { fills: `const all = []; for (;;) all.push(new Array(1e5).fill(0.5));`, ...HARMLESS };
  const results = expandEach(cases, { flags: ['--max-old-space-size=128'] });
  expect(results.fills).toMatchObject(errorAtUse(/crashed.*out of memory/));
  expect(valueOf(results.prints)).toBe(1);
  await expectNoProcess(results.project);
});

test('a cycle is an error that shows it', () => {
  const project = createProject({
    'model.js': buildModule(`import { value as other } from './use.js';\nexport const value = other;`),
    'use.js': userOf('./model.js'),
    'a.js': buildModule(`import { b } from './b.js';\nexport const value = b;`),
    'b.js': `import { value } from './a.js';\nexport const b = value;`,
    'a.use.js': userOf('./a.js'),
  });
  expect(expandAll(project, ['use.js', 'a.use.js']).results).toMatchObject({
    'use.js': errorAtUse(/cycle \(model\.js → model\.js\)[^]*at use\.js:3/),
    'a.use.js': errorAtUse(
      /cycle of imports: `value` of a\.js is used before it has a value.*\n +at b\.js:2/,
    ),
  });
});
