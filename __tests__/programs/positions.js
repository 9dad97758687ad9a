const ts = { lang: 'ts' };

module.exports = [
  [
    'board with no template',
    `board.export(range('A', 'B'), range(1, 2));`,
    { A1: [0, 0], A2: [0, 1], B1: [1, 0], B2: [1, 1] },
  ],
  [
    'board with no template, in TypeScript',
    `board(['A'], [1]); export const cell = A1;`,
    { cell: [0, 0] },
    ts,
  ],
  [
    'a declaration, once per cell, with its comments',
    `
    // About the file.

    /** The square $file$$rank$. */
    export const $file$$rank$ = board(range('A', 'B'), range(1, 2), (file, rank, x, y) => y * 8 + x); // $x$, $y$
    `,
    { A1: 0, A2: 8, B1: 1, B2: 9 },
  ],
  [
    'statements of every kind are exported',
    `
    each.export(['a'], (x) => {
      const $x$Const = 1;
      let $x$Let = 2;
      function $x$Function() {}
      class $X$Class {}
      enum $X$Enum { One }
      namespace $X$Space { export const one = 1; }
      interface $X$Interface {}
      type $X$Type = 1;
      const { $x$Part, hidden } = { $x$Part: 3, hidden: 4 };
    });
    `,
    {
      aConst: 1,
      aLet: 2,
      aFunction: expect.any(Function),
      AClass: expect.any(Function),
      AEnum: { 0: 'One', One: 0 },
      ASpace: { one: 1 },
      aPart: 3,
    },
    ts,
  ],
  [
    'overloads stay together',
    `
    each.export(['get', 'delete'], (verb) => {
      function $verb$(id: number): string;
      function $verb$(id: string): string;
      function $verb$(id: unknown) { return verb + id; }
    });
    export const result = ident('delete')(1);
    `,
    { get: expect.any(Function), delete: expect.any(Function), result: 'delete1' },
    ts,
  ],
  [
    'export covers nested macros, once',
    `
    const pair = defineMacro((name) => { const $name$L = 0, $name$R = 1; });
    each.export(['a'], (x) => {
      each([1, 2], (n) => { const $x$$n$ = n; });
      each.export([3], (n) => { const $x$$n$ = n, plain = 0; });
      pair(x);
    });
    each(['b'], (x) => pair.export(x));
    `,
    { a1: 1, a2: 2, a3: 3, aL: 0, aR: 1, bL: 0, bR: 1 },
  ],
  [
    'a statement wherever one may stand',
    `
    export const log = [];
    if (log) each([1, 2], (n) => log.push(n));
    else each([0], (n) => log.push(n));
    if (!log) each([], (n) => log.push(n));
    for (const i of [10]) paste(3, (n) => { const sum = n + i; log.push(sum); });
    switch (1) { case 1: each([4, 5], (n) => { log.push(n); }); }
    if (!log) paste(0, (n) => { if (log) log.push(n); }); else for (const $x$ = each([], (x) => 1); !log; );
    if (log) each(['a'], (x) => { const $x$ = x; });
    done: paste(6, (n) => log.push(n));
    (() => { each([7], (n) => { log.push(n); }); })();
    `,
    { log: [1, 2, 13, 4, 5, 6, 7] },
  ],
  [
    'a condition in a template chooses a statement macro',
    `
    each.export([1, 2, 3], (n) => n !== 2 && paste(n, (m) => { const n$m$ = m; }));
    `,
    { n1: 1, n3: 3 },
  ],
  [
    'properties, fields and enum members',
    `
    export const object = { first: 0, /** The $k$. */ $k$: each(['a', 'b'], (k, i) => i + 1), last: 3 };
    class Fields {
      /** The $k$. */
      $k$ = each(['a', 'b'], (k) => k);
      static readonly $K$: string = each(['c'], (k) => k);
      #$k$ = each(['d'], (k) => k);
      hidden() { return paste('d', (k) => this.#$k$); }
    }
    export const fields = [{ ...new Fields() }, Fields.C, new Fields().hidden()];
    export enum Pin {
      Zero,
      Pin$n_hex_upper_pad2$ = each(range(9, 10), (n) => n),
      Next,
    }
    `,
    {
      object: { first: 0, a: 1, b: 2, last: 3 },
      fields: [{ a: 'a', b: 'b' }, 'c', 'd'],
      Pin: expect.objectContaining({ Zero: 0, Pin09: 9, Pin0A: 10, Next: 11 }),
    },
    ts,
  ],
  [
    'patterns, assignments, loops and several declarators',
    `
    export const before = 0, [$x$, $x$Twice] = each(['a', 'b'], (x) => [x, x + x]), after = a;
    export const target = {};
    target.$x$ = each(['c', 'd-e'], (x, i) => i);
    for (let $x$ = each(['i', 'j'], (x, n) => n); i < 1; i++) target.sum = i + j;
    `,
    { before: 0, a: 'a', aTwice: 'aa', b: 'b', bTwice: 'bb', after: 'a', target: { c: 0, 'd-e': 1, sum: 1 } },
  ],
  [
    'as and satisfies apply to each item',
    `
    export const $x$ = each(['a'], (x) => [x]) as const;
    export const $x$$n$ = each(['b'], (x) => each([1, 2], (n) => n) satisfies number) as typeof x$n$;
    const x1 = 1, x2 = 2;
    `,
    { a: ['a'], b1: 1, b2: 2 },
    ts,
  ],
  [
    'nested calls supply only what the name needs',
    `
    const GROUPS = { a: ['x', 'y'], b: ['z'] };
    export const $group$ = each(Object.keys(GROUPS), (group) => each(GROUPS[group], (item) => item));
    export const $item$ = each(Object.keys(GROUPS), (group) => {
      const items = GROUPS[group];
      return each(items, (item) => group);
    });
    export const $id$ = each([1], (n) => { const base = 'k' + n; const id = base.toUpperCase(); return n; });
    `,
    { a: ['x', 'y'], b: ['z'], x: 'a', y: 'a', z: 'b', K1: 1 },
  ],
  [
    "a defined macro supplies a name, unless the call's own template does",
    `
    const loud = defineMacro((name) => name.toUpperCase());
    export const $name$ = loud('a');
    each.export(['b'], (name) => { const $name$ = loud(name + '!'); });
    `,
    { a: 'A', b: 'B!' },
  ],
  [
    'spread',
    `
    const list = (...items) => items;
    export const array = [0, ...each([1, 2], (n) => n), ...each([], (n) => n), ...paste(3, (n) => [n, n])];
    export const args = list(...each([], (n) => n), ...board(['a'], [1, 2], (c, r) => c + r));
    export const nested = [...each([1], (a) => each([2, 3], (b) => a + b))];
    export const object = {
      ...each(['a', 'b'], (k) => ({ [k]: k, get$K$() { return this[k]; } })),
      ...each(['c'], (k) => each([1, 2], (n) => n > 1 && { $k$$n$: n })),
      ...each([4], (n) => list(n)),
    };
    export const got = object.getB();
    `,
    {
      array: [0, 1, 2, 3, 3],
      args: ['a1', 'a2'],
      nested: [[3, 4]],
      object: expect.objectContaining({ a: 'a', b: 'b', c2: 2, 0: 4 }),
      got: 'b',
    },
  ],
  [
    'class members from a static block',
    `
    class Base { hello() { return 'hi '; } }
    class User extends Base {
      #name = 'Ann';
      #reads = 0;
      static {
        each(['name', 'age'], (field) => class extends Base {
          #$field$;
          #reads;
          /** Reads the $field$. */
          get $field$() { this.#reads++; return super.hello() + this.#$field$; }
          set $field$(value) { this.#$field$ = value; }
          static $field$ = field;
        });
      }
      static { each(['a'], (x) => { this.$x$ = 1; }); }
      static {
        each(['b'], (x) => each([1, 2], (n) => (n > 1 ? class { static $x$$n$ = n; } : null)));
        paste('c', (x) => class { static $x$ = 3; });
      }
    }
    const user = new User();
    user.age = 3;
    export const result = [user.name, user.age, { ...User }];
    `,
    { result: ['hi Ann', 'hi 3', { name: 'name', age: 'age', a: 1, b2: 2, c: 3 }] },
  ],
  [
    'JSX children, tags and attributes',
    `
    const Home = 'home-view', ui = { Card: 'card' };
    export const list = (
      <ul data-$a$={each(['x', 'y'], (a, i) => i)}>
        {each(['b', 'my-tag'], (tag) => <$tag$ on$Tag$={tag}>{tag}</$tag$>)}
        {each([1], (a) => each([2, 3], (b) => a + b))}
        {paste('home', 'card', (page, part) => <$Page$><ui.$Part$ /></$Page$>)}
      </ul>
    );
    `,
    {
      list: {
        type: 'ul',
        'data-x': 0,
        'data-y': 1,
        children: [
          { type: 'b', onB: 'b', children: ['b'] },
          { type: 'my-tag', onMyTag: 'my-tag', children: ['my-tag'] },
          3,
          4,
          { type: 'home-view', children: [{ type: 'card' }] },
        ],
      },
    },
    { lang: 'tsx' },
  ],
  [
    'props, annotations and the comments around a holder',
    `
    export const element = <p {...each(['a', 'b'], (x) => ({ $x$: x }))} />;
    export const $x$: typeof x = each(['c'], (x) => {
      // About the value.
      return x;
    });
    export const object = {
      first: 1, // About the first.
      $x$: each(['d', 'e'], (x) => 2),
    };
    `,
    { element: { type: 'p', a: 'a', b: 'b' }, c: 'c', object: { first: 1, d: 2, e: 2 } },
    { lang: 'tsx' },
  ],
  [
    'a parameter as a JSX tag',
    `
    function Home() {}
    export const tags = each([{ View: Home }, { View: 'p' }], ({ View }) => <View>1</View>).map(({ type }) => type.name ?? type);
    export const picked = each([{ View: Home }], (route) => <route.View />)[0].type === Home;
    `,
    { tags: ['Home', 'p'], picked: true },
    { lang: 'jsx' },
  ],
  [
    'values keep their precedence',
    `
    let a = 2;
    a++;
    export const product = paste(1, (n) => a + n) * 2;
    export const power = paste(-2, (n) => n) ** 2 + paste(-2, (n) => n ** a);
    export const fixed = paste(1, (n) => n).toFixed(1);
    export const object = (() => paste(1, (n) => ({ n })))();
    export const last = [paste(1, (n) => (a, n))];
    export const made = new (paste(1, (n) => class { n = n; }))().n;
    paste(1, (n) => ({ n })).n.toString();
    `,
    { product: 8, power: -4, fixed: '1.0', object: { n: 1 }, last: [1], made: 1 },
  ],
  [
    'a block body is reduced, or called at once',
    `
    export const reduced = each([1, 2], (n) => { if (n === 1) return 'one'; return 'more'; });
    export const called = each([1, 2], (n) => { let sum = 0; for (let i = 0; i < 3; i++) sum += n; return sum; });
    export const empty = paste(() => {});
    `,
    { reduced: ['one', 'more'], called: [3, 6], empty: undefined },
  ],
  [
    'await lands in the enclosing code',
    `
    async function main() {
      const log = [];
      each([1, 2], async (n) => { log.push(await n); });
      return [log, each([3], async (n) => await Promise.resolve(n)), paste(4, async (n) => { const m = await n; return m; })];
    }
    export const promise = main();
    `,
    { promise: [[1, 2], [3], 4] },
  ],
  [
    'defined macros call each other, and themselves',
    `
    export const early = twice(2);
    /** This comment goes with the definition. */
    const twice = defineMacro((n) => n * 2);
    const factorial = defineMacro((n) => (n <= 1 ? 1 : n * factorial(n - 1)));
    const declare = defineMacro((first, ...rest) => {
      const $first$ = twice(rest.length);
      if (rest.length > 0) declare(...rest);
    });
    declare.export('a', 'b');
    each.export([10], (base) => {
      const plus = defineMacro((n) => base + n);
      const sum$base$ = plus(1);
    });
    export const result = factorial(5);
    `,
    { early: 4, a: 2, b: 0, sum10: 11, result: 120 },
  ],
  [
    'any finite iterable, with patterns and defaults',
    `
    function* two() { yield 'g'; yield 'k'; }
    export const $c$ = each('ab', (c) => 1);
    export const $s$ = each(new Set(['c', 'c']), (s) => 2);
    export const $key$ = each(new Map([['d', { size: 3 }], ['e', {}]]), ([key, { size = key.length }]) => size);
    export const $g$ = each(two(), function (g, index) { return index; });
    export const custom = each({ *[Symbol.iterator]() { yield 1; } }, (n) => n);
    export const rest = paste({ a: 1, b: 2 }, ({ a, ...others }) => others);
    `,
    { a: 1, b: 1, c: 2, d: 3, e: 1, g: 0, k: 1, custom: [1], rest: { b: 2 } },
  ],
  [
    'code without semicolons',
    `
    export const log = []
    const push = (n) => log.push(n)
    each([1], (n) => { [n].forEach(push) })
    push(2)
    each([], (n) => push(n))
    ;[3].forEach(push)
    push(4)
    paste(5, (n) => [n]).forEach(push)
    class A {
      a = 1
      $k$ = each(['in', 'b'], (k) => 2)
    }
    log.push(new A().in)
    `,
    { log: [1, 2, 3, 4, 5, 2] },
  ],
  [
    'a string that comes first after the expansion is no directive',
    `
    function withDefault(n = 1) {
      const sizes = [1, 2];
      each([], () => {});
      'use strict';
      return each(sizes, (size) => size * n);
    }
    export const result = withDefault();
    `,
    { result: [1, 2] },
  ],
  [
    'a comment neither ends a return nor swallows a member',
    `
    function short(v) {
      return paste('a', (x) =>
        /* Plain. */
        v[x]);
    }
    export const result = short({ a: 2 });
    export const object = { ...each(['a'], (x) => ({
      // Leads.
      [x]: 1, // one, two,
    })), b: 2 };
    `,
    { result: 2, object: { a: 1, b: 2 } },
  ],
];
