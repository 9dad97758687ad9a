const ts = { lang: 'ts' };

module.exports = [
  [
    'data is written out afresh',
    `
    const pair = paste({ a: [1, , 2n], 'b-c': null }, (item) => [item, item]);
    export const isFresh = pair[0] !== pair[1] && !(1 in pair[0].a);
    export const first = String(pair[0].a) + pair[0]['b-c'];
    export const odd = each([-0, NaN, -Infinity, 1e21, undefined, -1n], (n) => [n][0]).map((n) => (Object.is(n, -0) ? '-0' : String(n)));
    export const bare = Object.getPrototypeOf(paste(Object.create(null), (o) => o));
    `,
    {
      isFresh: true,
      first: '1,,2null',
      odd: ['-0', 'NaN', '-Infinity', '1e+21', 'undefined', '-1'],
      bare: null,
    },
  ],
  [
    'folding',
    `
    const user = { name: 'Ann', 'e-mail': 'a@b' };
    export const result = each(['name', 'e-mail'], (field, i) => ({
      field,
      [field]: user[field],
      upper: field.toUpperCase(),
      text: \`\${field}:\${i + 1}:\${user.name}\`,
      parts: field.split(/-/).map((part) => part.length).sort(),
      partial: i * 10 + user.name.length,
      typed: (i as number) + 1,
    }));
    `,
    {
      result: [
        { field: 'name', name: 'Ann', upper: 'NAME', text: 'name:1:Ann', parts: [4], partial: 3, typed: 1 },
        {
          field: 'e-mail',
          'e-mail': 'a@b',
          upper: 'E-MAIL',
          text: 'e-mail:2:Ann',
          parts: [1, 4],
          partial: 13,
          typed: 2,
        },
      ],
    },
    ts,
  ],
  [
    'folding never changes behaviour',
    `
    const object = { get() { return this; } };
    const attempt = (task) => { try { return task(); } catch (error) { return error.name; } };
    export const result = paste({ a: null }, 1234.5, (item, n) => [
      attempt(() => item.a.b),
      item.a?.b.c(object),
      (n > 0 ? object.get : null)() === undefined,
      typeof n.toLocaleString(),
      String.raw\`\${n}\\n\`,
      item.a ?? object.missing,
    ]);
    class Special { static { paste('constructor', (key) => class { [key]() { return 1; } }); } }
    export const method = new Special().constructor();
    export const strict = (function () { paste('text', (text) => { text; }); return 1; })();
    `,
    { result: ['TypeError', undefined, true, 'string', '1234.5\\n', undefined], method: 1, strict: 1 },
  ],
  [
    'a build-time if',
    `
    const WRITABLE = ['b'];
    export const log = [];
    each.export(['a', 'b', 'c'], (field) => {
      const isWritable = WRITABLE.includes(field);
      if (isWritable) {
        const set$Field$ = 1;
      } else if (field === 'c') {
        const last$Field$ = WRITABLE.includes(field) ? 2 : 3;
      } else log.push(field);
      (() => {
        if (field === 'a') { var hoisted = 1; const log = 0; }
        if (field !== 'a') log.push(hoisted);
      })();
    });
    `,
    { setB: 1, lastC: 3, log: ['a', undefined, undefined] },
  ],
  [
    'a run-time if stays',
    `
    export const log = [];
    const seen = new Set();
    each.export(['a', 'a2', 'b'], (x) => {
      if (!seen.has(x[0])) {
        const $x$ = x;
        seen.add(x[0]);
        log.push($x$);
      }
    });
    `,
    { log: ['a', 'b'] },
  ],
  [
    'names pass as code, and keep their identity',
    `
    import { Home } from 'views';
    class About {}
    const options = { size: 1 };
    const route = (name, view) => ({ name, view, options });
    const ROUTES = [route('home', Home), { name: 'about', view: About, options }, route('hidden', null)];
    const found = each(ROUTES.filter(({ name }) => name !== 'hidden').map((r) => ({ ...r })), (r) => [r.view, r.options, () => r.options.size]);
    Reflect.apply(Object.assign, null, [found[0][1], { size: 2 }]);
    export const result = [found[0][0] === Home, found[1][0] === About, found[1][1] === options, found[1][2]()];
    export const parsed = each([Number, String, Math.abs], (parse) => parse('-1'));
    export const has$name$ = each([Number, About], ({ name }) => name.length);
    `,
    { result: [true, true, true, 2], parsed: [-1, '-1', 1], hasNumber: 6, hasAbout: 5 },
    { modules: { views: { Home: {} } } },
  ],
  [
    'functions pass as code, with what they close over',
    `
    const table = { a: 1, b: 2 };
    export const $name$ = each(['a', 'b'].map((key) => ({ name: key + 'Value', read: () => table[key] })), ({ name, read }) => read());
    export const methods = each([{ size: 3, twice() { return this.size * 2; } }], (item) => item.twice());
    `,
    { aValue: 1, bValue: 2, methods: [6] },
  ],
  [
    'run-time values pass as code',
    `
    function f(n, point, maybe) {
      return [each([n, n + 1, 5], (x) => x * 2), paste(point, maybe, ({ x, y: [first] }, z = 9) => x + first + z)];
    }
    export const result = [f(1, { x: 1, y: [2] }), f(1, { x: 1, y: [2] }, 0)[1]];
    `,
    { result: [[[2, 4, 10], 12], 3] },
  ],
  [
    'an effect runs once, in order',
    `
    let i = 0;
    const next = () => ++i;
    export const log = [];
    each([next(), i++, next()], (n, index) => { if (index > 0) log.push(n, n); });
    each([{ name: 'cache', map: new Map() }], ({ name, map }) => { map.set(1, 2); log.push(map.size); });
    export const $x$ = each([{ x: 'pair', n: next() }], ({ x, n }) => [n, n]);
    /** Stays on its own declaration. */
    export const sum = paste(next(), (n) => n + n);
    export const once = [paste(next(), (n) => n * 10)];
    export const count = i;
    `,
    { log: [1, 1, 3, 3, 1], pair: [4, 4], sum: 10, once: [60], count: 6 },
  ],
  [
    'a constant keeps the objects that it made',
    `
    let version = 1;
    const make = (name) => ({ name, symbol: Symbol(name), describe: () => name });
    const STORES = [{ name: 'a', map: new Map(), version }, make('b')];
    version++;
    export const same = each(STORES, (store, i) => store.map === STORES[i].map && store.symbol === STORES[i].symbol);
    export const versions = each(STORES, (store) => store.version);
    each.export(['c'].map(make), ({ name, describe }) => { const $name$ = describe(); });
    `,
    { same: [true, true], versions: [1, undefined], c: 'c' },
  ],
  [
    'state is never computed at build time',
    `
    const counter = () => { let n = 0; return () => ++n; };
    const next = counter();
    class Ids { #n = 0; take() { return ++this.#n; } }
    const ids = new Ids();
    const calls = [];
    const remember = (list) => list.push(0);
    export const log = [];
    each([next(), next(), ids.take(), remember(calls)], (n) => { log.push(n); });
    log.push(next(), ids.take(), calls.length);
    `,
    { log: [1, 2, 1, 1, 3, 2, 1] },
  ],
  [
    'a parameter that holds a variable can be assigned to',
    `
    const swap = defineMacro((a, b) => { const tmp = a; a = b; b = tmp; });
    const rotate = defineMacro((a, b, c) => { swap(a, b); swap(b, c); });
    let tmp = 1, y = 2, z = 3;
    const point = { x: 1, y: 2 };
    const store = { items: [] };
    rotate(tmp, y, z);
    swap(point.x, point.y);
    each([{ name: 'a', store }], ({ name, store }) => { store.items.push(name); });
    export const result = [tmp, y, z, paste(point.x, (x) => x), paste(store.items.length, (n) => n)];
    `,
    { result: [2, 3, 1, 2, 1] },
  ],
  [
    'this keeps its meaning',
    `
    class Counter {
      count = 1;
      run() {
        const log = [];
        paste(this.count, (count) => { count++; log.push({ read() { return count; } }.read()); });
        return [log, each([1], () => this.count)];
      }
    }
    export const result = new Counter().run();
    `,
    { result: [[2], [2]] },
  ],
  [
    'a JSDoc cast keeps its parentheses',
    `each.export(['a'], function (x) { const $x$ = /** @type {const} */ ([x]); });`,
    { a: ['a'] },
  ],
  [
    'a part of a constant keeps its identity, and an object with state is made once',
    `
    const themes = { dark: { level: 1 } };
    export const log = [];
    each([{ name: 'dark', theme: themes.dark }], ({ theme }) => { log.push(theme === themes.dark); });
    paste(/a/g, class {}, (pattern, Type) => { log.push(pattern.test('a'), pattern.test('a'), new Type() instanceof Type); });
    log.push(paste(/a/g, (pattern) => 'aa'.replace(pattern, 'b') + pattern.source));
    export const unknown = typeof paste('a', (text) => () => text.polyfilled());
    `,
    { log: [true, true, false, true, 'bba'], unknown: 'function' },
  ],
  [
    'a pure annotation survives in each copy',
    `
    const make = (x) => x;
    export const $x$ = each(['a', 'b'], (x) => /*#__PURE__*/ make(x));
    `,
    { a: 'a', b: 'b' },
  ],
];
