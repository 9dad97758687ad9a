const fc = require('fast-check');
const { run } = require('../support/engine');
const { check, outcomeOf } = require('../support/properties');
const { withImport } = require('../support/source');

const PIECES = [
  ...'\'"`\\/*${}<>&\n\r\t\0 a1_-é',
  '*/',
  '${',
  '\u2028',
  '\u2029',
  '\ud800',
  '\udfff',
  '😀',
  '$x$',
  '</p>',
];
const WORDS = [
  '__proto__',
  'constructor',
  'prototype',
  'default',
  'toString',
  'use strict',
  'static',
  'get',
  'async',
  'await',
];
const text = fc.oneof(
  fc.array(fc.constantFrom(...PIECES), { maxLength: 6 }).map((pieces) => pieces.join('')),
  fc.constantFrom(...WORDS),
  fc.string({ unit: 'binary', maxLength: 5 }),
);

/** Each gives `[text]` as `result`. Those that need an identifier or a member's name may refuse. */
const USES = [
  ['a string', `export const result = paste(TEXT, (x) => [x]);`],
  [
    'a template literal',
    'let none = 0; none = "";\nfunction f() {\n\treturn paste(TEXT, (x) => [`${none}${x}${none}`]);\n}\nexport const result = f();',
  ],
  ['a key', `export const result = Object.keys({ $x$: each([TEXT], (x) => 1) });`],
  ['a computed key', `export const result = Object.keys(paste(TEXT, (x) => ({ [x]: 1 })));`],
  ['a key of data', `export const result = Object.keys(paste({ [TEXT]: 1 }, (data) => data));`],
  ['a JSX child', `export const result = (<p>{each([TEXT], (x) => x)}</p>).children;`],
  [
    'comments',
    `export let result;\npaste(TEXT, (x) => {\n/**$x$*/\n//$x$\nresult = /*$x$*/ [x]; /* *$x$/ */ });`,
  ],
  ['doc', `doc(TEXT, TEXT);\nexport const result = [TEXT];`],
  [
    'a field',
    `export const result = Object.keys(new (class { $x$ = each([TEXT], (x) => 1); })());`,
    /class member/,
  ],
  [
    'an enum member',
    `enum E { $x$ = each([TEXT], (x) => 'v') }\nexport const result = paste(TEXT, (x) => [x]);`,
  ],
  [
    'a binding',
    `export let result;\npaste(TEXT, (x) => { const $x$ = x; result = [$x$]; });`,
    /valid identifier/,
  ],
  [
    'a field of a struct',
    `makeStructAndGetters('S', [TEXT]);\nexport const result = Object.keys(new S({}));`,
    /field/,
  ],
];

test.each(USES.map(([title, ...rest]) => [title, rest]))(
  'any text stays text in %s',
  (title, [template, refusal]) => {
    const settings = { lang: title.includes('enum') ? 'tsx' : 'jsx' };
    check(
      fc.property(text, (value) => {
        const source = withImport(template).replaceAll('TEXT', () => JSON.stringify(value));
        const { code, reason } = outcomeOf(source, settings);
        if (reason) return expect(reason).toMatch(refusal ?? /^$/);
        // What is written to disk and read back has lost any lone surrogate that is not escaped.
        expect(run(Buffer.from(code).toString(), settings).result).toEqual([value]);
      }),
      40,
    );
  },
);
