// The quick tests. Those in __tests__/tools have a configuration of their own.
module.exports = {
  testMatch: ['<rootDir>/__tests__/**/*.test.js'],
  modulePathIgnorePatterns: ['<rootDir>/__tests__/tools/'],
  // The tests and the built package are CommonJS, which runs as it is.
  transform: {},
  // Leaves room for a busy machine.
  testTimeout: 120_000,
};
