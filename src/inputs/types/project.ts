// What can be told of a TypeScript project without the compiler: which files it may have, and which augment others.
import path from 'node:path';
import { getOrCreate } from '../../support/maps.js';
import { DECLARATIONS_SUFFIX } from '../../support/package.js';
import { MemoryCache } from '../cache.js';
import type { Inputs } from '../inputs.js';
import { KINDS } from '../kinds.js';
import { diskOf, isInstalled, isRelative, resolveModule } from '../resolve.js';
import { AUGMENTS, isPlainlyIn } from '../specifiers.js';
import type { Tsconfig } from '../tsconfig.js';

/** Subfolders and sources. Our declaration files repeat what a source generates, and come and go. */
const sourceFilter = (extensions: string): string =>
  `^(?!\\.|node_modules/|.*${DECLARATIONS_SUFFIX.replaceAll('.', '\\.')}$).*(/|\\.[cm]?${extensions}x?)$`;

/** At least the files that a configuration includes. A file that is added there is a change of `inputs`. */
export function listSources(config: Tsconfig, inputs: Inputs): string[] {
  const filter = sourceFilter(config.options.allowJs ? '[jt]s' : 'ts');
  const seen = new Set<string>();
  const at = (entry: string): string[] => {
    const folder = KINDS.packageFolder.observe(entry);
    if (!folder) {
      inputs.observe('packageFolder', entry);
      return inputs.observe('realPath', entry) ? [entry] : [];
    }
    // A link may lead back to a folder that we are in.
    if (config.excluded.includes(entry) || seen.has(folder)) return [];
    seen.add(folder);
    return inputs
      .observe('sources', entry, filter)
      .flatMap((name) => (name.endsWith('/') ? at(path.resolve(entry, name)) : path.join(entry, name)));
  };
  return [...config.files, ...config.roots.flatMap(at)];
}

interface Augmentations {
  /** The files that were searched. */
  readonly files: ReadonlySet<string>;
  /** Whether one of them has a `declare module` that is for no package. */
  readonly exist: boolean;
}

const searches = new MemoryCache<Augmentations>();
const searchesOfExpansion = new WeakMap<Inputs, Map<string, Augmentations>>();

/** Whether the project of `asker` may add to what `file` exports, as `declare module './events'` does. */
export function mayBeAugmented(file: string, asker: string, inputs: Inputs): boolean {
  const config = diskOf(inputs).tsconfigs.of(asker);
  const key = config?.includes(asker) ? config.path : asker;
  const known = getOrCreate(searchesOfExpansion, inputs, () => new Map<string, Augmentations>());
  const { files, exist } = getOrCreate(known, key, () => {
    const found = searches.get(key, '', (own) => findAugmentations(asker, own));
    inputs.include(searches.snapshotOf(key));
    return found;
  });
  return exist || !files.has(file);
}

function findAugmentations(asker: string, inputs: Inputs): Augmentations {
  const config = diskOf(inputs).tsconfigs.of(asker);
  const files = new Set([asker, ...(config ? listSources(config, inputs) : [])]);
  const { roots = [], excluded = [] } = config ?? {};
  const rootOf = (file: string): string | undefined => roots.find((root) => isPlainlyIn(root, file));
  const resolve = (specifier: string, file: string) => resolveModule(specifier, file, 'import', inputs);
  const isListed = (file: string): boolean =>
    rootOf(file) !== undefined && !excluded.some((folder) => isPlainlyIn(folder, file));

  for (const file of files) {
    // Most imports lead to files that are listed anyway, and a change of those should outdate nothing.
    const root = rootOf(file) ?? '';
    const within = excluded.some((folder) => isPlainlyIn(root, folder)) ? '' : root;
    for (const line of inputs.observe('outline', file, within)) {
      if (line.startsWith(AUGMENTS)) {
        const kind = resolve(line.slice(AUGMENTS.length), file)?.kind ?? 'project';
        if (kind === 'project') return { files, exist: true };
        continue;
      }
      // An import brings in a file that `include` does not have. Resolving every import would take too long.
      const targets = isRelative(line) ? [path.resolve(file, '..', line)] : (config?.aliases(line) ?? []);
      if (targets.every(isListed) && !line.startsWith('#')) continue;
      const imported = resolve(line, file)?.path;
      if (imported && path.isAbsolute(imported) && !isInstalled(imported)) files.add(imported);
    }
  }
  return { files, exist: false };
}
