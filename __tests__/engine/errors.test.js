const topics = require('../programs/errors');
const { ADAPTERS, failure } = require('../support/engine');
const { withImport } = require('../support/source');

expect.addSnapshotSerializer({ test: (value) => typeof value === 'string', serialize: (value) => value });

describe.each(Object.entries(topics))('%s', (_topic, cases) => {
  test.each(cases.map(([title, ...rest]) => [title, rest]))('%s', (_title, [written, settings = {}]) => {
    const [before, after] = withImport(written).split('‸');
    const lines = before.split('\n');
    const position = { line: lines.length, column: lines.at(-1).length + 1 };
    const [first, ...others] = (settings.only ?? Object.keys(ADAPTERS)).map((adapter) =>
      failure(() => ADAPTERS[adapter](before + after, settings)),
    );
    expect(`${first.reason}\n\n${first.frame}`).toMatchSnapshot();
    for (const error of [first, ...others]) {
      expect(error).toMatchObject({ name: 'MacroError', reason: first.reason, ...position });
      expect(error.message).toContain(error.file);
      expect(error.message).toContain(first.frame);
    }
  });
});
