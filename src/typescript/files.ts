// What kind of file a path names, and how to read one.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { MacroWarning } from '../errors.js';
import { decode } from '../inputs/decode.js';
import { JAVASCRIPT, TYPESCRIPT } from '../inputs/candidates.js';

/** A fault in what the user gave us, such as a file or a configuration. Its message says all there is to say. */
export class UserError extends Error {
  override readonly name = 'UserError';
}

/** In the order in which TypeScript prefers them. */
export const EXTENSIONS = [...TYPESCRIPT, ...JAVASCRIPT];

export function isSource(file: string): boolean {
  return EXTENSIONS.includes(path.extname(file)) && !/\.d\.([cm]?|[^./\\]+\.)ts$/.test(file);
}

export function withoutExtension(file: string): string {
  return file.slice(0, file.length - path.extname(file).length);
}

/** The first answer that `look` gives for a folder or one above it. */
export function findUp(folder: string, look: (folder: string) => string | undefined): string | undefined {
  const parent = path.dirname(folder);
  return look(folder) ?? (parent === folder ? undefined : findUp(parent, look));
}

/** The path as a user in the current folder would write it. */
export function displayPath(file: string): string {
  return path.relative(process.cwd(), file).replaceAll(path.sep, '/') || '.';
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

export function decodeSource(file: string, bytes: Buffer, options?: { keepMark: boolean }): string {
  const text = decode(bytes, options);
  if (text !== undefined) return text;
  const lines = bytes.toString().split('\n');
  const line = lines.findIndex((each) => each.includes('\ufffd')) + 1 || 1;
  throw new UserError(
    `${displayPath(file)}:${line}: The file is neither UTF-8 nor UTF-16. Save it as UTF-8.`,
  );
}

/** Enough of the text to search for imports, whatever the encoding is. */
export function decodeLoosely(bytes: Buffer): string {
  return decode(bytes) ?? bytes.toString('latin1');
}

/** The text of a file in any encoding, or '' if it cannot be read, which is for the compiler to report. */
export function readLoosely(file: string): string {
  try {
    // Node has a fast path for UTF-8. A file with a zero byte may be UTF-16.
    const text = readFileSync(file, 'utf8');
    return /^[\ufeff\ufffd]/.test(text) || text.includes('\0') ? decodeLoosely(readFileSync(file)) : text;
  } catch {
    return '';
  }
}
