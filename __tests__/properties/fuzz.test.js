// Whatever the input, there are two outcomes: valid code, or a located MacroError. Each test also asks for a
// least share of valid code, or else an engine that refused everything would pass.
const fc = require('fast-check');
const { normalize } = require('../support/engine');
const { check, outcomeOf } = require('../support/properties');

const IMPORT = `import { board, defineMacro, doc, each, env, gensym, ident, makeStructAndGetters, paste, range, rename, renamed, toCase } from 'idents.macro';\n`;
const settings = { lang: 'tsx', options: { timeoutMs: 500, maxExpansions: 1000 } };
const joined = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength }).map((all) => all.join(''));

/** Checks the outcome of a program, and counts it in `counts`. */
function expectOutcome(counts, body) {
  try {
    normalize(IMPORT + body, settings);
  } catch {
    fc.pre(false); // The parser's business.
  }
  const { reason } = outcomeOf(IMPORT + body, settings);
  counts[reason ? 'refused' : 'expanded']++;
}

const shareExpanded = ({ expanded, refused }) => expanded / (expanded + refused);

const NAME_PIECES =
  '$ $ $x$ $x_ $X$ $n$ $n_ _ x X n a 1 é hex$ pad2$ pad999$ pad$ upper_ lower_camel$ kebab$ title$ constructor$'.split(
    ' ',
  );
const PLACES = [
  'const NAME = 1;',
  'f(NAME);',
  'NAME++;',
  'function NAME(NAME) {}',
  'f({ NAME }, o.NAME, o?.NAME);',
  'const { NAME } = o, { k: [NAME2 = 1] } = o;',
  '({ NAME = 1 } = o);',
  'class A { NAME = 1; static NAME() {} #NAME; m() { return #NAME in this; } }',
  'class NAME<NAME> extends NAME implements NAME { constructor(private NAME) {} }',
  'NAME: for (;;) break NAME;',
  'f(<NAME NAME="">{}</NAME>, <a.NAME />, <NAME.a />, <NAME:a a:NAME />);',
  'type NAME = { NAME: NAME; [NAME: string]: typeof NAME.NAME } | [NAME: 1] | NAME.NAME;',
  'type T<NAME> = NAME extends infer NAME ? { [NAME in 1]: NAME<1> } : (NAME) => NAME is 1;',
  'enum NAME { NAME, b = NAME }',
  'namespace NAME { export const NAME = 1; }',
  'interface NAME { NAME(): 1 }',
  'try {} catch (NAME) {}',
  'var NAME; var NAME;',
  '/* NAME */ f(); // NAME',
];
const VALUES =
  `'a' 'a-b' '' 'class' 'string' 'this' 'await' 'arguments' 'constructor' '__proto__' 'A' 'a\\nb' 0 -1 1.5 1e21 2n true null undefined [] {} Map f`.split(
    ' ',
  );

test('any name with placeholders, in any place', () => {
  const value = fc.constantFrom(...VALUES);
  const name = fc.oneof(fc.constant('$x$'), joined(NAME_PIECES, 4));
  const counts = { expanded: 0, refused: 0 };
  check(
    fc.property(
      name,
      fc.constantFrom(...PLACES),
      value,
      value,
      fc.constantFrom('', '.export'),
      (text, place, x, y, how) =>
        expectOutcome(
          counts,
          `each${how}([${x}, ${y}], (x, n) => {\n${place.replaceAll('NAME', () => text)}\n});`,
        ),
    ),
    400,
  );
  expect(shareExpanded(counts)).toBeGreaterThan(0.3);
});

/** Places that only a repeating variable gives a meaning to. */
const REPEATED_PLACES = [
  'export const NAME = x, other = 1;',
  'export function g(a, NAME = x, ...rest) { return f([NAME], NAME); }',
  'const p = { NAME: x, get NAME2() { return x; }, set one(NAME) {} };',
  'class A { constructor(NAME) { this.NAME = NAME; } }',
  'if (f) o.NAME = x; else NAME: f(x);',
  'switch (f) { case x: f(NAME); break; default: }',
  'switch (f) { case 0: case x: f(); }',
  'type T = NAME | null; type U = [typeof x]; type V<NAME> = Box<NAME>;',
  'import { NAME } from "m"; export { NAME };',
  'export * as NAME from "./NAME.js";',
  'export default function NAME() {}',
  'const before = x + 1; export const NAME = () => before;',
  'function g(NAME: 1): 1; function g() {}',
];

test('any name with the placeholder of a repeating variable, in any place', () => {
  const name = fc.oneof({ weight: 3, arbitrary: fc.constantFrom('$x$', 'a$X$') }, joined(NAME_PIECES, 4));
  const list = fc.oneof(
    fc.subarray(["'a'", "'b'", "'class'"]),
    fc.array(fc.constantFrom(...VALUES), { maxLength: 2 }),
  );
  const counts = { expanded: 0, refused: 0 };
  check(
    fc.property(name, fc.constantFrom(...PLACES, ...REPEATED_PLACES), list, (text, place, items) =>
      expectOutcome(counts, `const x = each([${items}]);\n${place.replaceAll('NAME', () => text)}`),
    ),
    400,
  );
  expect(shareExpanded(counts)).toBeGreaterThan(0.3);
});

const ARGUMENTS = [
  ...VALUES,
  ...[
    '[1, 2]',
    "['a', 'b']",
    '[[1], [2]]',
    '[, 1]',
    '[f, f()]',
    '...[]',
    '...[1, 2]',
    '...f',
    "'snake'",
    '/a/',
    'Symbol()',
    'this',
    '<p />',
  ],
  ...[
    "{ name: 'a' }",
    "{ name: ['a', 1], case: 'kebab' }",
    "{ name: 'b', case: 'camel', prefix: '1' }",
    '{ setters: true, private: true }',
    '{ case: {} }',
  ],
  ...[
    '{ get name() { throw 1; } }',
    '{ pattern: () => f(), delimiter: 1 }',
    '{ pattern() { throw null; }, delimiter: "" }',
    '{ [Symbol.iterator]: () => 1 }',
  ],
  ...[
    'new Proxy([], { get() { throw {}; } })',
    'new Set([1])',
    'Object.create(null)',
    '{ toString: 1 }',
    'class {}',
    'LIST',
    'range(1, 2)',
    'gensym()',
  ],
  ...[
    '() => {}',
    '(x) => x',
    '(x) => ({ $x$: x })',
    '(x) => class { $x$; }',
    '({ x }, [y] = []) => x',
    '(...x) => x',
    '(x = y, y) => x',
  ],
  ...[
    'async (x) => await x',
    'function (this: 1, x) { return x; }',
    '(x) => { const $x$ = x; }',
    '(x) => each(x, (y) => y)',
    '(x) => doc(x)',
  ],
];
const CALLEES =
  'board defineMacro doc each env gensym ident makeStructAndGetters paste range rename renamed toCase m'.split(
    ' ',
  );
const POSITIONS = [
  'CALL; let next;',
  'if (f) CALL;',
  'export const v = CALL;',
  'export const $x$ = CALL as 1;',
  'export default CALL;',
  'f(...CALL, { ...CALL });',
  'f({ $x$: CALL }, <p $x$={CALL}>{CALL}</p>);',
  'class A { static { CALL; } $x$ = CALL; }',
  'enum E { $x$ = CALL }',
  'for (const $x$ = CALL; ; );',
  'for (const $x$ of CALL);',
  'CALL.a = new (CALL)() ** CALL`t`;',
  'function g(p = CALL) { return CALL; }',
  'each.export([1], (n) => { CALL; let next; });',
  'each([CALL], (v) => f(v));',
  'class B extends CALL { [CALL]() {} }',
];

test('any arguments to any macro, in any position', () => {
  const call = fc
    .tuple(
      fc.constantFrom(...CALLEES),
      fc.constantFrom('', '', '', '.export'),
      fc.array(fc.constantFrom(...ARGUMENTS), { maxLength: 3 }),
    )
    .map(([callee, how, args]) => `${callee}${how}(${args.join(', ')})`);
  const wellFormed = fc
    .tuple(
      fc.constantFrom('each', 'paste'),
      fc.constantFrom(...ARGUMENTS),
      fc.constantFrom(...ARGUMENTS.slice(-12)),
    )
    .map(([callee, ...args]) => `${callee}(${args.join(', ')})`);
  const counts = { expanded: 0, refused: 0 };
  check(
    fc.property(fc.oneof(call, wellFormed), fc.constantFrom(...POSITIONS), (text, position) =>
      expectOutcome(
        counts,
        `const LIST = ['p'], m = defineMacro((x) => x);\n${position.replaceAll('CALL', () => text)}`,
      ),
    ),
    800,
  );
  expect(shareExpanded(counts)).toBeGreaterThan(0.13);
});
