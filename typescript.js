// tsserver ignores the `exports` of a plugin's package, so `idents.macro/typescript` has to be a real file.
// It does follow `typesVersions`, whose entry must therefore have no extension, or it would run a `.d.ts`.
module.exports = require('./dist/src/editor/plugin/index.js');
