const { createProject } = require('../../support/project');

test("a stack trace and jest --coverage land on the template's line", () => {
  const project = createProject(
    {
      'package.json': '{ "babel": { "plugins": ["macros"] }, "jest": { "coverageReporters": ["json"] } }',
      'lib.js': `const { each } = require('idents.macro');
each.export(['a', 'b'], (x) => {
  function $x$(fail) {
    if (fail === 'never')
      return 0;
    throw new Error(x);
  }
});`,
      'lib.test.js': `test('b', () => { require('./lib').b(); });`,
    },
    { 'babel-plugin-macros': 'babel-plugin-macros' },
  );
  const { stderr } = project.node([require.resolve('jest/bin/jest'), '--coverage', '--no-cache']);
  expect(stderr).toMatch(/lib\.js:6:11/);
  const { statementMap, s } = JSON.parse(project.read('coverage/coverage-final.json'))[
    project.path('lib.js')
  ];
  const hits = (line) => Object.keys(s).flatMap((id) => (statementMap[id].start.line === line ? s[id] : []));
  expect([hits(5), hits(6)]).toEqual([
    [0, 0],
    [0, 1],
  ]);
});
