// Tells webpack, or a host with its loader interface, what an expansion read.
//
// Their caches judge a file by its time, and a package by its version. Neither shows that a link has moved to
// a file of the same age, or that a package was patched. So a module that read a package also depends on the
// package manager's record of the install, and one that read through any other link is not cached.
import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { dependenciesOf, type InputSnapshot } from '../../inputs/snapshot.js';
import { getOrCreate, memoize } from '../../support/maps.js';
import { PACKAGE } from '../../support/package.js';
import { MANIFEST } from '../shared/own-files.js';
import { SignalFile } from '../shared/signal-file.js';
import { followOutside, type TurbopackContext } from './turbopack.js';

interface WebpackCompiler {
  readonly rspack?: unknown;
  readonly watchMode?: boolean;
  readonly hooks: { readonly watchClose: { tap(name: string, callback: () => void): void } };
}

/** What we use of a loader's `this`. */
export interface DependencyContext extends TurbopackContext {
  readonly resourcePath: string;
  readonly _compiler?: WebpackCompiler | undefined;
  addMissingDependency(path: string): void;
  addContextDependency(path: string): void;
  cacheable(isCacheable: boolean): void;
}

/** Each install by npm, pnpm or Yarn rewrites one of these in `node_modules`. */
const INSTALL_RECORDS = ['.package-lock.json', '.pnpm/lock.yaml', '.yarn-state.yml', '.yarn-integrity'];

const IN_PACKAGES = /[\\/]node_modules[\\/].*/s;

export function addInputs(context: DependencyContext, snapshot: InputSnapshot): void {
  const { files, missing, folders, isVolatile } = dependenciesOf(snapshot);
  const present = new Set(missing.filter((path) => existsSync(path)));
  const recordsAbove = memoize(installRecordsAbove);
  const recordsOf = (path: string): string[] =>
    IN_PACKAGES.test(path) ? recordsAbove(path.replace(IN_PACKAGES, '')) : [];
  // A new version of this package has to empty the disk cache.
  const allFiles = [MANIFEST, ...files, ...new Set([...files, ...present].flatMap(recordsOf))];
  const canFollow = context._compiler
    ? () => true
    : followOutside(context, snapshot, [...allFiles, ...missing, ...folders]);

  for (const path of allFiles.filter(canFollow)) context.addDependency(path);
  for (const path of missing.filter(canFollow)) {
    if (present.has(path) && statSync(path).isFile()) context.addDependency(path);
    // Turbopack, which has no compiler, reads each such path as a file, and fails on a folder.
    else if (!present.has(path) || context._compiler) context.addMissingDependency(path);
  }
  for (const path of folders.filter(canFollow)) context.addContextDependency(path);

  const isUnrecordedLink = (path: string): boolean =>
    existsSync(path) && realpathSync(path) !== path && recordsOf(path).length === 0;
  if (isVolatile || [...present, ...folders].some(isUnrecordedLink)) context.cacheable(false);
  watchPackages(context, snapshot);
}

/** A workspace has its record at the root. */
function installRecordsAbove(folder: string): string[] {
  const records = INSTALL_RECORDS.map((name) => join(folder, 'node_modules', name)).filter(existsSync);
  return records.length > 0 || dirname(folder) === folder ? records : installRecordsAbove(dirname(folder));
}

const signals = new WeakMap<WebpackCompiler, SignalFile>();

/** Rspack's watcher ignores all that is in `node_modules`, so it gets a signal file for those inputs. */
function watchPackages(context: DependencyContext, snapshot: InputSnapshot): void {
  const compiler = context._compiler;
  if (!compiler?.rspack || !compiler.watchMode) return;
  const packages = snapshot.filter(({ args: [path = ''] }) => IN_PACKAGES.test(path));
  if (packages.length === 0) return;
  const signal = getOrCreate(signals, compiler, () => {
    const created = new SignalFile();
    compiler.hooks.watchClose.tap(PACKAGE, () => created.close());
    return created;
  });
  context.addDependency(signal.follow(context.resourcePath, packages));
}
