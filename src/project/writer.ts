// The one way in which we change a project's files. A kill at any moment leaves each file as it was or as it is to
// be, and at most a temporary file, which the next run clears. Two runs at once need no lock.
import { lstatSync, mkdirSync, readdirSync, realpathSync, rmdirSync, type Stats, unlinkSync } from 'node:fs';
import path from 'node:path';
import { replaceFile, TEMPORARY } from '../inputs/replace-file.js';
import { displayPath, UserError } from '../support/files.js';

const REMEDIES: Readonly<Record<string, string>> = {
  EACCES: 'Check the permissions of its folder.',
  EPERM: 'Check the permissions of its folder, and close any program that holds it open.',
  EROFS: 'Its file system is read-only.',
  ENOSPC: 'The disk is full.',
  ENAMETOOLONG: 'Its name is too long.',
  EISDIR: 'A folder has its name.',
  ENOTDIR: 'A file has the name of one of its folders.',
};

/** Makes the file's folders if need be. A file that is there keeps its permissions, and a link stays a link. */
export function writeFile(file: string, content: string | Uint8Array): Stats {
  try {
    const present = lstatSync(file, { throwIfNoEntry: false });
    if (present?.isSymbolicLink()) return writeFile(realpathSync(file), content);
    try {
      return replaceFile(file, content, present?.mode);
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') throw error;
      mkdirSync(path.dirname(file), { recursive: true });
      return replaceFile(file, content);
    }
  } catch (error) {
    throw failure('write', file, error);
  }
}

/** The folders that this leaves empty go too, if they are below `top`. */
export function removeFile(file: string, top = path.dirname(file)): void {
  try {
    unlinkSync(file);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw failure('remove', file, error);
  }
  try {
    for (let folder = path.dirname(file); folder.startsWith(top + path.sep); folder = path.dirname(folder))
      rmdirSync(folder);
  } catch {
    // The folder has other files.
  }
}

/** Removes what a killed run has left in a folder. A run that is still writing there starts that file again. */
export function clearTemporaries(folder: string): void {
  try {
    for (const name of readdirSync(folder)) if (TEMPORARY.test(name)) removeFile(path.join(folder, name));
  } catch {
    // They do no harm, so a folder that cannot be changed keeps them.
  }
}

function failure(verb: string, file: string, error: unknown): unknown {
  const code = codeOf(error);
  if (!code) return error;
  return new UserError(
    `${displayPath(file)}: Cannot ${verb} the file (${code}). ${REMEDIES[code] ?? ''}`.trim(),
  );
}

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;
