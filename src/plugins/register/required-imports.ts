// The older hooks are not asked about the imports of an ES module that `require` loads, as Mocha's tests are.
// Node reads those with the `readFileSync` that it finds when it sets up that loader, and keeps. So it is shown
// ours for that moment. Under `--import`, the moment has already passed.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expandForNode, mayExpand } from './expand.js';
import { show } from './report.js';

export function hookRequiredImports(): void {
  if (!process.features.require_module) return;
  const { readFileSync } = fs;
  fs.readFileSync = function (file, options) {
    const read = readFileSync(file, options);
    const path = file instanceof URL && !options ? fileURLToPath(file) : '';
    const code = mayExpand(path) ? expandForNode({ path, text: String(read) }, show) : undefined;
    return code === undefined ? read : Buffer.from(code);
  } as typeof readFileSync;
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- it has to be `require`
    require('./sync-import.mjs');
  } finally {
    fs.readFileSync = readFileSync;
  }
}
