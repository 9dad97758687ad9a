// Prettier drops a leading `|`, and adds or removes parentheses and quotes. None of that may change a program.
const programs = require('../../programs/repeating');
const { ADAPTERS, run } = require('../../support/engine');
const { ROOT, createProject } = require('../../support/project');
const { withImport } = require('../../support/source');

const rows = programs.map(([title, source, expected, settings = {}], index) => ({
  title,
  source: withImport(source),
  file: `${index}.${settings.lang ?? 'js'}`,
  expected,
  settings,
}));

let project;
function prettier() {
  const result = project.node([`${ROOT}/node_modules/prettier/bin/prettier.cjs`, '--write', '.']);
  expect(result).toMatchObject({ status: 0, stderr: '' });
}

// Types do not run, so the two expansions are compared too, both as Prettier prints them on long lines.
beforeAll(() => {
  project = createProject(Object.fromEntries(rows.map(({ file, source }) => [`sources/${file}`, source])));
  prettier();
  for (const { file, source, settings } of rows) {
    project.write({
      [`out/before/${file}`]: ADAPTERS.text(source, settings),
      [`out/after/${file}`]: ADAPTERS.text(project.read(`sources/${file}`), settings),
      'out/.prettierrc': '{ "printWidth": 1000, "objectWrap": "collapse" }',
    });
  }
  prettier();
});

test.each(rows)('after Prettier: $title', ({ file, expected, settings }) => {
  const lines = (folder) => project.read(`out/${folder}/${file}`).split('\n').filter(Boolean);
  expect(lines('after')).toEqual(lines('before'));
  expect(run(project.read(`out/after/${file}`), settings)).toEqual(expected);
});
