const ts = { lang: 'ts' };

module.exports = [
  [
    'constants and functions that only the build used leave no code',
    `
    /** Goes with its constant. */
    const PREFIX = 'k', kept = 1;
    const { first, rest: [second] } = { first: 1, rest: [2] };
    // A remark, which stays.
    function isEven(n) { return n === 0 || isOdd(n - 1); }
    function isOdd(n) { return n !== 0 && isEven(n - 1); }
    export const LIST = [first + second, 4];
    const shared = [5];
    function unused() { return unused(); }
    export const $name$ = each([...LIST, ...shared].filter(isOdd).map((n) => PREFIX + n), (name) => kept);
    export const size = shared.length;
    `,
    { LIST: [3, 4], k3: 1, k5: 1, size: 1 },
  ],
  [
    'a use in a type counts',
    `
    const KEYS = ['a'] as const;
    export type Key = (typeof KEYS)[number];
    export const $key$ = each(KEYS, (key) => 1);
    `,
    { a: 1 },
    ts,
  ],
  [
    'TypeScript',
    `
    enum Level { Low, High = Low + 5, Top, Name = 'n' }
    const enum Flag { On = 1 << 2 }
    interface Row { name: string }
    abstract class Base { constructor(protected readonly prefix: string) {} abstract size: number; }
    class Namer<T> extends Base implements Iterable<string> {
      declare size: number;
      constructor(private items: T[], public suffix = '_') { super('p'); }
      *[Symbol.iterator](): Iterator<string> { for (const item of this.items) yield this.prefix + item + this.suffix; }
    }
    function rows(this: void, count: number): Row[];
    function rows(count?: number): Row[] {
      type Local = Row;
      enum Inner { A = 1 }
      return Array.from({ length: count! }, (_, i) => <Local>{ name: 'r' + (i + Inner.A) }) satisfies Row[];
    }
    export const $name$ = each([...new Namer<number>([Level.High, Level.Top, Flag.On]), ...rows(1).map((row) => row.name), Level[5]], (name) => 1);
    `,
    { p5_: 1, p6_: 1, p4_: 1, r1: 1, High: 1 },
    ts,
  ],
  [
    'ordinary JavaScript',
    `
    const utils = { sort: (list) => [...list].sort(), add: (a, b) => a + b };
    let never = 'reassigned';
    function names() {
      const found = new Set();
      let total = 0;
      for (const [key, n] of Object.entries({ b: 1, a: 2 })) found.add(key), (total += n);
      [1].forEach(() => total++);
      try { JSON.parse('{'); } catch { found.add(never); }
      switch (typeof total) { case 'number': found.add('t' + utils.add(total, 0)); }
      return utils.sort(found).concat('y' + new Date(Date.UTC(2030, 0)).getUTCFullYear(), 'x-y'.replace(/-(.)/, (_, c) => c.toUpperCase()));
    }
    export const $name$ = each(names(), (name, i) => i);
    `,
    { a: 0, b: 1, reassigned: 2, t4: 3, y2030: 4, xY: 5 },
  ],
  [
    'constants of a function, and of a template',
    `
    function f() {
      const SIZES = [1, 2];
      return each(SIZES, (size) => { const last = size - 1; return each(range(0, last), (i) => i); });
    }
    export const result = f();
    `,
    { result: [[0], [0, 1]] },
  ],
  [
    'lists made by macros',
    `
    const a_KEYS = ['x'], table = { b: ['y'] };
    const PAIRS = board(['p'], [1, 2], (col, row) => col + row);
    enum Pin { Pin$n$ = each([1], (n) => n) }
    const $SIZE$ = each(['count'], (size) => 2);
    export const result = [
      each(PAIRS, (pair) => pair),
      each(['a'], (group) => each($group$_KEYS, (key) => key)),
      each(['b'], (group) => each(table.$group$, (key) => key)),
      each(Object.keys(Pin), (key) => key),
      each(range(1, COUNT), (n) => n),
      each(each([1], (n) => ({ n, get: () => n + PAIRS.length })), ({ n, get }) => n + get()),
    ];
    `,
    { result: [['p1', 'p2'], [['x']], [['y']], ['1', 'Pin1'], [1, 2], [4]] },
    ts,
  ],
  [
    'what is refused passes as code',
    `
    const started = Date.now();
    export const types = [];
    each([started, Math.random(), process.pid, (1).toLocaleString()], (value) => { types.push(typeof value); });
    `,
    { types: ['number', 'number', 'number', 'string'] },
  ],
];
