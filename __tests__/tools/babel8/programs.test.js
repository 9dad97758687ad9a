const topics = require('../../programs');
const { ADAPTERS, normalize, run } = require('../../support/engine');
const { createProject } = require('../../support/project');
const { withImport } = require('../../support/source');
const { EARNED, linesOf } = require('../../support/warnings');

const rows = Object.values(topics).flat();

test('Babel 8 gives the same programs', () => {
  const project = createProject();
  const jobs = rows.map(([, source, , { lang = 'js' } = {}]) => ({ source: withImport(source), lang }));
  project.write({ 'jobs.json': JSON.stringify(jobs) });
  const { stdout, stderr, status } = project.node([require.resolve('./expand.mjs'), 'jobs.json']);
  const inEachWay = EARNED.flatMap((warning) => [warning, warning, warning]);
  expect({ status, stderr: linesOf(stderr) }).toEqual({ status: 0, stderr: inEachWay });
  const { version, results } = JSON.parse(stdout);
  expect(version).toMatch(/^8\./);
  rows.forEach(([title, , expected, settings = {}], index) => {
    const text = normalize(ADAPTERS.text(jobs[index].source, settings), settings);
    const { macro, plugin, compiled } = results[index];
    expect([title, normalize(macro, settings), normalize(plugin, settings)]).toEqual([title, text, text]);
    if (!expected.promise)
      expect([title, run(compiled, { modules: settings.modules })]).toEqual([title, expected]);
  });
});
