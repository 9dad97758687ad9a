// The quick tests. Those in __tests__/tools have a configuration of their own.
module.exports = {
  testMatch: ['<rootDir>/__tests__/**/*.test.js'],
  modulePathIgnorePatterns: ['<rootDir>/__tests__/tools/'],
  // The tests and the built package are CommonJS, which runs as it is.
  transform: {},
  testEnvironment: require.resolve('./__tests__/support/environment.js'),
  // In Jest's sandbox, each look-up of a global is a slow call into Node. These become local variables,
  // which makes the engine and Babel several times faster.
  sandboxInjectedGlobals:
    'Array Boolean JSON Map Math Number Object RegExp Set String Symbol WeakMap WeakSet'.split(' '),
  // Jest's default leaves one core idle, which is half of a small machine.
  maxWorkers: '100%',
  // A worker that is done can take over a second to free the realms of thousands of expansions. By default, Jest
  // would report that as a leak.
  workerGracefulExitTimeout: 10_000,
  // Leaves room for a busy machine.
  testTimeout: 120_000,
};
