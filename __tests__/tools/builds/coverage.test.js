const { createProject } = require('../../support/project');

test.each(['plugins', 'presets'])(
  "with macros among the %s, a stack trace and jest --coverage land on the template's line",
  (where) => {
    const babel = {
      presets: [[require.resolve('@babel/preset-env'), { targets: { node: 'current' } }]],
      plugins: [],
    };
    babel[where].push(where === 'plugins' ? 'macros' : './preset.js');
    const project = createProject(
      {
        'package.json': JSON.stringify({ babel, jest: { coverageReporters: ['json'] } }),
        'preset.js': `module.exports = () => ({ plugins: ['macros'] });`,
        'lib.js': `import { each } from 'idents.macro';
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
    const hits = (line) =>
      Object.keys(s).flatMap((id) => (statementMap[id].start.line === line ? s[id] : []));
    expect([hits(5), hits(6)]).toEqual([
      [0, 0],
      [0, 1],
    ]);
  },
);
