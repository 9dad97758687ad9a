// Finds where a line names a file with macros. A path can hold spaces, so its start is not known: this looks for the
// file's own name, and then at what stands before that.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { unlessFailing } from '../../inputs/kinds.js';
import { displayPath } from '../../support/files.js';
import { getOrCreate, memoize } from '../../support/maps.js';

export interface NameInLine {
  /** Where the name ends in the line. */
  readonly end: number;
  /** All that it may stand for, with macros or not. */
  readonly files: readonly string[];
}

/** What may stand before a whole path. */
const LEAD = /(^|[^\w./-]|file:\/\/\/?|(^|[^\w.])\.\/)$/;
const MAX_PATH = 500;

const slashed = (file: string): string => file.replaceAll(path.sep, '/');

export class FileNames {
  /** By its own name, each file with the paths that spell it, the longest first. */
  private byName = new Map<string, [spelling: string, file: string][]>();
  private pattern = /(?!)/g;
  private indexed = 0;

  /** The keys of `wanted` are the files to look for, and those of `all` every file of the project. Both may grow. */
  constructor(
    private readonly wanted: ReadonlyMap<string, unknown>,
    private readonly all: ReadonlyMap<string, unknown>,
  ) {}

  in(line: string): NameInLine[] {
    if (this.indexed !== this.wanted.size) this.index();
    return [...line.matchAll(this.pattern)].map(({ 0: name, index }) => {
      const end = index + name.length;
      const text = line.slice(Math.max(0, end - MAX_PATH), end).replace(/\\+/g, '/');
      const tail = text.replace(
        /\b\w+:\/\/\S+$/,
        (url) => unlessFailing(() => decodeURIComponent(url)) ?? url,
      );
      const exact = this.byName
        .get(name)
        ?.find(([spelling]) => tail.endsWith(spelling) && LEAD.test(tail.slice(0, -spelling.length)));
      return { end, files: exact ? [exact[1]] : this.filesEndingIn(tail.split(/[\s'"`(<>=[]/).at(-1) ?? '') };
    });
  }

  private index(): void {
    this.indexed = this.wanted.size;
    this.byName = new Map();
    for (const file of this.wanted.keys()) {
      for (const name of new Set([path.basename(file), path.posix.basename(pathToFileURL(file).href)]))
        getOrCreate(this.byName, name, () => []).push([slashed(file), file], [displayPath(file), file]);
    }
    for (const spellings of this.byName.values()) spellings.sort(([a], [b]) => b.length - a.length);
    const names = [...this.byName.keys()].map((name) => name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
    this.pattern = new RegExp(`(?<![\\w.$-])(?:${names.join('|') || '(?!)'})(?![\\w-]|\\.\\w)`, 'g');
  }

  /** For a path that starts from another folder, such as that of a package, or for a link to a repository's file. */
  private readonly filesEndingIn = memoize((word): string[] => {
    if (existsSync(word)) return [path.resolve(word)];
    const parts = word.replace(/^(\.{0,2}\/)+/, '').split('/');
    const namesakes = [...this.all.keys()].filter((file) => file.endsWith(parts.at(-1) as string));
    for (let start = 0; start < (word.includes('://') ? parts.length : 1); start++) {
      const found = namesakes.filter((file) => slashed(file).endsWith(`/${parts.slice(start).join('/')}`));
      if (found.length > 0) return found;
    }
    return [];
  });
}
