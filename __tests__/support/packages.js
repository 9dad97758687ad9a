// Loads a package as an expansion does. Child processes use this too.
const { Compilation } = require('../../dist/src/core')['./engine/evaluate/compilation.js'];

const compilations = new WeakMap();

/** All that is loaded with the same `inputs` belongs to one expansion. Throws the package's fault. */
function loadPackage(file, name, limits, inputs) {
  if (!compilations.has(inputs)) compilations.set(inputs, new Compilation(limits, inputs));
  const compilation = compilations.get(inputs);
  const lack = { kind: 'package', file };
  if (compilation.lacks(lack)) compilation.supply(lack);
  const loaded = compilation.packages.get(file);
  if ('fault' in loaded) throw new Error(`the package '${name}' ${loaded.fault}`);
  return loaded;
}

module.exports = { loadPackage };
