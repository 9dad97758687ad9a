// The tests that drive real compilers, bundlers and browsers: npm run test:tools -- [PATTERN]
const quick = require('../../jest.config');

module.exports = { ...quick, testMatch: ['<rootDir>/**/*.test.js'], modulePathIgnorePatterns: [] };
