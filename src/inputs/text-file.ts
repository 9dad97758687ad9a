// Reads a text file so that it gives the same string however it was saved.
import path from 'node:path';
import { messageOf } from '../support/errors.js';
import { decode } from './decode.js';
import type { Inputs } from './inputs.js';

const MAX_MEBIBYTES = 16;

/**
 * The ways in which a path may be spelled on disk. `é` is one code point as people type it, and often two in
 * a name that was made on macOS. Linux and Windows take those for different names.
 */
export function unicodeSpellings(folder: string, relative: string): string[] {
  const forms = new Set([relative, relative.normalize('NFC'), relative.normalize('NFD')]);
  return [...forms].map((form) => path.resolve(folder, form));
}

/** Throws an error whose message goes on from the file's name: "is larger than…". */
export function readText(file: string, inputs: Inputs): string {
  const text = decode(readBytes(file, inputs));
  // Many binary formats, and UTF-32, happen to be valid UTF-8 or UTF-16. Their zeros give them away.
  if (text === undefined || text.includes('\0')) {
    throw new Error('is not text in UTF-8 or UTF-16. Save it as UTF-8.');
  }
  return text.replace(/\r\n?/g, '\n');
}

function readBytes(file: string, inputs: Inputs): Uint8Array {
  try {
    return inputs.observe('content', file, String(MAX_MEBIBYTES * 2 ** 20));
  } catch (cause) {
    const reason =
      (cause as Error).name === 'RangeError'
        ? `is larger than ${MAX_MEBIBYTES} MiB, the most that a build reads. Split it, or load it at run time.`
        : `cannot be read (${(cause as NodeJS.ErrnoException).code ?? messageOf(cause)}). Check its permissions.`;
    throw new Error(reason, { cause });
  }
}
