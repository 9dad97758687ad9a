const tsx = { lang: 'tsx' };
const aFunction = expect.any(Function);

module.exports = [
  [
    'declarations of every kind',
    `
    const field = each(['name', 'age']);
    /** Reads the $field$. */
    export function get$Field$(user: Has$Field$) { return user[field]; }
    export interface Has$Field$ { $field$: string }
    export type $Field$Key = typeof field;
    const $FIELD$ = field, last = 1;
    class $Field$Box { static id = field; }
    enum $Field$Kind { One = 1 }
    export const result = [getAge({ age: '3' }), NAME, last, AgeBox.id, NameKind.One];
    `,
    { getName: aFunction, getAge: aFunction, result: ['3', 'name', 1, 'age', 1] },
    tsx,
  ],
  [
    'members of a class',
    `
    const verb = each(['get', 'post']);
    class Client {
      #$verb$Count = 0;
      static $VERB$ = verb;
      /** Sends a $VERB$ request. */
      $verb$(path) {
        return [verb.toUpperCase(), path, ++this.#$verb$Count];
      }
    }
    export const result = [new Client().get('/a'), new Client().post('/b'), Client.POST];
    `,
    { result: [['GET', '/a', 1], ['POST', '/b', 1], 'post'] },
  ],
  [
    'members of an interface, a type literal and an enum',
    `
    const event = each(['open', 'close']);
    export interface Api { on$Event$(): void; other: 1 }
    export type Counts = { readonly $event$?: number };
    enum Kind { $Event$, Last }
    export const result = [Kind.Open, Kind.Close, Kind.Last];
    `,
    { result: [0, 1, 2] },
    tsx,
  ],
  [
    'members of an object and a pattern, and JSX attributes',
    `
    const axis = each(['x', 'y']);
    const { $axis$, ...rest } = { x: 1, y: 2, z: 3 };
    export const result = [{ $axis$ }, rest, <a data-$axis$={$axis$} />];
    `,
    { result: [{ x: 1, y: 2 }, { z: 3 }, { type: 'a', 'data-x': 1, 'data-y': 2 }] },
    { lang: 'jsx' },
  ],
  [
    'parameters, assignments, arguments and elements',
    `
    const axis = each(['x', 'y']);
    class Vec {
      constructor($axis$) {
        this.$axis$ = $axis$;
      }
    }
    const vec = ($axis$) => [[$axis$], { ...new Vec($axis$) }, Math.max($axis$)];
    export const result = vec(1, 2);
    `,
    { result: [[1, 2], { x: 1, y: 2 }, 2] },
  ],
  [
    'type parameters, type arguments and tuples',
    `
    const i = each([1, 2]);
    type Row<T$i$> = [T$i$];
    const row = <T$i$,>(value$i$: T$i$): Row<T$i$> => [value$i$];
    export const result = row('a', 2);
    `,
    { result: ['a', 2] },
    tsx,
  ],
  [
    'unions and intersections',
    `
    const kind = each(['add', 'remove']);
    type $Kind$Payload = { $kind$Id: number };
    export type Action = { type: typeof kind; payload: $Kind$Payload };
    export type Led =
      | { type: typeof kind };
    export type Maybe = null | typeof kind;
    export type All = { base: 1 } & $Kind$Payload;
    export type Calls = undefined | (() => typeof kind);
    export const is$Kind$ = (type: string) => type === kind;
    export const result = [isAdd('add'), isRemove('add')];
    `,
    { isAdd: aFunction, isRemove: aFunction, result: [true, false] },
    tsx,
  ],
  [
    'case clauses, with a body each and with one body',
    `
    const { code, name } = each([{ code: 1, name: 'push' }, { code: 2, name: 'pop' }]);
    const vm = { $name$: () => name };
    function step(op) {
      switch (op) {
        // Runs $name$.
        case code:
          return vm.$name$();
        default:
          return null;
      }
    }
    function kindOf(op) {
      switch (op) {
        case code:
          return 'known';
        case each([7, 8]):
          return 'reserved';
      }
    }
    export const result = [step(1), step(2), step(3), kindOf(1), kindOf(2), kindOf(8)];
    `,
    { result: ['push', 'pop', null, 'known', 'known', 'reserved'] },
  ],
  [
    'labelled statements',
    `
    const name = each(['a', 'b']);
    function firstMissing(input) {
      $name$: if (!input[name]) return name;
      $name$: for (;;) break $name$;
      return null;
    }
    export const result = [firstMissing({ a: 1 }), firstMissing({ a: 1, b: 1 })];
    `,
    { result: ['b', null] },
  ],
  [
    'import and export specifiers',
    `
    import { $part$name } from 'node:path';
    export { $part$name as $part$Of } from 'node:path';
    const part = each(['base', 'ext']);
    export const result = { $part$: $part$name('a.b') };
    `,
    { baseOf: aFunction, extOf: aFunction, result: { base: 'a.b', ext: '.b' } },
  ],
  [
    'whole imports and re-exports',
    `
    import * as $system$Paths from 'node:path/$system$';
    export { sep as $system$Separator } from 'node:path/$system$';
    const system = each(['posix', 'win32']);
    export const result = { $system$: $system$Paths.join('a', 'b') };
    `,
    { posixSeparator: '/', win32Separator: '\\', result: { posix: 'a/b', win32: 'a\\b' } },
  ],
  [
    'a product',
    `
    const file = each(['A', 'B']);
    const [index, rank] = each([1, 2].entries());
    export const $file$$rank$ = file + index;
    `,
    { A1: 'A0', A2: 'A1', B1: 'B0', B2: 'B1' },
  ],
  [
    'a list and a constant that depend on a repeating variable',
    `
    const n = each([2, 3]);
    const i = each(range(1, n));
    const square = n * n;
    const take$n$ = (a$i$) => [[a$i$], square];
    export const result = [take2(1, 2, 3), take3(1, 2, 3)];
    `,
    {
      result: [
        [[1, 2], 4],
        [[1, 2, 3], 9],
      ],
    },
  ],
  [
    'an empty list',
    `
    const none = each([]);
    export type Nothing = typeof none;
    export const $none$ = 1;
    const only = (first: number, $none$: number) => [first, $none$];
    export const result = only(1);
    `,
    { result: [1] },
    tsx,
  ],
  [
    'overloads',
    `
    each(range(1, 2), (n) => {
      const i = each(range(1, n));
      const before = i - 1;
      function pipe<T0, T$i$>(value: T0, f$i$: (x: T$before$) => T$i$): T$n$;
    });
    export function pipe(value: unknown, ...steps: ((x: any) => unknown)[]) {
      return steps.reduce((x, step) => step(x), value);
    }
    export const result = pipe(1, (x) => x + 1, String);
    `,
    { pipe: aFunction, result: '2' },
    tsx,
  ],
  [
    'a type from text',
    `
    const [name, type] = each(Object.entries({ tags: 'string[]', owner: 'string | null' }));
    export interface Row { $name$: $type$; $name$History: $type$[] }
    export const result = { $name$: type };
    `,
    { result: { tags: 'string[]', owner: 'string | null' } },
    tsx,
  ],
  [
    'fold',
    `
    const dot = (a, b) => fold('+', each([0, 1], (i) => a[i] * b[i]));
    const first = (o) => fold('??', each(['a', 'b'], (key) => o[key]()));
    export const result = [dot([1, 2], [3, 4]), first({ a: () => 0 }), fold('&&', each([], (x) => x), true)];
    `,
    { result: [11, 0, true] },
  ],
  [
    'membersOf',
    `
    type Level = 'info' | 'warn';
    interface User { name: string; age: number }
    enum Colour { Red, Green }
    const field = each(membersOf<keyof User>());
    const get$Field$ = (user: User) => user[field];
    export const result = [membersOf<Level>(), membersOf<keyof typeof Colour>(), getAge({ name: '', age: 3 })];
    `,
    { result: [['info', 'warn'], ['Red', 'Green'], 3] },
    tsx,
  ],
];
