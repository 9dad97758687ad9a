// Which files are sources, and what their text is.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { COMPONENT, displayPath, UserError } from '../support/files.js';
import { JAVASCRIPT, TYPESCRIPT } from '../inputs/candidates.js';
import { mayImportMacros } from '../support/package.js';
import { decode } from '../inputs/decode.js';

/** In the order in which TypeScript prefers them. */
export const EXTENSIONS = [...TYPESCRIPT, ...JAVASCRIPT];

export function isSource(file: string): boolean {
  return EXTENSIONS.includes(path.extname(file)) && !/\.d\.([cm]?|[^./\\]+\.)ts$/.test(file);
}

/** A source, or a component with scripts in it. */
export function mayHoldCode(file: string): boolean {
  return isSource(file) || COMPONENT.test(file);
}

/** A quick test, which a mention of the import in a comment passes too. */
export function hasMacros(file: string, bytes: Buffer): boolean {
  return mayHoldCode(file) && mayImportMacros(decodeLoosely(bytes));
}

export function withoutExtension(file: string): string {
  return file.slice(0, file.length - path.extname(file).length);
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

/** Untouched text is to keep its bytes, so UTF-16 stays UTF-16, and a byte-order mark stays. */
export function encodeLike(original: Buffer, text: string): Buffer {
  const [first, second] = original;
  const marked = decode(original, { keepMark: true })?.startsWith('\ufeff')
    ? text.replace(/^\ufeff?/, '\ufeff')
    : text;
  if (first === 0xff || second === 0) return Buffer.from(marked, 'utf16le');
  if (first === 0xfe || first === 0) return Buffer.from(marked, 'utf16le').swap16();
  return Buffer.from(marked);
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
