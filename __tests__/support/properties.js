const fc = require('fast-check');
const { ADAPTERS, normalize } = require('./engine');

// Random programs earn many warnings, which Babel prints.
beforeAll(() => void jest.spyOn(process.stderr, 'write').mockImplementation(() => true));
afterAll(() => void jest.restoreAllMocks());

/** Seeded, so that CI is repeatable. For a deeper search: RUNS=20000 SEED=7 npx jest properties */
function check(property, numRuns) {
  return fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? numRuns),
  });
}

/**
 * The expansion of `source`, or the reason for which it is refused. Throws unless the adapters agree, the
 * output is valid, and an error is a located MacroError.
 */
function outcomeOf(source, settings) {
  const [text, macro] = [ADAPTERS.text, ADAPTERS.plugin].map((adapter) => {
    let code;
    try {
      code = adapter(source, settings);
    } catch (error) {
      if (error.name !== 'MacroError' || error.line < 2 || !error.frame.includes('^')) throw error;
      return { reason: error.reason };
    }
    return { code, normal: normalize(code, settings) };
  });
  expect(macro.reason ?? macro.normal).toBe(text.reason ?? text.normal);
  return text;
}

module.exports = { check, outcomeOf };
