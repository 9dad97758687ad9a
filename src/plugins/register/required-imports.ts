// When `require` loads an ES module, as Mocha does with its tests, the hooks of `module.register` are not asked about
// that module's imports. Node reads them with a copy of `fs.readFileSync`, which it takes at the first such `require`.
// So we make that first `require` ourselves, with our own function in place. Under `--import` it is too late for that.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { isUsersScript } from '../shared/own-files.js';
import { expandForNode } from './expand.js';
import { show } from './report.js';

export function hookRequiredImports(): void {
  if (!process.features.require_module) return;
  const { readFileSync } = fs;
  fs.readFileSync = function (file, options) {
    const read = readFileSync(file, options);
    const path = file instanceof URL && !options ? fileURLToPath(file) : '';
    const code = isUsersScript(path) ? expandForNode({ path, text: String(read) }, show) : undefined;
    return code === undefined ? read : Buffer.from(code);
  } as typeof readFileSync;
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- it has to be `require`
    require('./sync-import.mjs');
  } finally {
    fs.readFileSync = readFileSync;
  }
}
