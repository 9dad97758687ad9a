// tsserver ignores the `exports` of a plugin's package, so `idents.macro/typescript` has to be a real file.
module.exports = require('./dist/src/editor/plugin/index.js');
