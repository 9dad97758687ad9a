const { expand, failure } = require('../support/engine');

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
