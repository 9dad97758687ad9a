// A declaration may have to name a type of a package that the project only gets through another: `import('bar').Bar`.
// TypeScript writes that if the package lies in a `node_modules` above the source, or if it knows of a link to it
// from there. In a mirror each package is a link, and it learns of those that package.json lists. So it lists all.
import path from 'node:path';
import { unlessFailing } from '../../inputs/kinds.js';
import { entriesOf } from '../../project/folders.js';
import { readLoosely } from '../../project/sources.js';

const MARK = 'hoisted-for-idents-tsc';

interface HoistingManifest {
  optionalDependencies?: Record<string, string>;
}

export const isManifest = (file: string): boolean => path.basename(file) === 'package.json';

/** Gives nothing where the file can stay as it is. */
export function withHoistedPackages(file: string): string | undefined {
  const manifest = unlessFailing(() => JSON.parse(readLoosely(file)) as HoistingManifest);
  const names = packagesAbove(file);
  if (!manifest || names.length === 0) return undefined;
  const added = Object.fromEntries(names.map((name) => [name, MARK]));
  return JSON.stringify(
    { ...manifest, optionalDependencies: { ...added, ...manifest.optionalDependencies } },
    null,
    4,
  );
}

/** tsc emits a package.json that a source imports. */
export function withoutHoistedPackages(text: string): string {
  if (!text.includes(MARK)) return text;
  const own = (key: string, value: unknown): unknown =>
    value === MARK ||
    (key === 'optionalDependencies' && Object.values(value as object).every((each) => each === MARK))
      ? undefined
      : value;
  return `${JSON.stringify(JSON.parse(text), own, 4)}\n`;
}

function packagesAbove(file: string): string[] {
  const folder = path.dirname(file);
  const foldersIn = (...parts: string[]): string[] =>
    (entriesOf(path.join(folder, 'node_modules', ...parts)) ?? []).flatMap((each) =>
      each.isDirectory() && !each.name.startsWith('.') ? each.name : [],
    );
  const here = foldersIn().flatMap((name) =>
    name.startsWith('@') ? foldersIn(name).map((each) => `${name}/${each}`) : name,
  );
  return folder === file ? [] : [...here, ...packagesAbove(folder)];
}
