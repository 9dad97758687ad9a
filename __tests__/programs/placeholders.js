const ts = { lang: 'ts' };

module.exports = [
  [
    'shorthands and modifiers',
    `
    export const keys = Object.keys(paste('first_name', 10, (field, n) => ({
      get_$field$: 0, get$Field$: 0, $FIELD$_KEY: 0, $field_camel$: 0, $field_pascal_upper$: 0, $field_kebab$: 0,
      day$n_pad3$: 0, Pin$n_hex_upper_pad2$: 0, o$n_oct$: 0, b$n_bin$: 0, x$Field_lower$: 0, y$field_lower_camel$: 0,
    })));
    `,
    {
      keys: 'get_first_name getFirstName FIRST_NAME_KEY firstName FIRSTNAME first-name day010 Pin0A o12 b1010 xfirstname yfirstName'.split(
        ' ',
      ),
    },
  ],
  [
    'an exact name wins, and so does the longest',
    `
    export const keys = Object.keys(paste('a b', 'exact', 'c d', 'e f', (x, X, eventName, x_upper) => ({
      $X$: 0, $EVENTNAME$1: 0, $EVENT_NAME$2: 0, $EventName$: 0, $x_upper$: 0, $x_upper_snake$: 0,
    })));
    export const $N$ = paste('one letter', (n) => 1);
    `,
    { keys: ['exact', 'C_D1', 'C_D2', 'CD', 'e f', 'e_f'], OneLetter: 1 },
  ],
  [
    'other dollar signs are letters',
    `
    const $el = 1, click$ = 2, $$typeof = 3, $real$ = 4;
    each.export(['a', '$x$'], (x, i) => {
      /** $nothing$ costs $5, and $x$ is pasted once. */
      const $el_$x$$ = [$el, click$, $$typeof, $real$, '$x$'][i * 4];
    });
    export const sum = paste(0, (n) => $el + click$ + $$typeof + $real$ + n);
    `,
    { $el_a$: 1, $el_$x$$: '$x$', sum: 10 },
  ],
  [
    'a constant at the top makes a name, and leaves no code',
    `
    const squareName = (i) => 'ABCDEFGH'[i % 8] + (Math.floor(i / 8) + 1);
    each.export([{ i: 0, tag: 'p' }, { i: 63, tag: 'q' }], (item) => {
      const { i, tag } = item;
      const name = squareName(i);
      const kept = name.length;
      /** $name$, $tag$, but $kept$. */
      const $name$ = [name, kept];
      if (i > 0) {
        const extra = tag + tag;
        const $extra$ = $tag$$i$;
      }
      var $tag$$i$;
    });
    `,
    { A1: ['A1', 2], H8: ['H8', 2], qq: undefined, p0: undefined, q63: undefined },
  ],
  [
    'awkward keys',
    `
    const KEYS = ['content-type', '__proto__', '1st', '', 'class'];
    const object = { $key$: each(KEYS, (key, i) => i) };
    class Box { static { each(['a b'], (key) => class { $key$() { return 1; } }); } }
    export const entries = Object.entries(object);
    export const read = each(KEYS, (key) => { const { $key$: value } = object; return [object.$key$, object?.$key$, value].join(''); });
    export const own = Object.keys(paste('__proto__', 1, (key, __proto__) => ({ [key]: 1, a: { __proto__ } })));
    export const method = new Box()['a b']();
    `,
    {
      entries: [
        ['content-type', 0],
        ['__proto__', 1],
        ['1st', 2],
        ['', 3],
        ['class', 4],
      ],
      read: ['000', '111', '222', '333', '444'],
      own: ['__proto__', 'a'],
      method: 1,
    },
  ],
  [
    'reserved words',
    `
    const _delete = 'taken';
    export const $word$ = each(['delete', 'default', 'await', 'undefined'], (word) => word);
    export const all = each(['delete'], (word) => ({ $word$, other: _delete, missing: paste(undefined, (u) => u) }));
    export const local = paste('class', (word) => (($word$) => { $word$: for (;;) break $word$; return $word$; })(1));
    `,
    {
      delete: 'delete',
      default: 'default',
      await: 'await',
      undefined: 'undefined',
      all: [{ delete: 'delete', other: 'taken', missing: undefined }],
      local: 1,
    },
  ],
  [
    'types',
    `
    interface Getters {}
    export interface Api { base: 1 }
    each.export([['age', 'number'], ['owner', 'Api']], ([name, type]) => {
      type $Name$<T$Name$ = $type$> = { $name$: T$Name$; kind: typeof name; list: $type$[] };
      interface Getters { get$Name$(): $Name$ }
      interface Api { $name$?: $Name$ }
      const $name$: typeof type = type;
    });
    paste({ a: [1, -2], 'b-c': null }, (shape) => { let all: typeof shape, part: typeof shape.a; });
    `,
    { age: 'number', owner: 'Api' },
    ts,
  ],
  [
    'legal merges',
    `
    each.export(['a'], (x) => {
      const $X$ = 1;
      type $X$ = number;
    });
    each(['a', 'b'], (x) => { interface Merged { $x$: 1 } });
    class Both { static a = 1; $x$ = each(['a'], (x) => 2); }
    const pair = { set b(value) {}, ...each(['b'], (x) => ({ get $x$() { return 3; } })) };
    export const result = [Both.a, new Both().a, pair.b];
    `,
    { A: 1, result: [1, 2, 3] },
    ts,
  ],
  [
    'text stays text',
    String.raw`
    export const texts = [];
    each(['*/ throw 1; /*', 'line\nthrow 2;', '\u2028throw 3;', '/', '\'"\\', '$' + '{x}\u0060', '\ud800'], (text) => {
      /** $text$ *$text$ */
      // $text$
      texts.push([text, ${'`${text}${texts.length}`'}]);
    });
    `,
    {
      texts: ['*/ throw 1; /*', 'line\nthrow 2;', '\u2028throw 3;', '/', '\'"\\', '${x}`', '\ud800'].map(
        (text, i) => [text, text + i],
      ),
    },
  ],
  [
    'letters of any script',
    `export const $x$ = each(['größe', '名前'], (x, i) => i), $Ä$2 = each(['é b'], (ä) => 2);`,
    { größe: 0, 名前: 1, ÉB2: 2 },
  ],
];
