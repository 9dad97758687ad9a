const { IDENTS } = require('../../cli/support');
const { ROOT, createProject } = require('../../support/project');
const { BUNDLERS, build, eventually, run, serve } = require('./support');

const LINE = `const $name$ = each(['a', 'b'], (name) => 'x/$name$');`;
const COLUMN = LINE.lastIndexOf('$name$');
const SOURCE = `const { each } = require('idents.macro');
const { range } = require('idents.macro');
${LINE}
// idents-ignore
const $name$Meant = each(range('c', 'c'), (name) => 'y/$name$');
console.log(b, cMeant);
`;
const REASON = 'Write `x/${name}`.';

function expectOneWarning(printed) {
  expect(printed.match(/stays as it is/g)).toHaveLength(1);
  expect(printed).toContain(`main.js:3:${COLUMN + 1}`);
  expect(printed).toContain(REASON);
  expect(printed).toContain(`> 3 | ${LINE}`);
}

test.each(BUNDLERS)('%s warns in its own form, and builds', (tool) => {
  const project = createProject({ 'main.js': SOURCE, 'package.json': '{}' });
  const cache = { webpack: { type: 'filesystem' }, rspack: { type: 'persistent' } }[tool];
  const { errors, warnings } = build(project, tool, cache && { more: { cache } });
  expect(errors).toEqual([]);
  expect(run(project, ['out/main.js'])).toBe('x/$name$ y/$name$');

  expect(warnings).toEqual([expect.objectContaining({ message: expect.stringContaining(REASON) })]);
  if (!cache)
    return expect(warnings[0]).toMatchObject({ plugin: 'idents.macro', loc: { line: 3, column: COLUMN } });
  expectOneWarning(warnings[0].message);
  const warm = build(project, tool, { more: { cache } });
  expect(warm.built).toEqual([]);
  expectOneWarning(warm.warnings[0].message);
});

test("Vite's dev server warns once, though it also scans the file", async () => {
  const project = createProject({
    'index.html': '<script type="module" src="/main.js"></script>',
    'main.js': SOURCE,
    'vite.config.mjs': `import idents from 'idents.macro/vite';\nexport default { plugins: [idents()] };`,
  });
  const { get, printed } = await serve(project);
  await get('/main.js');
  await eventually(() => expect(printed()).toContain(`> 3 | ${LINE}`));
  expect(printed().match(/stays as it is/g)).toHaveLength(1);
  expect(printed()).toContain('main.js:3:');
});

const babel = (plugin) => [
  '--eval',
  `require(${JSON.stringify(require.resolve('@babel/core'))}).transformFileSync('main.js', { plugins: ['${plugin}'] })`,
];

test.each([
  ['babel-plugin-macros', babel('macros')],
  ['the Babel plugin', babel('idents.macro/babel')],
  ['Jest', [`${ROOT}/node_modules/jest/bin/jest.js`]],
  ['idents expand', [IDENTS, 'expand', 'main.js']],
])('%s warns once on stderr', (_tool, args) => {
  const jest = { cacheDirectory: '<rootDir>/cache', transform: { '\\.js$': 'idents.macro/jest' } };
  const project = createProject(
    {
      'package.json': JSON.stringify({ jest }),
      'main.js': SOURCE,
      'main.test.js': `test('loads', () => void require('./main'));`,
    },
    { 'babel-plugin-macros': 'babel-plugin-macros' },
  );
  const { status, stdout, stderr } = project.node(args);
  expect(status).toBe(0);
  expectOneWarning(stderr);
  expect(stdout).not.toContain(REASON);
});
