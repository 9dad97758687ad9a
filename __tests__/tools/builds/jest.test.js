const { ROOT, createProject } = require('../../support/project');
const { keysFrom } = require('./support');

const PRESETS = [
  [require.resolve('@babel/preset-env'), { targets: { node: 'current' } }],
  require.resolve('@babel/preset-typescript'),
];

function jestProject(files, options = {}) {
  const config = {
    cacheDirectory: '<rootDir>/cache',
    transform: { '\\.[jt]s$': ['idents.macro/jest', options] },
  };
  return createProject({ 'package.json': JSON.stringify({ jest: config }), ...files });
}

/** Gives all that Jest printed. */
function runJest(project, { args = [], env, node = [], fails = false } = {}) {
  const { status, stdout, stderr } = project.node(
    [...node, `${ROOT}/node_modules/jest/bin/jest.js`, ...args],
    env,
  );
  expect({ status, stderr }).toMatchObject({ status: fails ? 1 : 0 });
  return stdout + stderr;
}

const KEYS_TEST = `
import { env } from 'idents.macro';
import * as keys from './keys.js';
test('keys', () => console.log('saw', Object.keys(keys).join(), env('FLAVOUR', 'unset')));
`;

test('a warm cache follows files and variables, and is used while they stay the same', () => {
  const project = jestProject({
    'babel.config.js': `
      const spy = () => ({ pre: (file) => console.error('compiled', file.opts.filename), visitor: {} });
      module.exports = { presets: ${JSON.stringify(PRESETS)}, plugins: [spy, 'idents.macro/babel'] };
    `,
    'spy.js': `process.on('exit', () => {
      if (Object.keys(require.cache).some((file) => /dist.src.text/.test(file))) console.error('expanded');
    });`,
    'keys.test.js': KEYS_TEST,
    'keys.js': keysFrom('./data/names'),
    'data/names.ts': `import list from './list.json';\nexport default list;`,
    'data/list.json': '["up"]',
  });
  const node = ['--require', './spy.js'];
  expect(runJest(project, { node })).toMatch(/saw UP unset[^]*compiled[^]*expanded/);
  const warm = runJest(project, { node });
  expect(warm).toContain('saw UP unset');
  expect(warm).not.toMatch(/compiled|expanded/);

  project.write({ 'data/list.json': '["down"]' });
  expect(runJest(project, { env: { FLAVOUR: 'mint' } })).toContain('saw DOWN mint');
  project.write({ 'data/names.js': `export default ['right'];` });
  expect(runJest(project)).toContain('saw RIGHT unset');
});

test('ES modules work with no Babel configuration, and stay fresh', () => {
  const project = jestProject({
    'keys.test.js': KEYS_TEST,
    'keys.js': keysFrom('./list.json'),
    'list.json': '[',
  });
  project.write({
    'package.json': JSON.stringify({ ...JSON.parse(project.read('package.json')), type: 'module' }),
  });
  const node = ['--experimental-vm-modules'];
  expect(runJest(project, { node, fails: true })).toContain('list.json');
  project.write({ 'list.json': '["up"]' });
  expect(runJest(project, { node })).toContain('saw UP');
  project.write({ 'list.json': '["down"]' });
  expect(runJest(project, { node })).toContain('saw DOWN');
});

test('takes our options beside those of babel-jest, and coverage lands on the template', () => {
  const project = jestProject(
    {
      'signs.ts': `import { each } from 'idents.macro';
        each.export(['plus', 'minus'], (sign) => {
          function $sign$(n: number) {
            if (n > 0) return sign;
            throw new Error('not covered');
          }
        });`,
      'signs.test.js': `import { minus, plus } from './signs';
        test('signs', () => expect(plus(1) + minus(1)).toBe('plusminus'));`,
      'many.test.js': `const { each } = require('idents.macro');\neach([1, 2, 3], () => {});`,
    },
    { presets: PRESETS, maxExpansions: 2 },
  );
  const printed = runJest(project, { args: ['--coverage', '--runInBand'], fails: true });
  expect(printed).toMatch(/PASS .*signs\.test\.js/);
  expect(printed).toMatch(/signs\.ts .*\| 5 *$/m);
  expect(printed).toMatch(/`maxExpansions` \(2\)[^]*> 2 \| each/);
});
