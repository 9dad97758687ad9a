// Finding, reading and naming files. Every command loads this before it starts, so it imports nothing of the engine.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';
import type { MacroWarning } from './errors.js';

/** The name of a JavaScript or TypeScript file. esbuild and Rspack run this in Go and Rust, which have no lookarounds. */
export const SCRIPT = /\.([cm]?[jt]s|[jt]sx)$/;

/** Markup that has scripts in it. Like `SCRIPT`, it must do without lookarounds. */
export const COMPONENT = /\.(vue|svelte|astro)$/;

/** A fault in what the user gave us, such as a file or a configuration. Its message says all there is to say. */
export class UserError extends Error {
  override readonly name = 'UserError';
}

/** The first answer that `look` gives for a folder or one above it. */
export function findUp(folder: string, look: (folder: string) => string | undefined): string | undefined {
  const parent = path.dirname(folder);
  return look(folder) ?? (parent === folder ? undefined : findUp(parent, look));
}

/** Whether a path is a folder, or is below it. Both are absolute. */
export function isWithin(file: string, folder: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

/** The path need not exist. */
export function realPathOf(file: string): string {
  if (existsSync(file)) return realpathSync.native(file);
  return path.dirname(file) === file ? file : path.join(realPathOf(path.dirname(file)), path.basename(file));
}

/** The path as a user in the current folder would write it. */
export function displayPath(file: string): string {
  return path.relative(process.cwd(), file).replaceAll(path.sep, '/') || '.';
}

/** As in `./icons/home.svg` or `../home.svg`. To another drive of Windows there is only the whole path: `D:/home.svg`. */
export function relativePath(folder: string, file: string): string {
  const relative = path.relative(folder, file).replaceAll(path.sep, '/');
  return path.isAbsolute(relative) || /^\.\.(\/|$)/.test(relative) ? relative : `./${relative}`;
}

export function describeWarning({ file = '', line, column, reason, frame }: MacroWarning): string {
  return `${displayPath(file)}:${line}:${column}: Warning: ${reason}\n\n${frame}\n`;
}

/** Gives nothing if there is no such file. */
export function readBytes(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR' || code === 'EISDIR') return undefined;
    throw new UserError(`${displayPath(file)}: Cannot read the file (${code}).`);
  }
}

/** Escapes a text for a regular expression, in the syntax that JavaScript, Go and Rust share. */
export function literally(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}
