const { Inputs } = require('../../dist/src/inputs/inputs');
const { loadPackage } = require('../support/packages');
const { resolveModule } = require('../../dist/src/inputs/resolve');
const { isCurrent } = require('../../dist/src/inputs/snapshot');
const { failure } = require('../support/engine');
const { ROOT, createProject } = require('../support/project');

/** The files of a package `p`. */
const inPackage = (files, manifest = {}) =>
  Object.fromEntries(
    Object.entries({ 'package.json': JSON.stringify({ name: 'p', ...manifest }), ...files }).map(
      ([file, text]) => [`node_modules/p/${file}`, text],
    ),
  );
const ESM = { type: 'module' };

function load(project, { inputs = new Inputs(), timeoutMs = 60_000 } = {}) {
  const { path } = resolveModule('p', project.path('main.js'), 'import', inputs);
  return loadPackage(path, 'p', { timeoutMs }, inputs);
}

describe('gives what Node gives for', () => {
  test.each([
    [
      'each form of export',
      ESM,
      {
        'index.js': `#!/usr/bin/env node
          export const a = 1, { b, c: [d] } = { b: 2, c: [3] }
          export class K {}
          const e = 4
          export { e as 'a string', e }
          [0].map(String)
          export * from './more.js';
          export * as leaf from './leaf.js';
          export { default as fn, f as g } from './more.js';
          export default (1, 2) // the end`,
        'leaf.js': 'export const z = 1, y = 2;',
        'more.js': `export const f = 5, a = 6;\nexport * from './index.js';\nexport default () => {};`,
      },
    ],
    [
      'live bindings, and calls with no `this`',
      ESM,
      {
        'index.js': `import { n, next, self } from './n.js';\nimport * as all from './n.js';
          const before = n
          next()
          export const seen = [before, n, all.n, { n }, typeof self(), typeof self\`\`, typeof this];
          export { n };`,
        'n.js': `export let n = 0;\nexport function next() { n++; }\nexport function self() { return this; }`,
      },
    ],
    [
      'a cycle that uses hoisted functions',
      ESM,
      {
        'index.js': `export { early } from './b.js';\nexport default /* ( */ function /* ( */ () { return 'hoisted'; }
          export { default as Class } from './c.js';`,
        'b.js': `import f from './index.js';\nexport const early = f();`,
        'c.js': 'export default class {}',
      },
      ['default'],
    ],
    [
      'CommonJS, JSON and built-ins from an ES module',
      { ...ESM, imports: { '#own': { node: './c.cjs' } } },
      {
        'index.js': `import whole, { a } from '#own';\nimport { createRequire } from 'module';
          import json from './d.json' with { type: 'json' };\nimport { readFileSync } from 'node:fs';
          const required = createRequire(import.meta.url)('./c.cjs');
          export const all = [whole, a, json, required === whole, readFileSync(new URL('d.json', import.meta.url), 'utf8')];`,
        'c.cjs': 'exports.a = 1;',
        'd.json': '[2]',
      },
    ],
    ['an ES module that does not say so', {}, { 'index.js': 'export const a = 1;' }],
    [
      'CommonJS with a cycle, an absent option and an ES module',
      {},
      {
        'index.js': `exports.a = 1;\nexports.b = require('./b');\nthis.esm = { ...require('./e.mjs') };
          try { require('absent'); } catch (error) { exports.code = error.code; }
          exports.facts = [require.main === module, require('path').basename(__filename)];`,
        'b.js': `module.exports = Object.keys(require('.'));`,
        'b.ts': 'export {};',
        'e.mjs': 'export default 1;',
      },
    ],
  ])('%s', (_title, manifest, files, unnamed = []) => {
    const project = createProject(inPackage(files, manifest));
    const { exports, isEsm } = load(project);
    const show = (value, unnamed) =>
      JSON.stringify(value, (key, part) =>
        typeof part !== 'function' ? part : unnamed.includes(key) || part.name,
      );
    const script = `import('p').then((all) => console.log((${show})(${isEsm} ? all : all.default, ${JSON.stringify(unnamed)})))`;
    expect(project.node(['-e', script]).stdout.trim()).toBe(show(exports, unnamed));
  });
});

test.each([
  ['throws', {}, { 'index.js': `throw new Error('no window');` }, /threw while it was loading: no window/],
  ['throws null', ESM, { 'index.js': 'throw null;' }, /threw while it was loading: null/],
  ['lacks a dependency', {}, { 'index.js': `require('q');` }, /Cannot find module 'q'/],
  ['lacks an export', ESM, { 'index.js': `import { a } from './a.js';`, 'a.js': '' }, /does not export `a`/],
  ['imports CSS', ESM, { 'index.js': `import './a.css';`, 'a.css': '.a {}' }, /p\/a\.css is not JavaScript/],
  ['awaits', ESM, { 'index.js': `import './a.js';`, 'a.js': 'await 0;' }, /needs top-level `await`/],
  ['loops', {}, { 'index.js': 'exports.a = 1;\nfor (;;);' }, /within `timeoutMs`/],
  [
    'sleeps',
    ESM,
    { 'index.js': 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);' },
    /within `timeoutMs`/,
  ],
])('the error names a package that %s, each time', (_title, manifest, files, message) => {
  const project = createProject(inPackage(files, manifest));
  const settings = { inputs: new Inputs(), timeoutMs: /timeout/.test(message) ? 500 : 60_000 };
  for (let round = 0; round < 2; round++) {
    const error = failure(() => load(project, settings));
    expect(error.message).toMatch(/^the package 'p' /);
    expect(error.message).toMatch(message);
  }
});

test.each([
  ['CommonJS', {}, `exports.v = require('q');`],
  ['an ES module', ESM, `export { default as v } from 'q';`],
])('an upgrade of what %s depends on is seen in the same process', (_title, manifest, text) => {
  const dependency = (version) => ({ 'node_modules/q/index.js': `module.exports = ${version};` });
  const project = createProject({ ...inPackage({ 'index.js': text }, manifest), ...dependency(1) });
  const inputs = new Inputs();
  expect(load(project, { inputs }).exports.v).toBe(1);
  expect(isCurrent(inputs.snapshot())).toBe(true);
  project.write(dependency(2));
  expect(isCurrent(inputs.snapshot())).toBe(false);
  expect(load(project).exports.v).toBe(2);
});

test('state lasts for one expansion', () => {
  const project = createProject(inPackage({ 'index.js': 'let n = 0;\nmodule.exports = () => ++n;' }));
  const inputs = new Inputs();
  expect([{ inputs }, { inputs }, {}].map((settings) => load(project, settings).exports())).toEqual([
    1, 2, 1,
  ]);
});

test('neither we nor @babel/register see what the other loads', () => {
  const project = createProject(inPackage({ 'index.js': `exports.by = 'plain';` }), {
    '@babel/register': '@babel/register',
  });
  const script = `
    const mark = () => ({ visitor: { StringLiteral: ({ node }) => void (node.value = 'compiled') } });
    const { Inputs } = require('${ROOT}/dist/src/inputs/inputs');
    const { loadPackage } = require('${ROOT}/__tests__/support/packages');
    require('@babel/register')({ only: [/node_modules.p.index/], plugins: [mark], cache: false });
    const ours = () => loadPackage(require.resolve('p'), 'p', { timeoutMs: 60000 }, new Inputs()).exports.by;
    console.log(ours(), require('p').by, ours());`;
  expect(project.node(['-e', script])).toMatchObject({ stdout: 'plain compiled plain\n', stderr: '' });
});
