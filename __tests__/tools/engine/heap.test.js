// Programs that would exhaust the heap or never end, at the default limits.
const { ROOT, createProject } = require('../../support/project');
const { withImport } = require('../../support/source');

/** Expands in a process of its own, which a crash would end. */
function expandWithHeap(megabytes, source, { adapter = 'text', options } = {}) {
  const project = createProject({
    'input.js': withImport(source),
    'run.js': `
      const { ADAPTERS } = require(${JSON.stringify(`${ROOT}/__tests__/support/engine`)});
      const source = require('node:fs').readFileSync('input.js', 'utf8');
      try {
        const code = ADAPTERS.${adapter}(source, ${JSON.stringify({ options })});
        console.log(JSON.stringify({ exports: code.match(/export /g).length }));
      } catch ({ name, message, line }) {
        console.log(JSON.stringify({ name, message, line }));
      }`,
  });
  const { stdout, stderr, status } = project.node([`--max-old-space-size=${megabytes}`, 'run.js']);
  expect({ status, stderr: status === 0 ? '' : stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

const LARGE = `function f$a$_$b$() { ${'g(a, b, [1, 2, 3], { c: 4 });'.repeat(40)} }`;

test.each([
  ['a range of ten billion', `each(range(1, 1e10), () => {});`, 'maxExpansions'],
  ['a huge product', `board(range(1, 1e5), range(1, 1e5));`, 'maxExpansions'],
  ['nested loops', `each(range(1, 999), (a) => each(range(1, 999), (b) => { ${LARGE} }));`, 'maxExpansions'],
  [
    'nested loops that grow',
    `each(range(1, 999), (a) => each(range(1, a), (b) => { ${LARGE} }));`,
    'maxExpansions',
  ],
  [
    '200,000 functions, which fit until they are printed',
    `each.export(range(1, 200000), (n) => { function get$n$(row) { return row[n] + 1; } });`,
    'maxExpansions',
  ],
  [
    'an endless iterator',
    `each({ [Symbol.iterator]: () => ({ next: () => ({ value: 1 }) }) }, () => {});`,
    'maxExpansions',
  ],
  [
    'an endless iterator, spread',
    `function* g() { for (;;) yield {}; } each([...g()], () => {});`,
    'timeoutMs',
  ],
  [
    'a loop that fills the memory',
    `each((() => { const a = []; for (;;) a.push([a.length]); })(), () => {});`,
    'timeoutMs',
  ],
  [
    'an array that doubles',
    `each((() => { let a = [0]; for (;;) a = [...a, ...a]; })(), () => {});`,
    'timeoutMs',
  ],
  ['a huge Array.from', `each(Array.from({ length: 1e9 }), () => {});`, 'maxExpansions'],
  [
    'a search that V8 cannot interrupt',
    `each([[].indexOf.call({ length: 2 ** 53 - 1 }, 1)], (x) => { let $x$; });`,
    'maxExpansions',
  ],
  ['an endless loop', `each((() => { for (;;); })(), () => {});`, 'timeoutMs', { timeoutMs: 300 }],
  ['endless recursion', `const m = defineMacro((n) => { m(n); m(n); }); m(1);`, 'maxDepth'],
  [
    'recursion that the stack cannot hold',
    `const m = defineMacro((n) => m(n + 1)); m(1);`,
    'maxDepth',
    { maxDepth: 1e9 },
  ],
  [
    'recursion that branches',
    `const m = defineMacro((n) => { if (n) { m(n - 1); m(n - 1); } }); m(40);`,
    'maxExpansions',
  ],
  [
    'data that doubles',
    `const m = defineMacro((v, n) => (n ? m([v, v], n - 1) : v)); f(m(1, 50));`,
    'maxExpansions',
  ],
])('%s is refused under a 512 MB heap', (_title, source, option, options = {}) => {
  expect(expandWithHeap(512, source, { options })).toEqual({
    name: 'MacroError',
    message: expect.stringContaining(`\`${option}\``),
    line: 2,
  });
});

test.each(['text', 'macro'])('200,000 constants build under a 2 GB heap, by the %s adapter', (adapter) => {
  const source = `export const C$n$ = each(range(1, 200000), (n) => n);`;
  expect(expandWithHeap(2048, source, { adapter })).toEqual({ exports: 200_000 });
});
