// Run by check-package.sh on a Node that cannot `require` an ES module.
const assert = require('node:assert/strict');

for (const entry of ['vite', 'rollup', 'rolldown']) {
  const idents = require(`idents.macro/${entry}`);
  for (const plugin of [idents()].flat()) assert.match(plugin.name, /idents/);
}
console.log(`the entries load on ${process.version}`);
