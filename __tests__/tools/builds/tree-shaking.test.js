const { createProject } = require('../../support/project');
const { buildAndRun } = require('./support');

const IMPORT = `import { each, range } from 'idents.macro';`;

describe.each([
  ['vite', {}],
  ['rollup', {}],
  ['esbuild', {}],
  // webpack leaves dead code to its minifier.
  ['webpack', { minify: true }],
])('%s', (tool, options) => {
  function bundle(name, family) {
    const main = `import { ${name} } from './family.js';\nconsole.log(${name});\n`;
    const project = createProject({ 'main.js': main, 'family.js': family });
    return { printed: buildAndRun(project, tool, options), code: project.read('out/main.js') };
  }

  test('makes the same bundle of one constant in 10,000 as of the line by hand', () => {
    const generated = bundle('N5000', `${IMPORT}\nexport const N$n$ = each(range(1, 1e4), (n) => n * 2);\n`);
    expect(generated.printed).toBe('10000');
    expect(generated).toEqual(bundle('N5000', 'export const N5000 = 10000;\n'));
  });

  test('drops each unused copy of a call that the template marks as pure', () => {
    const family = `${IMPORT}
      const make = (n) => (console.log('making', n), [n]);
      export const made$n$ = each(range(1, 9), (n) => /*#__PURE__*/ make(n));
      each.export(range(1, 9), (n) => {
        const other$n$ = /*#__PURE__*/ make(-n);
      });
    `;
    expect(bundle('made7', family).printed).toBe('making 7\n[ 7 ]');
  });
});
