// Bundlers from before the oldest versions in docs/builds.md.
const { createProject } = require('../../support/project');
const { PRINT_KEYS, build, keysFrom } = require('../builds/support');

const SOURCES = {
  'package.json': '{}',
  'main.js': PRINT_KEYS,
  'keys.js': keysFrom('./list.json'),
  'list.json': '["up"]',
};

test.each([
  ['vite', 'vite', 'needs Vite 5.0 or later, and this is 4 or older.'],
  ['rollup', 'rollup', 'needs Rollup 3.29 or later, and this is 2.79.2.'],
  ['webpack', 'webpack', 'needs webpack 5.61 or later, and this is 4.'],
  ['rspack', '@rspack/core', 'needs Rspack 1.0 or later, and this is 0.7.5.'],
  ['esbuild', 'esbuild', 'needs esbuild 0.19 or later, and this is 0.18.20.'],
])('%s is refused, with the version that it takes', (tool, name, message) => {
  // webpack 4 hashes with MD4.
  const env = { NODE_OPTIONS: '--openssl-legacy-provider' };
  const { errors } = build(createProject(SOURCES, { [name]: name }), tool, {}, env);
  expect(errors.map((error) => error.message)).toEqual([expect.stringContaining(message)]);
});
