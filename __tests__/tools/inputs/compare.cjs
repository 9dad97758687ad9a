// Prints, for each `[specifier, importer, kind]` of its argument, what our resolver gives and what Node's does.
const { realpathSync } = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url');
const { Inputs } = require('../../../dist/src/inputs/inputs');
const { resolveModule } = require('../../../dist/src/inputs/resolve');

function byNode(specifier, importer, kind, resolveImport) {
  try {
    const file =
      kind === 'require'
        ? createRequire(importer).resolve(specifier)
        : fileURLToPath(resolveImport(specifier, pathToFileURL(importer).href));
    return realpathSync(file);
  } catch {
    return null;
  }
}

import('data:text/javascript,export default import.meta.resolve').then(({ default: resolveImport }) => {
  const results = JSON.parse(process.argv[2]).map(([specifier, from, kind]) => {
    const importer = path.resolve(from);
    const ours = resolveModule(specifier, importer, kind, new Inputs());
    return {
      ours: ours?.path ?? null,
      kind: ours?.kind,
      node: byNode(specifier, importer, kind, resolveImport),
    };
  });
  console.log(JSON.stringify(results));
});
