// For the tests and the examples. The package itself is compiled by tsc.
module.exports = {
  presets: [['@babel/preset-env', { targets: { node: 'current' } }], '@babel/preset-typescript'],
  plugins: ['macros'],
};
