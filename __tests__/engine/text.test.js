const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { resolveLimits } = require('../../dist/src/support/options');
const { expandText } = require('../../dist/src/text');
const { ADAPTERS, expand, load, run, textOutput, transform } = require('../support/engine');
const { withImport } = require('../support/source');

const IMPORT = `import { each } from 'idents.macro';`;

describe('what the macros did not touch is unchanged', () => {
  test('a mark, a shebang, directives, comments and odd spacing', () => {
    const head = `\ufeff"use client"\n/*! Licence */\n`;
    const tail = `\n\n\nconst   odd =  ( 1 ) /* kept */ ;// end`;
    expect(ADAPTERS.text(`${head}${IMPORT}\nf( each([1], (n) => n) )${tail}`)).toBe(`${head}f( [1] )${tail}`);
    expect(ADAPTERS.text(`#!/usr/bin/env node\n${IMPORT}\n`)).toBe('#!/usr/bin/env node\n');
  });

  test('new lines take the line breaks and the indentation of the file', () => {
    const lines = (...parts) => parts.join('\r\n');
    const source = lines(
      IMPORT,
      'function f() {',
      '\teach([1, 2], (n) => {',
      '\t\t/**',
      '\t\t * Is $n$.',
      '\t\t */',
      '\t\tfunction g$n$() { return `a',
      ' b`; }',
      '\t});',
      '}',
      '',
    );
    const copy = (n) => [
      '\t/**',
      `\t * Is ${n}.`,
      '\t */',
      `\tfunction g${n}() {`,
      '\t\treturn `a',
      ' b`;',
      '\t}',
    ];
    expect(ADAPTERS.text(source)).toBe(lines('function f() {', ...copy(1), '', ...copy(2), '}', ''));
  });

  test('a file that only mentions the package gives nothing', () => {
    expect(textOutput(`import { toCase } from 'idents.macro/case'; not even JavaScript`)).toBeUndefined();
    expect(textOutput(`const text = "import 'idents.macro'";`)).toBeUndefined();
  });
});

test('a line comment cannot swallow what follows the call', () => {
  const code = expand(`
    export const log = [];
    each([1], (n) => {
      log.push(n); // first
    }); log.push(2);
    export const object = { $k$: each(['a'], (k) => (
      3 // third
    )), b: 4 };
    export function f() { return paste(() =>
      // fifth
      5); }
  `);
  const { log, object, f } = run(code);
  expect([log, object, f()]).toEqual([[1, 2], { a: 3, b: 4 }, 5]);
});

describe('positions', () => {
  const source = withImport(`
    each.export(['a', 'b'], (x) => {
      function $x$() {
        throw new Error(x);
      }
    });
    const   after = 1;
  `);
  const find = (code, text, nth = 0) => {
    const lines = code.split('\n');
    const index = lines.flatMap((line, at) => (line.includes(text) ? at : []))[nth];
    return { line: index + 1, column: lines[index].indexOf(text) };
  };
  const viaBabel = () => transform(source, {}, { plugins: [load('babel-plugin-macros')], sourceMaps: true });
  const viaText = () => ({ code: textOutput(source).code, map: textOutput(source).map() });

  test.each([
    ['Babel', viaBabel],
    ['text', viaText],
  ])('the %s map leads each copy to the template', (_name, compile) => {
    const { code, map } = compile();
    const origin = (...where) => originalPositionFor(new TraceMap(map), find(code, ...where));
    expect(origin('new Error', 0)).toMatchObject(find(source, 'new Error'));
    expect(origin('new Error', 1)).toMatchObject(find(source, 'new Error'));
    expect(origin('b()')).toMatchObject(find(source, '$x$()'));
    expect(origin('after')).toMatchObject(find(source, 'after'));
  });

  test('a position can name its item', () => {
    const { output } = expandText(
      { path: 'a.js', text: source },
      { limits: resolveLimits(), tracksItems: true },
    );
    expect(output.locate(find(output.code, "'b'"))).toEqual({
      ...find(source, 'x);'),
      isGenerated: true,
      item: "item 'b' of each() on line 2",
    });
    expect(output.locate(find(output.code, 'fter'))).toEqual({ ...find(source, 'fter'), isGenerated: false });
  });
});

test('JSX keeps its text: in an attribute of several lines, and around a child that gives nothing', () => {
  const text = ADAPTERS.text(
    withImport(`function f() {
      return <p>
        {each([1], () => <a title="one\ntwo" />)}
        a{each([], () => <b />)}
        b
      </p>;
    }`),
  );
  expect(text).toContain('<a title="one\ntwo" />');
  expect(text).toMatch(/a\{\}\s+b/);
});

test('a JSDoc cast keeps its parentheses', () => {
  const source = `each(['a'], (x) => {
    f(/** @type {A} */ (v).w, /** @type {B} */ (/** @type {unknown} */ (v)), /** @type {C} */ (x));
    g(paste(/** @type {D} */ (v), (y) => y.z), /** @type {E} */ () => ({}));
  });`;
  for (const adapter of Object.values(ADAPTERS)) {
    expect(adapter(withImport(source))).toContain('g(/** @type {D} */(v).z, /** @type {E} */() => ({}))');
    expect(adapter(withImport(source))).toContain(
      "f(/** @type {A} */(v).w, /** @type {B} */(/** @type {unknown} */(v)), /** @type {C} */('a'))",
    );
  }
});

test('a comment about the next line goes with the last code on that line', () => {
  const source = (rest) => withImport(`// @ts-ignore\nconst L = [1];${rest}\nf(each(L, (n) => n));`);
  expect(ADAPTERS.text(source(''))).not.toContain('@ts-ignore');
  expect(ADAPTERS.text(source(' g();'))).toContain('// @ts-ignore\n g();');
});

test('TypeScript that printing would mend is refused', () => {
  const source = withImport("each(['a'], (x) => { class $X$ { private #p = 1; } });");
  expect(() => ADAPTERS.text(source, { lang: 'ts' })).toThrow('accessibility modifier');
});

test.each(Object.keys(ADAPTERS))('a cast of several lines does not end a return, through %s', (adapter) => {
  const source = `function f(v) { return paste('a', (x) => /**\n * @type {any}\n */ (v)[x]); }
    export const result = f({ a: 1 });`;
  expect(run(ADAPTERS[adapter](withImport(source)))).toEqual({ result: 1 });
});

test('a shebang may follow a byte-order mark', () => {
  const head = '\ufeff#!/usr/bin/env node\n';
  expect(ADAPTERS.text(`${head}${IMPORT}\nf(each([1], (n) => n));`)).toBe(`${head}f([1]);`);
});
