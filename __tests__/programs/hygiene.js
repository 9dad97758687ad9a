module.exports = [
  [
    'a plain name at the top is private to each expansion',
    `
    const count = 'outer', count_1 = 'taken';
    each.export(['a', 'b'], (x) => {
      let count = 0;
      class Box {}
      function bump() { return { count: ++count, box: new Box() instanceof Box }; }
      for (var i = 0; i < x.length; i++) bump();
      const { count: $x$, box = 0 } = bump();
      const $x$Short = { count, i, box };
    });
    export const outer = [count, count_1, typeof bump];
    `,
    {
      a: 2,
      b: 2,
      aShort: { count: 2, i: 1, box: true },
      bShort: { count: 2, i: 1, box: true },
      outer: ['outer', 'taken', 'undefined'],
    },
  ],
  [
    "a template's locals never capture passed code",
    `
    export function f(value, list) {
      return paste(value, list.length, () => Math, (a, b, c) => [10].map((value) => { const list = [], Math = 0; return [value, a, b, list, Math, c().PI > 3]; }));
    }
    export const result = f(1, [0, 0]);
    `,
    { f: expect.any(Function), result: [[10, 1, 2, [], 0, true]] },
  ],
  [
    'a pasted declaration never captures passed code',
    `
    function Home() { return 'page'; }
    function f() {
      each([{ name: 'Home', view: Home }], ({ name, view }) => { const $name$ = () => 'wrapped ' + view(); });
      return Home();
    }
    each.export([{ name: 'Map', base: Map }], ({ name, base }) => { class $name$ extends base { mine = true; } });
    export const result = [f(), new Map().mine, new Map().size];
    `,
    { Map: expect.any(Function), result: ['wrapped page', true, 0] },
  ],
  [
    'passed code may name what the call generates',
    `
    each.export([{ name: 'a', next: () => b }, { name: 'b', next: () => 2 }], ({ name, next }) => { const $name$ = next; });
    export const result = a()();
    `,
    { a: expect.any(Function), b: expect.any(Function), result: 2 },
  ],
  [
    "a call site's locals never capture a defined macro",
    `
    const scale = 10;
    const scaled = defineMacro((n) => Math.round(n * scale));
    function f(scale, { Math = 1 }) {
      ({ Math = 2 } = {});
      return { scale, Math, result: scaled(scale) };
    }
    function g() {
      each(['scale'], (x) => { const $x$ = 3; });
      return [scale, scaled(1)];
    }
    export const result = [f(2, {}), g()];
    `,
    { result: [{ scale: 2, Math: 2, result: 20 }, [3, 10]] },
  ],
  [
    'pasted names resolve as if written by hand',
    `
    const a = 'outer';
    const read = defineMacro((name) => $name$);
    function f(b) {
      each(['a'], (x) => { const $x$ = 'inner'; });
      return [a, read('b')];
    }
    export const result = [f('param'), read('a')];
    paste.export('helper', (x) => {
      const helper = 'private';
      const $x$Value = $x$;
    });
    `,
    { result: [['inner', 'param'], 'outer'], helperValue: 'private' },
  ],
  [
    'parameters can be shadowed',
    `
    export const result = each([1], (x) => [x, ((x) => x)(2), each([3], (x) => x), { x: 4 }.x, (() => { try { throw 5; } catch (x) { return x; } })()]);
    `,
    { result: [[1, 2, [3], 4, 5]] },
  ],
  [
    'branches at the top keep their own names',
    `
    export const result = paste(true, (flag) => {
      const log = [], value = 1;
      if (flag) { const value = 2; log.push(value); }
      return [...log, value];
    });
    `,
    { result: [2, 1] },
  ],
  [
    'a macro in an argument is hygienic too',
    `
    const c = 1;
    export const result = paste(paste({ c }, (value) => { const c = value; return c.c + 1; }), (n) => n);
    `,
    { result: 2 },
  ],
  [
    'labels',
    `
    export const log = [];
    outer: for (const i of [1, 2]) {
      paste(0, (n) => { outer: for (;;) { log.push(i + n); break outer; } });
      continue outer;
    }
    `,
    { log: [1, 2] },
  ],
  [
    'types are private too',
    `
    each.export(['a', 'b'], (x) => {
      type Local = typeof x;
      enum Kind { One = 1, Two = One + 1 }
      const $x$: [Local, Kind] = [x, Kind.Two];
    });
    `,
    { a: ['a', 2], b: ['b', 2] },
    { lang: 'ts' },
  ],
];
