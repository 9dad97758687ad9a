// All the files of a folder, whatever their kind, for the commands that copy or rewrite a whole project.
import { type Dirent, readdirSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { unlessFailing } from '../inputs/kinds.js';
import { TEMPORARY } from '../inputs/replace-file.js';
import { displayPath, UserError } from '../support/files.js';

const STORES = new Set(['.git', '.hg', '.svn', '.jj', '.yarn', '.pnpm-store', '.turbo', '.nx']);
const STORE_MARKS = new Set(['CACHEDIR.TAG', 'pyvenv.cfg']);

/** Whether a folder is where another program keeps its data. These are large, and have no sources. */
export function isStore(name: string, entries: readonly Dirent[] = []): boolean {
  return STORES.has(name) || entries.some((entry) => STORE_MARKS.has(entry.name));
}

/** Gives nothing for a folder that cannot be listed. */
export function entriesOf(folder: string): Dirent[] | undefined {
  return unlessFailing(() => readdirSync(folder, { withFileTypes: true }));
}

/** The files at or below a path, but for packages and stores. A link is followed or passed over. */
export function filesAt(root: string, followsLinks: boolean, above: readonly string[] = []): string[] {
  const stats = unlessFailing(() => statSync(root));
  if (!stats && above.length === 0)
    throw new UserError(`${displayPath(root)}: There is no such file or folder.`);
  if (!stats?.isDirectory()) return stats?.isFile() ? [root] : [];
  const entries = entriesOf(root);
  if (!entries) throw new UserError(`${displayPath(root)}: Cannot list the folder. Check its permissions.`);
  const real = realpathSync(root);
  // A link may lead back to a folder that we are in.
  if (above.includes(real) || (above.length > 0 && isStore('', entries))) return [];
  return entries
    .filter(({ name }) => name !== 'node_modules' && !isStore(name) && !TEMPORARY.test(name))
    .filter((entry) => followsLinks || !entry.isSymbolicLink())
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => filesAt(path.join(root, entry.name), followsLinks, [...above, real]));
}
