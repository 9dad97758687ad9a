// Loaders such as tsx read a file by themselves, and hand on only what they have compiled. The one way to come
// before all of them is to answer their reading of the file that `require` is loading.
import fs from 'node:fs';
import Module from 'node:module';
import { expandForNode, mayExpand } from './expand.js';
import { show } from './report.js';

interface Loading {
  filename: string;
  load(file: string): void;
  _compile(...args: unknown[]): unknown;
}

export function hookRequire(): void {
  const prototype = Module.prototype as unknown as Loading;
  const { load, _compile } = prototype;
  const { readFileSync } = fs;
  /** The expanded code of each file that is being loaded, and has not begun to run. */
  const pending = new Map<unknown, string>();

  prototype.load = function (file) {
    const code = mayExpand(file) && expandForNode({ path: file, text: readIfThere(file) }, show);
    if (typeof code === 'string') pending.set(file, code);
    try {
      return load.call(this, file);
    } finally {
      pending.delete(file);
    }
  };
  prototype._compile = function (...args) {
    pending.delete(this.filename);
    return _compile.apply(this, args);
  };
  fs.readFileSync = function (file, options) {
    const code = pending.get(file);
    if (code === undefined) return readFileSync(file, options);
    return (typeof options === 'string' ? options : options?.encoding) ? code : Buffer.from(code);
  } as typeof readFileSync;
}

/** Another loader may have made up the file. */
function readIfThere(file: string): string {
  return fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
}
