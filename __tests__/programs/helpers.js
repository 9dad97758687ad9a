const ts = { lang: 'ts' };

module.exports = [
  [
    'range',
    `export const ranges = [range(1, 3), range(8, 1, -3), range(0, -1), range(-1, 4, 2), range('a', 'c'), range('γ', 'α', -2), range(1, 1)];`,
    { ranges: [[1, 2, 3], [8, 5, 2], [], [-1, 1, 3], ['a', 'b', 'c'], ['γ', 'α'], [1]] },
  ],
  [
    'toCase',
    `
    const FIELDS = ['first name'];
    const nameOf = (field) => toCase(field, 'snake');
    export const cased = [toCase('parse_url', 'camel', { acronyms: ['URL'] }), toCase('aB', { pattern: (words) => words.reverse(), delimiter: '.' })];
    export const mapped = FIELDS.map((field) => toCase(field, 'pascal'));
    export const $name$ = each(FIELDS.map(nameOf), (name) => toCase(name, 'title').length);
    `,
    { cased: ['parseURL', 'B.a'], mapped: ['FirstName'], first_name: 10 },
  ],
  [
    'env',
    `
    export const $mode$ = paste(env('IDENTS_TEST_UNSET', 'fallback'), (mode) => env('IDENTS_TEST_UNSET', undefined));
    export const hasPath = paste(env('PATH'), (path) => path.length > 0);
    `,
    { fallback: undefined, hasPath: true },
  ],
  [
    'gensym',
    `
    const _tmp$1 = 'taken';
    const shared = gensym('tmp');
    paste.export(shared, (name) => { const $name$ = 1, get$Name$ = 2; });
    each.export(['a', 'b'], (x) => {
      const name = gensym('tmp');
      const $name$ = x;
      const $x$ = $name$;
    });
    export const result = [paste(shared, (name) => $name$), ident(shared), shared !== '_tmp' + '$1', new Set(each(range(1, 3), () => gensym())).size];
    `,
    { a: 'a', b: 'b', result: [1, 1, true, 3] },
  ],
  [
    'ident',
    `
    const q1 = 'one', q2 = 'two', PREFIX = 'q';
    export const result = [ident(PREFIX, 1), ident\`q\${1 + 1}\`, each([1, 2], (n) => ident\`q\${n}\`), each([ident('q1')], (q) => q)];
    `,
    { result: ['one', 'two', ['one', 'two'], ['one']] },
  ],
  [
    'doc',
    `
    const UNIT = 'metre';
    doc('One ', UNIT, ', or ', 100, ' cm. */');
    export const one = 1;

    doc('First line.');
    doc('Second\\nand third.');
    /** @deprecated */
    export const two = 2;

    doc('A point.');
    makeStructAndGetters('Point', []);

    each.export(['a'], (x) => {
      doc('The ', x.toUpperCase(), '.');
      const name = x + x;
      const $name$ = 3;
    });
    `,
    { one: 1, two: 2, aa: 3 },
  ],
  [
    'rename, with the usual case of each kind',
    `
    const early = () => fn();
    rename({ name: 'my function' });
    export function fn() { return { value }; }
    rename({ name: ['my', 'value', 1] });
    export const value: Alias = 1;
    rename({ name: 'my arrow' });
    export const arrow = () => 2;
    rename({ name: 'my variable' });
    let variable = 3;
    rename({ name: 'my class', prefix: '_', suffix: '$' });
    export class Class {}
    rename({ name: 'my alias' });
    type Alias = number;
    rename({ name: 'my enum', case: 'snake' });
    export enum Enum { A }
    rename({ name: 'delete' });
    export function remove() {}
    export { variable };
    export const result = [early(), renamed({ name: 'my arrow', case: 'camel' })(), ((myVariable) => variable + myVariable)(1)];
    `,
    {
      myFunction: expect.any(Function),
      MY_VALUE_1: 1,
      myArrow: expect.any(Function),
      myVariable: 3,
      _MyClass$: expect.any(Function),
      my_enum: { 0: 'A', A: 0 },
      delete: expect.any(Function),
      result: [{ value: 1 }, 2, 4],
    },
    ts,
  ],
  [
    'rename in a template counts as pasted',
    `
    each.export(['a', 'b'], (x) => {
      rename({ name: [x, 'size'] });
      const size = x.length;
      const $x$Twice = size * 2;
    });
    `,
    { A_SIZE: 1, B_SIZE: 1, aTwice: 2, bTwice: 2 },
  ],
  [
    'makeStructAndGetters',
    `
    makeStructAndGetters.export('Point', ['x', 'y']);
    makeStructAndGetters('Odd', ['first_name', 'content-type', 'class'], { setters: true, case: 'snake' });
    const Secret = makeStructAndGetters('Secret', ['key'], { private: true, setters: true });
    const odd = new Odd({ first_name: 1, 'content-type': 2, class: 3 });
    const secret = new Secret({ key: 1 });
    odd.set_content_type(4);
    secret.setKey(5);
    export const result = [new Point({ x: 1, y: 2 }).getY(), { ...odd }, odd.get_class(), { ...secret }, secret.getKey()];
    `,
    { Point: expect.any(Function), result: [2, { first_name: 1, 'content-type': 4, class: 3 }, 3, {}, 5] },
  ],
  [
    'makeStructAndGetters from types',
    `
    import type { Imported } from './types';
    interface Named {
      /** Never changes. */
      readonly id: number;
    }
    interface Fields extends Named { label?: string }
    type More = Fields & { onClick: () => void };
    makeStructAndGetters<More>('Button', { setters: true });
    makeStructAndGetters<Imported>('Picked', ['a']);
    makeStructAndGetters('Listed', ['a']);
    each(['size'], (x) => makeStructAndGetters<{ $x$: number }>(toCase(x, 'pascal')));
    export const methods = [Button, Picked, Listed, Size].map((type) => Object.getOwnPropertyNames(type.prototype).slice(1));
    `,
    {
      methods: [
        ['getId', 'getLabel', 'setLabel', 'getOnClick', 'setOnClick'],
        ['getA'],
        ['getA'],
        ['getSize'],
      ],
    },
    ts,
  ],
];
