const { expand, failure } = require('../support/engine');
const { ROOT, createProject } = require('../support/project');
const { withImport } = require('../support/source');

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

test("one file's evaluation never changes another's", () => {
  const probe = `f(each([String([].leak), String(range(1, 1).leak), 'a'.toUpperCase(), gensym(), String(Math.leak)], (x, i) => ({ k$i$$x$: 1 })));`;
  const before = expand(probe);
  const vandal = `function f() {
    Array.prototype.leak = range(1, 1).constructor.prototype.leak = Math.leak = gensym();
    toCase('a', { delimiter: '', pattern: (words) => ((words.constructor.prototype.leak = 1), words) });
    String.prototype.toUpperCase = () => 'broken';
    END;
  }
  each(f(), () => {});`;
  expand(vandal.replace('END', 'return []'));
  failure(() => expand(vandal.replace('END', 'for (;;)'), { options: { timeoutMs: 20 } }));
  expect(expand(probe)).toBe(before);
  expect([].leak).toBeUndefined();
});

test('nor does a constant that holds a prototype', () => {
  expand('const held = { prototype: {}.__proto__, n: 1 }; f(each([held.n], (x) => x));');
  const source =
    'function make() { const o = {}; o.valueOf = 1; return Object.keys(o); } f(each(make(), (x) => x));';
  expect(expand(source)).toContain("f(['valueOf'])");
});

test.each([
  '([].constructor.prototype.leak = 1)',
  '[].constructor.prototype.leak++',
  'delete [].constructor.prototype.at',
  '([[].constructor.prototype.leak] = [1])',
  '({}).constructor.assign([].constructor.prototype, { leak: 1 })',
  '[].constructor.prototype.push`leak`',
  '{ get x() { for ([].constructor.prototype.leak of [1]); } }.x',
  "`${{ toString: () => ([].constructor.prototype.leak = 'x') }}`",
])('nor does %s, in a file that does nothing else', (change) => {
  const probe = 'f(each([`${[].leak} ${typeof [].at} ${[][0]}`], (x) => ({ $x$: 1 })));';
  expand(probe);
  expect(expand(`f(each(range(1, [${change}].length), (x) => x));`)).toContain('f([1])');
  expect(expand(probe)).toContain("'undefined function undefined'");
});
