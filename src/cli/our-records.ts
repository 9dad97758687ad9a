import path from 'node:path';
import { IGNORE_FILE, isOurIgnoreFile } from '../project/modules/ignore-file.js';
import { readLoosely } from '../project/sources.js';
import { isSidecar } from '../typescript/sidecar.js';

/**
 * Whether we wrote a file that the expanded project is better without. A declaration file would declare each name a
 * second time, and the `.gitignore` of a template's modules would hide them from linters and from git.
 */
export function isOurRecord(file: string): boolean {
  return isSidecar(file) || (path.basename(file) === IGNORE_FILE && isOurIgnoreFile(readLoosely(file)));
}
