// The set-ups that the docs of 0.1.0 give, each run by its tool. Frozen: see ../../compatibility/README.md.
const fs = require('node:fs');
const { ROOT, createProject } = require('../../support/project');

const copyOf = (file) => fs.readFileSync(`${ROOT}/__tests__/compatibility/0.1.0/docs/${file}`, 'utf8');
const linksTo = (...names) => Object.fromEntries(names.map((name) => [name, name]));

const SOURCES = {
  'package.json': '{}',
  'src/icons.js': copyOf('builds/icons.js'),
  'src/main.js': `import { SearchIcon } from './icons.js';\nconsole.log(SearchIcon.name);`,
};

function run(project, args) {
  const { status, stdout, stderr } = project.node(args);
  expect({ status, stdout, stderr }).toMatchObject({ status: 0 });
  return stdout;
}

/** The commands of webpack and Rspack are packages of their own, so their APIs read the configuration. */
const compile = (tool) => [
  '--input-type=module',
  '--eval',
  `import create from '${tool}';
   import config from './config.mjs';
   create({ ...config, mode: 'production' }, (error, stats) => {
     if (error || stats.hasErrors()) throw error ?? new Error(stats.toString());
   });`,
];

test.each(
  [
    [
      'vite',
      'vite.config.mjs',
      ['node_modules/vite/bin/vite.js', 'build', '-c', 'config.mjs', '--ssr', 'src/main.js'],
      'dist/main.mjs',
    ],
    ['rollup', 'rollup.config.mjs', ['node_modules/rollup/dist/bin/rollup', '-c', 'config.mjs']],
    ['rolldown', 'rollup.config.mjs', ['node_modules/rolldown/bin/cli.mjs', '-c', 'config.mjs']],
    ['webpack', 'webpack.config.mjs', compile('webpack')],
    ['rspack', 'webpack.config.mjs', compile('@rspack/core')],
    ['esbuild', 'build.mjs', ['config.mjs']],
  ].map(([tool, file, args, bundle = 'dist/main.js']) => ({ tool, file, args, bundle })),
)('$tool', ({ tool, file, args, bundle }) => {
  // The docs give one file for two tools, and say to change the import.
  const config = copyOf(`builds/${file}`).replace(/from 'idents\.macro\/\w+'/, `from 'idents.macro/${tool}'`);
  const project = createProject(
    { ...SOURCES, 'config.mjs': config },
    linksTo(tool === 'rspack' ? '@rspack/core' : tool),
  );
  run(project, args);
  expect(run(project, [bundle])).toBe('search\n');
});

test('Jest', () => {
  const project = createProject(
    {
      ...SOURCES,
      'jest.config.js': copyOf('builds/jest.config.js'),
      'babel.config.json': '{ "presets": ["@babel/preset-env"], "targets": { "node": "current" } }',
      'icons.test.js': `import { HomeIcon } from './src/icons.js';\ntest('home', () => expect(HomeIcon.name).toBe('home'));`,
    },
    linksTo('jest', '@babel/preset-env'),
  );
  const { numPassedTests } = JSON.parse(
    run(project, ['node_modules/jest/bin/jest.js', '--json', '--cacheDirectory=cache']),
  );
  expect(numPassedTests).toBe(1);
});

test.each(['babel-macros.config.js', 'babel-plugin.config.js'])('Babel, with %s', (file) => {
  const project = createProject(
    { ...SOURCES, 'babel.config.js': copyOf(`builds/${file}`) },
    linksTo('@babel/core', 'babel-plugin-macros'),
  );
  const code = run(project, ['--print', `require('@babel/core').transformFileSync('src/icons.js').code`]);
  project.write({ 'out.mjs': `${code}\nconsole.log(SearchIcon.name);` });
  expect(run(project, ['out.mjs'])).toBe('search\n');
});

test('ESLint', () => {
  const project = createProject(
    {
      'eslint.config.mjs': copyOf('eslint/eslint.config.mjs'),
      'icons.js': `${copyOf('builds/icons.js')}\nexport default [HomeIcon, Missing];`,
      'invalid.js': copyOf('evaluation/invalid-name.ts'),
    },
    linksTo('eslint'),
  );
  const { stdout } = project.node([
    'node_modules/eslint/bin/eslint.js',
    '--format=json',
    '--rule=no-undef: 2',
    'icons.js',
    'invalid.js',
  ]);
  expect(JSON.parse(stdout).map(({ messages }) => messages)).toMatchObject([
    [{ ruleId: 'no-undef', message: expect.stringContaining('Missing') }],
    [{ ruleId: 'idents/expand', line: 2, column: 14 }],
  ]);
});
