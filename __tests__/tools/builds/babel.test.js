// babel-plugin-macros beside plugins that get to see the program first.
const { transformSync } = require('@babel/core');
const topics = require('../../programs');
const engine = require('../../support/engine');
const { createProject } = require('../../support/project');
const { withImport } = require('../../support/source');
const { run } = require('./support');

const MACROS = require.resolve('babel-plugin-macros');

test('each program comes out the same, whether istanbul runs before the macros or after them', () => {
  const istanbul = [require('babel-plugin-istanbul'), { cwd: '/', exclude: [], extension: false }];
  for (const [title, source, , settings = {}] of Object.values(topics).flat()) {
    // Once it is in a counter, babel-plugin-macros does not recognize this, and never calls us.
    if (source.includes(`require('idents.macro')`)) continue;
    const compile = (...plugins) => engine.transform(withImport(source), settings, { plugins }).code;
    const [early, late] = [compile(istanbul, MACROS), compile(MACROS, istanbul)];
    expect(early).toContain('cov_');
    expect({ title, code: engine.normalize(early, settings) }).toEqual({
      title,
      code: engine.normalize(late, settings),
    });
  }
});

describe('React Compiler', () => {
  const compile = (source, macros) =>
    transformSync(source, {
      filename: `${__dirname}/row.jsx`,
      configFile: false,
      plugins: [require.resolve('babel-plugin-react-compiler'), macros],
      presets: [[require.resolve('@babel/preset-react'), { runtime: 'automatic' }]],
    }).code;

  /** Renders `Row` twice with one store of remembered values, as React does for an instance. */
  const RENDER = `
    import React from 'react';
    import { renderToStaticMarkup } from 'react-dom/server';
    import { Row } from './row.mjs';
    function Twice() {
      const [a, setA] = React.useState('first');
      const element = Row({ a });
      if (a === 'first') setA('second');
      return element;
    }
    console.log(renderToStaticMarkup(React.createElement(Twice)));`;
  const render = (code) =>
    run(
      createProject({ 'row.mjs': code, 'main.mjs': RENDER }, { react: 'react', 'react-dom': 'react-dom' }),
      ['main.mjs'],
    );

  test.each([
    [
      'a placeholder',
      `each.export(['a'], (x) => { function Row$X$({ a }) { return <i>{$x$}</i>; } }); export const Row = RowA;`,
    ],
    ['ident', `export function Row({ a }) { return <i>{ident('a')}</i>; }`],
    ['a template', `export function Row({ a }) { return <i>{each(['a'], (x) => $x$)}</i>; }`],
  ])('that has met %s is refused, and the advice gives a right program', (_what, source) => {
    expect(() => compile(withImport(source), MACROS)).toThrow(
      /React Compiler .*'idents\.macro\/babel'.*\(2:\d+\)/,
    );
    const code = compile(withImport(source), require.resolve('idents.macro/babel'));
    expect(code).toContain('react/compiler-runtime');
    expect(render(code)).toBe('<i>second</i>');
  });

  test('may see helpers, and placeholders in properties', () => {
    const source = `each.export(['a'], (x) => { function Row$X$(props) { return <i>{props.$x$}{env('UNSET', '!')}</i>; } }); export const Row = RowA;`;
    const code = compile(withImport(source), MACROS);
    expect(code).toContain('react/compiler-runtime');
    expect(render(code)).toBe('<i>second!</i>');
  });
});

test('React Refresh gets the hooks of generated components', () => {
  const source = withImport(`
    each.export(['a', 'b'], (x) => { function Row$X$() { const [$x$] = useState(x); return $x$; } });
    export function Form() { each(['c'], (x) => { const [$x$] = useState(x); }); return c; }`);
  const refresh = [require('react-refresh/babel'), { skipEnvCheck: true, emitFullSignatures: true }];
  const compile = (...plugins) =>
    transformSync(source, { filename: `${__dirname}/row.js`, configFile: false, plugins }).code;
  const signed = (code) => {
    const names = [];
    const $RefreshSig$ = () => (component, key) => names.push(`${component.name} ${/^\w+/.exec(key)}`);
    new Function('$RefreshSig$', '$RefreshReg$', code.replaceAll('export ', ''))($RefreshSig$, () => {});
    return names;
  };
  expect(signed(compile(refresh, MACROS))).toEqual(['RowA useState', 'RowB useState', 'Form useState']);
});
