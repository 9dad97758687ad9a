const { ADAPTERS, failure, normalize, textOutput } = require('../support/engine');
const { createProject } = require('../support/project');
const { readScenarios, runProgram } = require('../support/scenarios');
const { withImport } = require('../support/source');

// Babel prints the warnings.
beforeAll(() => void jest.spyOn(process.stderr, 'write').mockImplementation(() => true));
afterAll(() => void jest.restoreAllMocks());

const expandImported = (text, filename) => ADAPTERS.text(text, { filename });

describe.each(readScenarios())('%s', (_topic, scenarios) => {
  test.each(scenarios.map((scenario) => [scenario.name, scenario]))('%s', (name, scenario) => {
    const { twin, plain, refused, advised, warns, has, fixed, files, links } = scenario;
    expect(twin ?? plain ?? refused ?? warns ?? has).toBeDefined();
    let source = withImport(scenario.source);
    const filename = createProject({ ...files, [name]: source }, links).path(name);
    const settings = { filename };

    if (fixed !== undefined) {
      const [{ fix }] = refused
        ? [failure(() => textOutput(source, settings))]
        : textOutput(source, settings).warnings;
      const { code, warnings } = textOutput(
        source.slice(0, fix.start) + fix.text + source.slice(fix.end),
        settings,
      );
      expect({ warnings, ...runProgram(filename, code, expandImported) }).toEqual({
        warnings: [],
        ...runProgram(filename, fixed),
      });
    }

    if (refused !== undefined) {
      for (const adapter of [ADAPTERS.text, ADAPTERS.plugin]) {
        expect(failure(() => adapter(source, settings))).toMatchObject({
          name: 'MacroError',
          reason: expect.stringMatching(refused),
          frame: expect.stringContaining('^'),
        });
      }
      if (advised === undefined) return;
      source = withImport(advised);
    }

    const { code, warnings } = textOutput(source, settings);
    expect(normalize(ADAPTERS.plugin(source, settings), settings)).toBe(normalize(code, settings));
    expect(warnings.map(({ reason }) => reason)).toEqual(warns ? [expect.stringMatching(warns)] : []);
    for (const line of has?.split('\n') ?? []) {
      if (line.startsWith('!')) expect(code).not.toContain(line.slice(1));
      else expect(code).toContain(line);
    }
    if ((twin ?? plain) === undefined) return;
    expect(code).not.toMatch(/(^import|from|require\() ?'idents\.macro'/m);
    const expected = twin === undefined ? runProgram(filename, source) : runProgram(filename, twin);
    // The code is there to show in a failure.
    expect({ code, ...runProgram(filename, code, expandImported) }).toEqual({ code, ...expected });
  });
});
