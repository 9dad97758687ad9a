// babel.config.js
module.exports = { plugins: ['idents.macro/babel'] };
