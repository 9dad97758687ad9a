// babel.config.js, with babel-plugin-macros installed
module.exports = { plugins: ['macros'] };
