// The kinds of input. Every cache and watcher follows a kind once it has a row in `KINDS`.
import {
  type Dirent,
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';
import { join } from 'node:path';
import { decode } from './decode.js';
import { pnpFolderOf } from './pnp.js';
import { isPlainlyIn, outlineOf, specifiersIn } from './specifiers.js';

/** The ways in which hosts can follow an input. Adapters know these, and not the kinds. */
export interface Dependencies {
  /** Files that may change or go. */
  readonly files: readonly string[];
  /** Paths at which something else may appear. Most have nothing, and the rest a link or a package's folder. */
  readonly missing: readonly string[];
  /** Folders that may gain or lose an entry. */
  readonly folders: readonly string[];
  /** Whether something can change with no sign on the disk. Then a cache that goes by paths must be off. */
  readonly isVolatile: boolean;
}

export type Answer = string | readonly string[] | Uint8Array | undefined;

export interface InputKind {
  /** Looks at the world as it is now. */
  observe(...args: string[]): Answer;
  /** Where a change of the answer would show. `subject` is the first argument of `observe`. */
  dependencies(subject: string, wasAnswer: (answer: Answer) => boolean): Partial<Dependencies>;
}

/** File systems round their times down by up to a tick of the kernel's clock. */
export const TICK_MS = 20;

export const KINDS = {
  /** The bytes of a file. Throws if it cannot be read, and a `RangeError` if it has more than `maxBytes`. */
  content: {
    observe(path: string, maxBytes?: string): Uint8Array {
      if (maxBytes && statSync(path).size > Number(maxBytes)) throw new RangeError('The file is too large.');
      return readFileSync(path);
    },
    dependencies: (path) => ({ files: [path] }),
  },

  /** Whether the text of a file matches a regular expression. Any other edit of it is no change. */
  match: {
    observe: (path: string, pattern: string) =>
      new RegExp(pattern).test(unlessFailing(() => decode(readFileSync(path))) ?? '') ? 'yes' : undefined,
    dependencies: (path) => ({ files: [path] }),
  },

  /** What a source imports. Any other edit of it is no change. */
  imports: {
    observe: (path: string): readonly string[] =>
      specifiersIn(unlessFailing(() => decode(readFileSync(path))) ?? ''),
    dependencies: (path) => ({ files: [path] }),
  },

  /** What a source imports and augments, but for the relative imports that stay `within` a folder. */
  outline: {
    observe: (path: string, within?: string): readonly string[] =>
      currentOutline(path).filter(
        (line) => !(within && line.startsWith('.') && isPlainlyIn(within, join(path, '..', line))),
      ),
    dependencies: (path) => ({ files: [path] }),
  },

  /** The real path of a file, if there is one. */
  realPath: {
    observe: (path: string) => unlessFailing(() => (statFile(path) ? realpathSync(path) : undefined)),
    // Given a link as a file, a host would watch where it leads, and not see it move.
    dependencies: (path, wasAnswer) => (wasAnswer(path) ? { files: [path] } : { missing: [path] }),
  },

  /** A text that changes whenever a file does. It is for files that something else reads, such as tsc. */
  stamp: {
    observe: stampOf,
    dependencies: (path, wasAnswer) => (wasAnswer(undefined) ? { missing: [path] } : { files: [path] }),
  },

  /** The sorted names in a folder that match a regular expression. That of a subfolder ends in `/`. Links are followed. */
  listing: {
    observe: listingOf,
    dependencies: (folder) => ({ folders: [folder] }),
  },

  /** A listing, for a folder that the user has not named. A host that is told of a package's would watch all in it. */
  sources: {
    observe: listingOf,
    dependencies: (folder) =>
      ['package.json', 'node_modules'].some((name) => existsSync(join(folder, name)))
        ? {}
        : { folders: [folder] },
  },

  /** The real path of a package's folder, if there is one. pnpm upgrades a package by moving this link. */
  packageFolder: {
    observe: (path: string) =>
      unlessFailing(() =>
        statSync(path, { throwIfNoEntry: false })?.isDirectory() ? realpathSync(path) : undefined,
      ),
    // As one of `folders`, some hosts would watch all that is in it, and still not the link.
    dependencies: (path) => ({ missing: [path] }),
  },

  /** The folder that Yarn's Plug'n'Play gives an importer for a package. Its answers are in `pnpFile`. */
  pnpFolder: {
    observe: (pnpFile: string, name: string, importer: string) =>
      unlessFailing(() => pnpFolderOf(pnpFile, name, importer)),
    dependencies: (pnpFile) => ({ files: [pnpFile] }),
  },

  /** An environment variable. */
  variable: {
    observe(name: string) {
      // Turbopack notes only the variables that are really read, so an unset one has to be read too.
      const value = process.env[name];
      return typeof value === 'string' ? value : undefined;
    },
    dependencies: () => ({ isVolatile: true }),
  },

  /** Which environment variables are set, for a build module that goes through them all. */
  variableNames: {
    observe: (): readonly string[] => Object.keys(process.env).sort(),
    dependencies: () => ({ isVolatile: true }),
  },
} satisfies Record<string, InputKind>;

export type KindName = keyof typeof KINDS;

export function stampOf(path: string): string | undefined {
  const stats = unlessFailing(() => statFile(path));
  if (!stats) return undefined;
  // A second write within the same tick would keep the time, so this stamp must match no later one.
  const isTooNew = Math.abs(Date.now() - stats.ctimeMs) < TICK_MS;
  return `${stats.ino} ${stats.size} ${isTooNew ? Math.random() : stats.ctimeMs}`;
}

function listingOf(folder: string, pattern: string): readonly string[] {
  const entries = unlessFailing(() => readdirSync(folder, { withFileTypes: true })) ?? [];
  const wanted = new RegExp(pattern);
  const names = entries.flatMap((entry) => listedName(folder, entry) ?? []);
  return names.filter((name) => wanted.test(name)).sort();
}

/** A project has thousands of sources, so each is read again only when it has changed. */
const outlines = new Map<string, { readonly stamp: string | undefined; readonly outline: string[] }>();

function currentOutline(path: string): string[] {
  const stamp = stampOf(path);
  const known = outlines.get(path);
  if (known && known.stamp === stamp) return known.outline;
  const outline = outlineOf(unlessFailing(() => decode(readFileSync(path))) ?? '');
  outlines.set(path, { stamp, outline });
  return outline;
}

/** Nothing for what is neither a file nor a folder, such as a broken link or a pipe. */
function listedName(folder: string, entry: Dirent): string | undefined {
  const target = entry.isSymbolicLink() ? unlessFailing(() => statSync(join(folder, entry.name))) : entry;
  if (target?.isDirectory()) return `${entry.name}/`;
  return target?.isFile() ? entry.name : undefined;
}

function statFile(path: string): Stats | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats?.isFile() ? stats : undefined;
}

/** To Node and TypeScript, a path that cannot be entered is the same as one with nothing there. */
export function unlessFailing<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
