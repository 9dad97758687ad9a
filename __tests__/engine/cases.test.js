const topics = require('../programs');
const { ADAPTERS, normalize, run, transform } = require('../support/engine');
const { withImport } = require('../support/source');

expect.addSnapshotSerializer({ test: (value) => typeof value === 'string', serialize: (value) => value });

/** A plugin that lists what Babel's scope knows when later plugins run. */
function recordScope(into) {
  const Scopable = ({ scope }) => {
    for (const [name, { references }] of Object.entries(scope.bindings)) into.add(`${name} ${references}`);
  };
  return () => ({ visitor: { Scopable: { exit: Scopable } } });
}

const commentsOf = (code, settings) =>
  transform(code, settings, { ast: true, code: false })
    .ast.comments.map(({ value }) => value.replace(/\s+/g, ' '))
    .sort();

describe.each(Object.entries(topics))('%s', (_topic, cases) => {
  test.each(cases.map(([title, ...rest]) => [title, rest]))(
    '%s',
    async (_title, [written, expected, settings = {}]) => {
      const source = withImport(written);
      const text = ADAPTERS.text(source, settings);
      expect(`${source}\n      ↓ ↓ ↓\n\n${text}`).toMatchSnapshot();

      const exports = run(text, settings);
      if ('promise' in exports) exports.promise = await exports.promise;
      expect(exports).toEqual(expected);
      expect(Object.keys(exports).sort()).toEqual(Object.keys(expected).sort());

      for (const adapter of [ADAPTERS.macro, ADAPTERS.plugin]) {
        const [seen, fresh] = [new Set(), new Set()];
        const code = adapter(source, settings, [recordScope(seen)]);
        expect(normalize(code, settings)).toBe(normalize(text, settings));
        expect(commentsOf(code, settings)).toEqual(commentsOf(text, settings));
        transform(code, settings, { plugins: [recordScope(fresh)] });
        expect(seen).toEqual(fresh);
      }
    },
  );
});
