// Loaders such as tsx read a file by themselves, and hand on only what they have compiled. To come before all of
// them, we make `fs.readFileSync` give the expanded code of a file for as long as `require` is loading it.
import fs from 'node:fs';
import Module from 'node:module';
import { withoutByteOrderMark } from '../shared/expand-module.js';
import { isUsersScript } from '../shared/own-files.js';
import { expandForNode } from './expand.js';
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
  const pending = new Map<unknown, { text: string; code: string }>();

  prototype.load = function (file) {
    const text = isUsersScript(file) ? readIfThere(file) : '';
    const code = expandForNode({ path: file, text }, show);
    if (code !== undefined) pending.set(file, { text, code });
    try {
      return load.call(this, file);
    } finally {
      pending.delete(file);
    }
  };
  prototype._compile = function (given, ...rest) {
    const { text, code } = pending.get(this.filename) ?? {};
    pending.delete(this.filename);
    // For CommonJS that is imported, Node kept the text from its search for the exports, and reads nothing.
    const isAsWritten =
      text !== undefined && withoutByteOrderMark(String(given)) === withoutByteOrderMark(text);
    return _compile.call(this, isAsWritten ? code : given, ...rest);
  };
  fs.readFileSync = function (file, options) {
    const code = pending.get(file)?.code;
    if (code === undefined) return readFileSync(file, options);
    return (typeof options === 'string' ? options : options?.encoding) ? code : Buffer.from(code);
  } as typeof readFileSync;
}

/** Another loader may have made up the file. */
function readIfThere(file: string): string {
  return fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
}
