// Finds the files that match globs. Libraries expand the braces and match each name. The walk is ours, so that each
// folder that it lists becomes an input.
import { realpathSync } from 'node:fs';
import path from 'node:path';
import { relativePath } from '../support/files.js';
import { getOrCreate, memoize } from '../support/maps.js';
import { ANY_FOLDERS, escapeGlob, Glob, splitGlob, withoutBraces } from './glob-syntax.js';
import type { Inputs } from './inputs.js';
import { destinationsOf } from './resolve.js';
import { unicodeSpellings } from './text-file.js';

export interface FileMatch {
  /** The absolute path. */
  readonly file: string;
  /** The path from the caller, as in `./icons/home.svg`, or in a package `kit/icons/home.svg`. */
  readonly path: string;
  /** The file from which its glob has started. */
  readonly start: string;
  /** An exclusion such as `!*.test.js` that spares this file only because it lies in another folder. */
  readonly nearExclusion: string | undefined;
}

/** A glob, and the folder from which it starts. */
interface GlobSearch {
  readonly root: string;
  readonly glob: Glob;
  /** Names a match by its package. It takes the path below the root. */
  readonly specifierOf?: ((below: string) => string) | undefined;
}

/** Takes the absolute path of a file or a folder, and the names by which a glob came to it. */
type Exclusion = (file: string, names: readonly string[]) => boolean;

/**
 * The matches of globs that `caller`, an absolute path, holds: once each, in no set order. If some of them start from
 * another file, `starts` has the file for each.
 */
export function* matchFiles(
  patterns: readonly string[],
  caller: string,
  inputs: Inputs,
  starts: readonly string[] = [],
): Iterable<FileMatch> {
  const finderFrom = memoize((start) => new Finder(start, inputs));
  const globs = patterns.map((pattern, index) => ({ pattern, finder: finderFrom(starts[index] ?? caller) }));
  const negative = globs.filter(({ pattern }) => pattern.startsWith('!'));
  const exclusions = negative.flatMap(({ pattern, finder }) => finder.exclusionsOf(pattern.slice(1)));
  const nearExclusions = negative
    .filter(({ pattern }) => !/^!(\.{0,2}\/|\*\*)/.test(pattern))
    .map(({ pattern, finder }) => ({ pattern, tests: finder.exclusionsOf(`**/${pattern.slice(1)}`) }));
  const isExcluded: Exclusion = (file, names) => exclusions.some((excludes) => excludes(file, names));

  const seen = new Set<string>();
  for (const { pattern, finder } of globs.filter((glob) => !negative.includes(glob))) {
    for (const alternative of withoutBraces(pattern)) {
      for (const { file, specifier, names } of finder.find(alternative, isExcluded)) {
        if (seen.has(file)) continue;
        seen.add(file);
        const near = nearExclusions.find(({ tests }) => tests.some((excludes) => excludes(file, names)));
        yield {
          file,
          path: specifier ?? relativePath(path.dirname(caller), file),
          start: finder.caller,
          nearExclusion: near?.pattern,
        };
      }
    }
  }
}

class Finder {
  private readonly folder: string;
  private readonly listings = new Map<string, readonly string[]>();
  private readonly realPath = memoize((folder) => realpathSync(folder));

  constructor(
    readonly caller: string,
    private readonly inputs: Inputs,
  ) {
    this.folder = path.dirname(caller);
  }

  /** The matches of a glob that has no braces. */
  *find(
    pattern: string,
    isExcluded: Exclusion,
  ): Iterable<{ file: string; specifier: string | undefined; names: string[] }> {
    const { base } = splitGlob(pattern);
    const written = path.isAbsolute(base) ? relativePath(this.folder, base) : path.posix.normalize(base);
    const above = written.split('/').filter((name) => !/^\.{0,2}$/.test(name));
    for (const searches of this.searchesOf(pattern)) {
      // Where an alias leads to several folders, a file of an earlier one hides its namesake, as in an import.
      const found = new Set<string>();
      for (const { root, glob, specifierOf } of searches) {
        const skips = (below: string[]): boolean =>
          isExcluded(path.join(root, ...below), [...above, ...below]);
        for (const names of this.walk(root, glob, skips)) {
          const below = names.join('/');
          if (found.has(below)) continue;
          found.add(below);
          if (skips(names)) continue;
          const file = path.join(root, below);
          yield {
            file,
            specifier: specifierOf?.(below),
            names: [...above, ...names],
          };
        }
      }
      if (found.size > 0) return;
    }
  }

  exclusionsOf(patterns: string): Exclusion[] {
    return withoutBraces(patterns.replace(/\/$/, '/*')).flatMap((pattern): Exclusion[] => {
      if (pattern.startsWith(ANY_FOLDERS)) {
        const glob = new Glob(pattern);
        return [(_file, names) => glob.covers(names)];
      }
      return [...this.searchesOf(pattern)].flat().map(({ root, glob }) => (file) => {
        const [start, ...names] = relativePath(root, file).split('/');
        return start === '.' && glob.covers(names);
      });
    });
  }

  /** Where a glob may apply. Each group is an alternative to those before it. */
  private *searchesOf(pattern: string): Iterable<GlobSearch[]> {
    const { base, rest } = splitGlob(pattern);
    const glob = new Glob(rest);
    yield unicodeSpellings(this.folder, base).map((root) => ({ root, glob }));
    if (base === '') return;
    // An alias or `exports` may depend on the extension, and may add text on both sides of its `*`:
    // `kit/*.svg` becomes `/kit/dist/icon-*.svg`. So the wildcards travel as one `*`, and are then put back.
    const [, wildcards = '', ending = ''] = glob.isLiteral ? [] : (/^(.*?)(\.\w+)?$/s.exec(rest) ?? []);
    const specifier = base + (wildcards ? `*${ending}` : glob.text);
    for (const { paths, isPackage } of destinationsOf(specifier, this.caller, this.inputs)) {
      yield paths.map((target): GlobSearch => {
        const star = wildcards ? target.lastIndexOf('*') : -1;
        const start = target.lastIndexOf(path.sep, star < 0 ? Infinity : star);
        const [before = '', after = ''] = target
          .slice(start + 1)
          .replaceAll(path.sep, '/')
          .split('*');
        const specifierOf = (below: string): string =>
          specifier.replace('*', () => below.slice(before.length, below.length - after.length));
        return {
          root: target.slice(0, start + 1),
          glob: new Glob(escapeGlob(before) + (star < 0 ? '' : wildcards) + escapeGlob(after)),
          specifierOf: isPackage ? specifierOf : undefined,
        };
      });
    }
  }

  /** The names that lead from `root` to each match. Only what could change the result is listed, and so watched. */
  private *walk(
    root: string,
    glob: Glob,
    skips: (names: string[]) => boolean,
    names: string[] = [],
    positions = glob.start,
    ancestors: readonly string[] = [],
  ): Iterable<string[]> {
    const folder = path.resolve(root, ...names);
    const filter = glob.filterAt(positions);
    const entries = getOrCreate(this.listings, `${folder}\0${filter}`, () =>
      this.inputs.observe('listing', folder, filter),
    );
    if (entries.length === 0) return;
    // A link may lead back to a folder that we are in.
    const real = this.realPath(folder);
    if (ancestors.includes(real)) return;
    for (const entry of entries) {
      const next = glob.step(positions, entry);
      const below = [...names, entry.replace(/\/$/, '')];
      if (!entry.endsWith('/')) {
        if (glob.isEnd(next)) yield below;
      } else if (glob.goesOn(next) && !skips(below)) {
        yield* this.walk(root, glob, skips, below, next, [...ancestors, real]);
      }
    }
  }
}
