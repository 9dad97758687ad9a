// `node --import idents.macro/register`, or `--require`.
import { isMainThread, parentPort } from 'node:worker_threads';
import { syncModules } from './modules.js';
import { hookImport } from './import.js';
import { hookRequire } from './require.js';

// Node also runs what `--require` names on the thread of the hooks, which is the one worker with no parent.
if (isMainThread || parentPort) {
  process.setSourceMapsEnabled(true);
  if (isMainThread) syncModules();
  hookRequire();
  hookImport();
}
