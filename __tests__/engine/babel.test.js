const topics = require('../programs');
const { ADAPTERS, failure, load, run, transform } = require('../support/engine');
const { createProject } = require('../support/project');
const { withImport } = require('../support/source');

const babel = load('@babel/core');
const macros = load('babel-plugin-macros');
const rows = Object.values(topics).flat();

describe('in one pass with the presets', () => {
  const presets = [
    [load('@babel/preset-env'), { targets: 'ie 11', modules: 'commonjs' }],
    [load('@babel/preset-typescript'), { allowDeclareFields: true }],
    [load('@babel/preset-react'), { pragma: 'h' }],
  ];
  // Some of these programs observe what ES5 cannot reproduce, so the yardstick is the same compiler.
  const outcome = (code, { modules }) => {
    try {
      return JSON.stringify(run(code, { modules }), (_key, value) =>
        typeof value === 'function' ? 'function' : value,
      );
    } catch (error) {
      return error.name;
    }
  };

  test.each(rows.map(([title, source, , settings = {}]) => [title, withImport(source), settings]))(
    '%s',
    (_title, source, settings) => {
      const together = transform(source, settings, { plugins: [macros], presets }).code;
      const apart = transform(ADAPTERS.text(source, settings), settings, { presets }).code;
      expect(outcome(together, settings)).toBe(outcome(apart, settings));
    },
  );
});

describe("beside other people's macros", () => {
  const source = (imports) =>
    `${imports}\nexport const $x$ = each(['a', 'b'], (x) => codegen(\`module.exports = '"\${x}!"'\`));`;
  const [ours, theirs] = [`import { each } from 'idents.macro';`, `import codegen from 'codegen.macro';`];

  test('a macro that is imported later sees every copy', () => {
    expect(run(ADAPTERS.macro(source(ours + theirs)))).toEqual({ a: 'a!', b: 'b!' });
  });

  test('with our plugin, so does one that is imported earlier', () => {
    const plugins = [macros, load('idents.macro/babel')];
    expect(run(transform(source(theirs + ours), {}, { plugins }).code)).toEqual({ a: 'a!', b: 'b!' });
  });

  test('what an earlier macro made can be a list', () => {
    const code = `${theirs}${ours}\nexport const $x$ = each(codegen('module.exports = "[\\'a\\']"'), (x) => 1);`;
    expect(run(ADAPTERS.macro(code))).toEqual({ a: 1 });
  });
});

describe('the plugin', () => {
  test('takes a namespace import, and exports of generated names', () => {
    const source = `import * as m from 'idents.macro';\nm.board(['A'], [1, 2]);\nexport { A1, A2 as last };`;
    for (const adapter of [ADAPTERS.plugin, ADAPTERS.text])
      expect(run(adapter(source))).toEqual({ A1: [0, 0], last: [0, 1] });
  });

  test('still refuses an undeclared export in a file without macros', () => {
    expect(() => ADAPTERS.plugin('export { missing };')).toThrow(
      /^\S+input\.js: `missing` is exported, but not declared/,
    );
    expect(ADAPTERS.plugin('type A = 1;\nexport { A };', { lang: 'ts' })).toContain('export { A }');
  });

  test('needs no file name', () => {
    const options = { plugins: [load('idents.macro/babel')], configFile: false };
    expect(babel.transformSync(withImport('f(range(1, 2));'), options).code).toBe('f([1, 2]);');
  });
});

describe('options', () => {
  test('come from the configuration file of babel-plugin-macros', () => {
    const project = createProject({ '.babel-plugin-macrosrc.json': '{ "idents": { "maxExpansions": 1 } }' });
    const expand = () => ADAPTERS.macro(withImport('range(1, 2);'), { filename: project.path('a.js') });
    expect(expand).toThrow('`maxExpansions` (1)');
  });

  test.each([
    [{ maxExpansion: 1 }, 'no option `maxExpansion`. Did you mean `maxExpansions`?'],
    [{ timeoutMs: '1' }, "`timeoutMs` of idents.macro must be a number from 1 up, not '1'"],
  ])('%j is refused', (options, message) => {
    for (const adapter of Object.values(ADAPTERS)) {
      expect(failure(() => adapter(withImport('range(1, 2);'), { options })).message).toContain(message);
    }
  });
});

test('with no build step, a macro says so', () => {
  const project = createProject({ 'a.mjs': withImport(`board.export(['A'], [1]);`) });
  expect(project.node(['a.mjs']).stderr).toContain('board() of idents.macro ran without a build step');
});
