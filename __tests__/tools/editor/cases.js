// Each case is a folder of files, and what the editor is to show for them: nothing, unless it says otherwise.
// A file that calls a macro gets the import of it as its first line.

const USER = 'interface User { name: string; age: number }';

/** The forms about which TypeScript is wrong when it sees them unexpanded. */
const CLEAN = {
  "the README's longer example": `interface User { name: string; email: string }
    const WRITABLE = ['email'];
    each.export(['name', 'email'], (field) => {
      /** Reads the user's $field$. */
      function get$Field$(user: User) { return user[field]; }
      if (WRITABLE.includes(field)) {
        function set$Field$(user: User, value: string) { user[field] = value; }
      }
    });`,
  'a pasted property': `${USER}
    each.export(['name', 'age'], (field) => { function get$Field$(user: User) { return user.$field$; } });`,
  'a pasted key of a type with fixed keys': `${USER}
    each.export(['name'], (key) => { const with$Key$: Partial<User> = { $key$: 'a' }; });`,
  'a repeated property': `export const sizes = { $key$: each(['sm', 'lg'], (key) => key.length) };
    export const small: number = sizes.sm;`,
  '`this` in the inner class of a static block': `export class Client {
      send(verb: string) { return verb; }
      static { each(['get', 'post'], (verb) => class { $verb$() { return this.send(verb); } }); }
    }
    new Client().post();`,
  'a template that is right for each item only': `${USER}
    each.export(['name', 'age'], (field) => { function copy$Field$(to: User, from: User) { to[field] = from[field]; } });`,
  'a spread into fixed parameters': `const add = (a: number, b: number) => a + b;
    export const sum = add(...each([1, 2], (n) => n));`,
  'a list of numbers that is assigned to': `export let all = each([1, 2], (n) => n);
    all = [];`,
  "another template's constant": `const $x$ = each(['a', 'b'], (x) => x.length);
    each.export(['a', 'b'], (x) => { const double$X$: number = $x$ * 2; });`,
  'members of what is not exported': `class Clock { $side$ = each(['white'], (side) => side.length); }
    enum Side { $Name$ = each(['white'], (name) => name) }
    export const both = [new Clock().white, Side.White];`,
  'static members of a default export': {
    'a.ts': `export default class { static $name$ = each(['zero'], (name) => name); }`,
    'b.ts': `import A from './a';\nexport const zero: string = A.zero;`,
  },
  'a `const enum`, and a member with no value': `const enum Level { $Name$ = each(['low', 'mid'], (name, index) => index), High }
    export const levels = [Level.Low, Level.High];`,
  'a signature with a private class': {
    'a.ts': `class Secret { private key = 1; show() { return this.key; } }
      export const secret = new Secret();
      each.export(['open'], (verb) => { function $verb$(given: Secret) { return given; } });`,
    'b.ts': `import { open, secret } from './a';\nopen(secret);`,
  },
  '`export *` of two files with the same hidden names': {
    'a.ts': `const $name$Size = each(['box'], (name) => name.length);\nexport const $name$ = each(['a'], (name) => [name, boxSize, Date.now()]);`,
    'b.ts': `const $name$Size = each(['box'], (name) => name.length);\nexport const $name$ = each(['b'], (name) => [name, boxSize, Date.now()]);`,
    'c.ts': `export * from './a';\nexport * from './b';`,
  },
  'the export of a generated name': `board(['A'], [1]);\nexport { A1 };`,
  'a CommonJS file that uses its generated name': {
    'a.cjs': `// @ts-check\nconst { each } = require('idents.macro');
      each(['up'], (name) => { function $name$() { return 1; } });
      module.exports = { height: up() };`,
  },
  '`as const` on a call': `export const pair = each([1, 2], (n) => n) as const;\nexport const one: 1 = pair[0];`,
  'elements that need their context': `export const steps: ((x: number) => number)[] = [...each([1, 2], (n) => (x) => x + n)];`,
  'a default of a parameter of `paste`': `export const size: number = paste((n = 2) => n * 2);`,
  'a namespace in a template': `each.export(['a'], (x) => { namespace $X$ { export const id = x; } });`,
  'an enum in a `switch` and as a key': `export enum Colour { $Name$ = each(['red'], (name) => name) }
    export const codes: Record<Colour, number> = { red: 1 };
    export function codeOf(colour: Colour): number { switch (colour) { case Colour.Red: return 1; } }`,
  'an object whose keys differ in type': `const api = { ...each([['id', 1], ['label', 'a']] as const, ([key, value]) => ({ $key$: value })) };
    export const id: number = api.id;`,
  'members of a class expression': `export const Box = class { $side$ = each(['top'], (side) => side); };
    export const top: string = new Box().top;`,
  'names that only the build uses': {
    'a.ts': `import { NAMES, type Name } from './b';
      import codes from './codes.json';
      const ALL: Name[] = [...NAMES];
      const upper = (name: string) => toCase(name, 'constant');
      export const $name$ = each([...ALL.map(upper), ...codes], (name) => name);
      export function sizes(unit: number) {
        const SIZES = range(1, 2);
        return each(SIZES, (size) => size * unit);
      }`,
    'b.ts': `export type Name = 'up';\nexport const NAMES: Name[] = ['up'];`,
    'codes.json': '["ok"]',
  },
  'arguments that are checked apart from their calls': {
    'a.ts': `import { pick, type User } from './b';
      const MORE: string[] | undefined = Math.max(1, 2) > 1 ? ['more'] : undefined;
      const twice = defineMacro((step: (n: number) => number) => step(step(1)));
      export const $FIELD$ = each(pick<User>('name').map((key) => toCase(key, 'snake')), (field) => field);
      export const three = twice((n) => n + 1);
      if (MORE) each(MORE.slice(0), (word) => Object.freeze([word]));
      export function sizes(unit: number) {
        const SIZES = [1, 2];
        return each(SIZES.concat(range(3, 4)), (size) => each(range(1, size).slice(1), (n) => n * unit));
      }
      // @ts-ignore
      export const wrong = each(pick<User>('nmae'), (field) => field);`,
    'b.ts': `export ${USER}\nexport const pick = <T>(...keys: (keyof T & string)[]) => keys;`,
  },
  'a list made of generated constants, in a file with no semicolons': `const $name$ = each(['first'], (name) => name)
    const LIST = [first]
    each(LIST, (name) => [name].forEach(Object.freeze))`,
  'a defined macro, `rename` and a struct': `const counter = defineMacro((name: string) => { let $name$Count = 0; });
    counter('click');
    rename({ name: 'http client' });
    class Placeholder {}
    makeStructAndGetters.export('Point', ['x']);
    export const all = [clickCount++, new Placeholder(), new HttpClient(), new Point({ x: 1 }).getX()];`,
  JSX: {
    'a.tsx': `each.export(['div', 'span'], (Tag) => {
      function My$Tag_pascal$(props: { id: string }) { return <Tag id={props.id} />; }
    });
    export const page = <MyDiv id="a" />;`,
  },
  'an `export =`': {
    'a.cts': `import macros = require('idents.macro');
      class Api { $verb$ = macros.each(['get'], (verb) => verb); }
      export = Api;`,
    'b.cts': `import Api = require('./a.cts');\nnew Api().get.length;`,
  },
};

/** The forms of repeating variables, and shared macros. */
const NEWER = {
  'repeated declarations': `${USER}
    const field = each(membersOf<keyof User>());
    /** Reads the $field$. */
    export function get$Field$(user: User) { return user[field]; }
    export const age: number = getAge({ name: 'Ada', age: 36 });`,
  'repeated members': `const verb = each(['get', 'post']);
    interface Api { $verb$(path: string): string }
    type Counts = { $verb$Count: number };
    enum Verb { $VERB$ = verb }
    class Client implements Api { $verb$(path: string) { return verb + path; } }
    const counts: Counts = { $verb$Count: 0 };
    export const all = [new Client().post('/'), counts.getCount, Verb.POST];`,
  'repeated parameters, assignments and elements': `const axis = each(['x', 'y']);
    export class Point {
      $axis$: number;
      constructor($axis$: number) { this.$axis$ = $axis$; }
    }
    export const pair = ($axis$: number): [number, number] => [$axis$];
    export const y = new Point(1, 2).y + pair(1, 2)[1];`,
  'a repeated union and `case` clauses': `const KINDS = ['add', 'clear'] as const;
    type AddPayload = number;
    type ClearPayload = null;
    const kind = each(KINDS);
    export type Action = { type: typeof kind; payload: $Kind$Payload };
    const handlers = { add: (n: number) => n, clear: (_: null) => 0 };
    export function reduce(action: Action): number {
      switch (action.type) { case kind: return handlers.$kind$(action.payload); }
    }`,
  'a repeated labelled statement, and `fold`': `const name = each(['a', 'b']);
    export function missing(input: { a: number; b: number }) {
      $name$: if (!input[name]) return name;
      return fold('+', each(['a', 'b'], (key) => input[key]));
    }`,
  'generated overloads': `each(range(1, 3), (n) => {
      const i = each(range(1, n));
      const before = i - 1;
      function pipe<T0, T$i$>(value: T0, f$i$: (x: T$before$) => T$i$): T$n$;
    });
    export function pipe(value: unknown, ...steps: ((x: any) => unknown)[]) {
      return steps.reduce((x, step) => step(x), value);
    }
    export const length: number = pipe(1, (n) => String(n), (text) => text.length);`,
  'generated imports and re-exports': {
    'a.ts': `import { $name$Size } from './sizes';
      import * as $name$Module from './$name$';
      const name = each(['up', 'down']);
      export { default as $Name$ } from './$name$';
      export const all = { $name$: [$name$Size, $name$Module.default] };`,
    'sizes.ts': 'export const upSize = 1, downSize = 2;',
    'up.ts': "export default 'up';",
    'down.ts': "export default 'down';",
    'b.ts': `import { all, Down } from './a';\nexport const both = [Down.length, all.up];`,
  },
  'a shared macro': {
    'a.ts': `const PREFIX = 'read ';
      export const helper = (text: string) => text.trim();
      export const getters = defineMacro((fields: string[]) => {
        each(fields, (field) => { function get$Field$() { return helper(PREFIX + field); } });
      });`,
    'b.ts': `import 'idents.macro';
      import { getters } from './a';
      getters.export(['name']);
      export const text: string = getName();`,
  },
  'a type from text': `const [key, type] = each([['tags', 'string[]']]);
    export interface Post { $key$: $type$ }
    export const post: Post = { tags: ['a'] };`,
};

/** Each with the problems of all its files. */
const FAULTY = {
  'an error for one item': [
    `${USER}
    each.export(['name', 'age'], (field) => {
      function get$Field$(user: User): string { return user[field]; }
    });`,
    /^a\.ts:4 return: Type 'number' is not .*'string'\. \(in item 'age' of each\(\) on line 3\)$/,
  ],
  'an error for every item': [
    `each.export(range(1, 40), (n) => {
      function f$n$() { return missing + n; }
    });`,
    /^a\.ts:3 missing: Cannot find name 'missing'\. \(in item 1 of each\(\) on line 2, and 39 more\)$/,
  ],
  'a pasted name that does not exist': [
    `${USER}
    each.export(['name', 'mail'], (field) => { const get$Field$ = (user: User) => user.$field$; });`,
    /^a\.ts:3 \$field\$: Property 'mail' does not exist .*\(in item 'mail' of/,
  ],
  'an error after a template, on a line with wide characters': [
    `export const $x$ = each(['a', 'b'], (x) => x); /* é😀 */ export const wrong: string = 1;`,
    /^a\.ts:2 wrong: Type 'number' is not assignable to type 'string'\.$/,
  ],
  'an error in a file with CRLF': [
    `each.export(['a', 'b'], (x) => {\r\n  const $x$: 'a' = x;\r\n});\r\nexport const wrong: string = 1;\r\n`,
    /^a\.ts:3 \$x\$: Type '"b"' is not/,
    /^a\.ts:5 wrong: /,
  ],
  'an error in a list': [
    `${USER}
    const FIELDS: (keyof User)[] = ['nmae'];
    export const $FIELD$ = each(FIELDS, (field) => field);`,
    /^a\.ts:3 'nmae': Type '"nmae"' is not assignable/,
  ],
  'errors in the arguments of macros': [
    `${USER}
    const pick = <T>(...keys: (keyof T)[]) => keys;
    export const $FIELD$ = each(['nmae'] satisfies (keyof User)[], (field) => field);
    const key = each(pick<User>('aeg'));
    export function get$Key$() {
      return each([...pick<User>('anme')], (other) => key + other);
    }
    export function all() {
      const LOCAL = 'mane';
      return each(pick<User>(LOCAL), (field) => field);
    }`,
    /^a\.ts:11 LOCAL: Argument of type '"mane"'/,
    /^a\.ts:4 'nmae': Type '"nmae"' is not assignable/,
    /^a\.ts:5 'aeg': Argument of type '"aeg"'/,
    /^a\.ts:7 'anme': Argument of type '"anme"'/,
  ],
  'errors in the arguments of a defined macro': [
    `${USER}
    const getters = defineMacro((first: keyof User, ...more: (keyof User)[]) => {
      each([first, ...more], (field) => { const $FIELD$ = field; });
    });
    getters.export('nmae');
    getters.export('name', 'age',
      'aeg');`,
    /^a\.ts:6 'nmae': Argument of type '"nmae"'/,
    /^a\.ts:8 'aeg': Argument of type '"aeg"'/,
  ],
  'an error in an argument that is passed on as code': [
    `declare function load(path: string): number;
    export const $name$ = each([['a', load(1)]], ([name, value]) => value);`,
    /^a\.ts:3 1: Argument of type 'number'/,
  ],
  'an error in a list that has no type of its own': [
    {
      'a.ts': `import { pick } from './b';
        const FIELDS = pick<{ name: string }>('nmae');
        export const $FIELD$ = each(FIELDS, (field) => field);`,
      'b.ts': 'export const pick = <T>(...keys: (keyof T)[]) => keys;',
    },
    /^a\.ts:3 'nmae': Argument of type '"nmae"'/,
  ],
  'errors in the lists of JavaScript': [
    {
      'a.js': `import { pick } from './b.js';
        /** @type {('name' | 'age')[]} */
        const FIELDS = ['nmae'];
        export const $FIELD$ = each([...FIELDS, ...pick('aeg').map((key) => key)], (field) => field);
        export const all = each(/** @satisfies {'name'[]} */ (['mane']), (field) => field);`,
      'b.js': `/** @param {('name' | 'age')[]} keys */\nexport const pick = (...keys) => keys;`,
    },
    /^a\.js:4 'nmae': Type '"nmae"'/,
    /^a\.js:5 'aeg': Argument of type '"aeg"'/,
    /^a\.js:6 'mane': Type '"mane"'/,
  ],
  'errors in the lists of CommonJS': [
    {
      'a.cjs': `const { each } = require('idents.macro');
        const lists = require('./b.cjs');
        const FIELDS = lists.pick('nmae');
        each.export(FIELDS, (field) => { const $FIELD$ = field; });`,
      'b.cjs': `/** @param {('name' | 'age')[]} keys */\nexports.pick = (...keys) => keys;`,
      'c.cts': `import macros = require('idents.macro');
        import lists = require('./b.cjs');
        const FIELDS = lists.pick('aeg');
        export = macros.each(FIELDS, (field) => field);`,
    },
    /^a\.cjs:3 'nmae': Argument of type '"nmae"'/,
    /^c\.cts:3 'aeg': Argument of type '"aeg"'/,
  ],
  'names that are really unused': [
    `import { range } from 'idents.macro';
    const spare = 1;
    each.export(['a', 'b'], (x) => { function $x$(idle: number) {} });`,
    /^a\.ts:2 .*range.*: 'range' is declared but/,
    /^a\.ts:3 spare: 'spare' is declared but/,
    /^a\.ts:4 idle: 'idle' is declared but/,
  ],
  'a parameter that only some items use, as `idents tsc` reports it': [
    `each.export(['a', 'b'], (x) => { function $x$(n: number) { if (x === 'a') return n; return 0; } });`,
    /^a\.ts:2 n: 'n' is declared but .*\(in item 'b' of/,
  ],
  'an error in a repeated method': [
    `const verb = each(['get', 'post']);
    export class Client { $verb$(): 'get' { return verb; } }`,
    /^a\.ts:3 return: Type '"post"' is not .*\(in item 'post' of each\(\) on line 2\)$/,
  ],
  'a generated re-export of a missing file': [
    { 'a.ts': `const name = each(['up', 'left']);\nexport * from './$name$';`, 'up.ts': 'export {};' },
    /^a\.ts:3 '\.\/\$name\$': Cannot find module '\.\/left'.*\(in item 'left' of/,
  ],
  'an error in a shared macro, which shows at the call': [
    {
      'a.ts': `export const zeros = defineMacro((name: string) => { const $name$: string = 0; });`,
      'b.ts': `import 'idents.macro';\nimport { zeros } from './a';\nzeros.export('x');`,
    },
    /^b\.ts:3 zeros.*: Type 'number' is not assignable/,
  ],
  'a refusal inside a shared macro, which shows at the call': [
    {
      'a.ts': `export const zeros = defineMacro((name: string) => { const $name$ = 0; });`,
      'b.ts': `import 'idents.macro';\nimport { zeros } from './a';\nzeros.export('x-y');`,
    },
    /^b\.ts:3 zeros.*a\.ts:2: The pasted name 'x-y'/,
  ],
  'a call of a shared macro in a file that does not import the macros': [
    {
      'a.ts': `export const twice = defineMacro((n: number) => n * 2);`,
      'b.ts': `import { twice } from './a';\nexport const four = twice(2);`,
    },
    /^b\.ts:2 [^]*import .*idents\.macro/,
  ],
  'a macro error': [
    `export const $feild$ = each(['a'], (field) => field);`,
    /^a\.ts:2 \$feild\$: .*Did you mean `\$field\$`/,
  ],
  'a macro error for one item': [
    `export const $name$ = each(['a', 'a'], (name) => name);`,
    /^a\.ts:2 \$name\$: .*`a`/,
  ],
  'a syntax error': [`each(['a'], (x) => { const $x$ = ; });`, /^a\.ts:2 ;: Syntax error/],
  'a warning': [
    `export const $NAME$ = each(['a'], (name) => 'keys/$name$');`,
    /^a\.ts:2 \$name\$: `\$name\$` stays as it is/,
  ],
  'what an importer must not see': [
    {
      'a.ts': `export const $NAME$ = each(['up'], (name) => name);\neach(['down'], (name) => { const $name$ = Date.now(); Object.is($name$, 1); });`,
      'b.ts': `export { UP, $NAME$, down } from './a';`,
    },
    /^b\.ts:1 \$NAME\$: .*no exported member/,
    /^b\.ts:1 down: .*not exported/,
  ],
};

const MACROS = Object.keys(require('idents.macro'));

function withImport(text) {
  const used = MACROS.filter((name) => new RegExp(`\\b${name}(\\.export)?[(<]`).test(text));
  return used.length === 0 || text.includes('require(')
    ? text
    : `import { ${used.join(', ')} } from 'idents.macro';\n${text}`;
}

function caseOf(name, [source, ...problems]) {
  const files = Object.entries(typeof source === 'string' ? { 'a.ts': source } : source);
  return { name, files: Object.fromEntries(files.map(([file, text]) => [file, withImport(text)])), problems };
}

const CASES = [
  ...Object.entries({ ...CLEAN, ...NEWER }).map(([name, source]) => caseOf(name, [source])),
  ...Object.entries(FAULTY).map(([name, row]) => caseOf(name, row)),
];

module.exports = { CASES, withImport };
