module.exports = {
  testMatch: ['<rootDir>/__tests__/**/*.test.js'],
  transformIgnorePatterns: ['/node_modules/', '<rootDir>/dist/'],
  modulePathIgnorePatterns: ['<rootDir>/__tests__/babel8/'],
  // Many tests run a real compiler or bundler.
  testTimeout: 120_000,
};
