const fs = require('node:fs');
const { ROOT, createProject } = require('../../support/project');
const {
  KEYS_FROM_FOLDER,
  change,
  eventually,
  execute,
  keysFrom,
  start,
  succeed,
} = require('../builds/support');
const { nodeOf } = require('../builds/support/node');

const IMPORT = ['--import', 'idents.macro/register'];
const REQUIRE = ['--require', 'idents.macro/register'];

const FAILING = `import { each } from 'idents.macro';
each.export(['a', 'b', 'c'], (x) => {
  function $x$(n: number) {
    throw new Error(x);
  }
});
`;

const SOURCES = {
  'list.json': '["up"]',
  'keys.mjs': keysFrom('./list.json'),
  'codes.cjs': `const { each } = require('idents.macro');
    const names = require('./list.json');
    each.export([...names, 'end'], (name) => { const $name$Code = name.length; });`,
  'failing.mjs': FAILING.replace(': number', ''),
  'main.mjs': `import * as keys from './keys.mjs';
    import { endCode } from './codes.cjs';
    import { c } from './failing.mjs';
    try { c(); } catch ({ stack }) { console.log(Object.keys(keys).join(), endCode, /failing.\\w+:\\d+/.exec(stack)[0]); }`,
  'command.cjs': `\uFEFFconst { each } = require('idents.macro');
    each.export(['a'], (x) => { const $x$ = x; });
    console.log(a, require.main === module, __filename in require.cache);`,
  'main.cjs': `console.log(Object.keys(require('./codes.cjs')).join(), Object.keys(require('./again.mjs')).join());`,
  'again.mjs': `export * from './keys.mjs';`,
};

/** The import of `shout` looks unused, so a compiler of TypeScript that comes first removes it. */
const typeScript = (type) => ({
  'package.json': JSON.stringify({ type }),
  'list.json': '["up"]',
  'shout.ts': 'export const shout = (text: string) => text.toUpperCase();',
  'failing.ts': FAILING,
  'main.ts': `import { each, ident } from 'idents.macro';
    import names from './list.json';
    import { c } from './failing.ts';
    import { shout } from './shout.ts';
    const all: string[] = each(names, (name) => ident('sh', 'out')(name));
    try { c(1); } catch (error: any) { console.log(all.join(), /failing.\\w+:\\d+/.exec(error.stack)![0]); }`,
});

describe.each([20, 22, 24])('Node %i', (version) => {
  const node = (project, ...args) => succeed(project, nodeOf(version), args.flat());

  test('runs ES modules and CommonJS, with stack traces that lead to the template', () => {
    const project = createProject(SOURCES);
    expect(node(project, IMPORT, 'main.mjs')).toBe('UP 3 failing.mjs:4');
    expect(node(project, REQUIRE, 'main.cjs')).toBe('upCode,endCode UP');
    expect(node(project, IMPORT, 'command.cjs')).toBe('a true true');
    project.write({ 'list.json': '["down"]' });
    expect(node(project, REQUIRE, 'main.mjs')).toBe('DOWN 3 failing.mjs:4');
    expect(node(project, IMPORT, '--print', `Object.keys(require('./codes.cjs'))[0]`)).toBe('downCode');
  });

  test.each(['module', 'commonjs'])('runs TypeScript beside tsx, in a package of type %s', (type) => {
    const project = createProject(typeScript(type), { tsx: 'tsx' });
    expect(node(project, IMPORT, '--import', 'tsx', 'main.ts')).toBe('UP failing.ts:4');
    project.write({ 'list.json': '["down"]' });
    expect(node(project, IMPORT, '--import', 'tsx', 'main.ts')).toBe('DOWN failing.ts:4');

    const late = execute(project, nodeOf(version), ['--import', 'tsx', ...IMPORT, 'main.ts']);
    if (late.status === 0) expect(late.printed).toBe('DOWN failing.ts:4');
    else expect(late.printed).toContain('Another loader compiled this file before idents.macro');
    if (type === 'module') expect(late.status).toBe(1);
  });

  test('runs the tests of node --test and of Mocha', () => {
    const check = `import assert from 'node:assert';
      import * as keys from './keys.js';
      it('keys', () => assert.deepEqual(Object.keys(keys), [process.env.EXPECTED]));`;
    const project = createProject(
      {
        'package.json': '{ "type": "module" }',
        'keys.js': keysFrom('./list.json'),
        'own.js': `import { it } from 'node:test';\n${check}`,
        'mocha.js': check,
      },
      { mocha: 'mocha' },
    );
    for (const name of ['up', 'down']) {
      project.write({ 'list.json': `["${name}"]` });
      const test = (...args) => succeed(project, nodeOf(version), args, { EXPECTED: name.toUpperCase() });
      expect(test(...IMPORT, '--test', 'own.js')).toContain('pass 1');
      expect(
        test('node_modules/mocha/bin/mocha.js', '-n', 'require=idents.macro/register', 'mocha.js'),
      ).toContain('1 passing');
    }
  });

  test('takes the limits of the project, and reports errors and warnings in its own form', () => {
    const project = createProject({
      'package.json': '{ "babelMacros": { "idents": { "maxExpansions": 2 } } }',
      'many.mjs': SOURCES['failing.mjs'],
      'slip.mjs': `import { each } from 'idents.macro';\nconsole.log(...each(['a'], (x) => 'x/$x$'));`,
    });
    expect(execute(project, nodeOf(version), [...IMPORT, 'many.mjs'])).toEqual({
      status: 1,
      printed: expect.stringMatching(/many\.mjs:2:\d+: .*`maxExpansions` \(2\)[^]*> 2 \| each/),
    });
    expect(node(project, IMPORT, 'slip.mjs').match(/MacroWarning: .*slip\.mjs:2:/g)).toHaveLength(1);
  });

  test('--watch follows the files that a macro reads', async () => {
    const project = createProject(SOURCES);
    const printed = start(project, [...IMPORT, '--watch', 'main.mjs'], {}, nodeOf(version));
    await eventually(() => expect(printed()).toMatch(/UP 3[^]*Completed/));
    await change(project, { 'list.json': '["down"]' }, () => expect(printed()).toContain('DOWN 3'));
    await change(project, { 'icons/a.txt': '', 'keys.mjs': KEYS_FROM_FOLDER }, () =>
      expect(printed()).toMatch(/A 3[^]*Completed/),
    );
    await change(project, { 'icons/b.txt': '' }, () => expect(printed()).toContain('A,B 3'));
  });
});

test.each([22, 24])('Node %i runs TypeScript by itself', (version) => {
  const project = createProject(typeScript('module'));
  expect(succeed(project, nodeOf(version), [...IMPORT, 'main.ts'])).toBe('UP failing.ts:4');
  project.write({ 'list.json': '["down"]' });
  expect(succeed(project, nodeOf(version), [...IMPORT, 'main.ts'])).toBe('DOWN failing.ts:4');
});

test('without the loader, the error names it', () => {
  const project = createProject({ 'main.mjs': `import { range } from 'idents.macro';\nrange(1, 2);` });
  const { stderr } = project.node(['main.mjs'], { JEST_WORKER_ID: undefined });
  expect(stderr).toMatch(/^.*MacroError\]?: .*idents\.macro\/register.*ssr\.noExternal/m);
});

test('a loader that uses the older hooks of Node may follow ours', () => {
  const project = createProject({
    ...SOURCES,
    'other.mjs': `import { register } from 'node:module';\nregister('./hooks.mjs', import.meta.url);`,
    'hooks.mjs': `export async function load(url, context, next) {
      const loaded = await next(url, context);
      return url.endsWith('keys.mjs') ? { ...loaded, source: 'export let seen;' + loaded.source } : loaded;
    }`,
  });
  const args = [...IMPORT, '--import', './other.mjs', 'main.mjs'];
  expect(succeed(project, nodeOf(24), args)).toContain('UP,seen 3 failing.mjs:4');
});

test('the examples print the same as through Babel', () => {
  const project = createProject({ 'package.json': '{}' }, { tsx: 'tsx', yaml: 'yaml' });
  fs.cpSync(`${ROOT}/examples`, project.path('examples'), { recursive: true });
  const expected = fs.readFileSync(`${ROOT}/__tests__/support/examples-output.txt`, 'utf8').trim();
  expect(succeed(project, nodeOf(20), [...IMPORT, '--import', 'tsx', 'examples/run.js'])).toBe(expected);
  const native = [...IMPORT, '--experimental-transform-types', '--no-warnings', 'examples/run.js'];
  expect(succeed(project, nodeOf(24), native)).toBe(expected);
});
