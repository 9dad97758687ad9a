// What each template gave the last time, and from what. A run with nothing changed only compares the stamps of the
// files with these: it loads no engine, and reads neither the inputs nor the modules.
import { existsSync, type Stats, statSync } from 'node:fs';
import path from 'node:path';
import { DiskCache } from '../../inputs/cache.js';
import { stampOf } from '../../inputs/freshness.js';
import { unlessFailing } from '../../inputs/kinds.js';
import { FAILED, type InputSnapshot, isCurrent } from '../../inputs/snapshot.js';
import type { MacroWarning } from '../../support/errors.js';
import { findUp } from '../../support/files.js';
import { PACKAGE } from '../../support/package.js';

export interface TemplateRecord {
  /** Stands for the options. */
  readonly key: string;
  readonly home: string;
  /** From `home`. Absent for a file that has turned out to be no template. */
  readonly modules: readonly string[] | undefined;
  readonly moduleStamps: readonly string[];
  /** The files that were read, each with the hash of its content, and the rest of what was read. */
  readonly files: readonly string[];
  readonly digests: readonly string[];
  readonly fileStamps: readonly string[];
  readonly others: InputSnapshot;
  readonly warnings: readonly MacroWarning[];
}

/** By the path of the template. */
export type Records = Map<string, TemplateRecord>;

/** Unlike `stampOf`, this can be taken before the rename that puts a module in place, which changes its `ctime`. */
export const moduleStamp = ({ mtimeMs, size, ino }: Stats): string => `${ino} ${size} ${mtimeMs}`;

/** A file that has changed since the work began may have done so after it was read. Its content has to tell. */
export function stampInputs(
  snapshot: InputSnapshot,
  startedAt: number,
): Pick<TemplateRecord, 'files' | 'digests' | 'fileStamps' | 'others'> {
  const stamped = { files: [] as string[], digests: [] as string[], fileStamps: [] as string[] };
  const others = snapshot.filter(({ kind, args: [file = ''], digest }) => {
    const stamp = kind === 'content' && digest !== FAILED ? stampOf(file, startedAt) : undefined;
    if (stamp === undefined || stamp === 'missing') return true;
    stamped.files.push(file);
    stamped.digests.push(digest);
    stamped.fileStamps.push(stamp);
    return false;
  });
  // A file is read by its real path, and its stamp also shows that the path still leads to it.
  const read = new Set(stamped.files);
  return {
    ...stamped,
    others: others.filter(({ kind, args }) => kind !== 'realPath' || !read.has(args[0] ?? '')),
  };
}

export function snapshotOf({ files, digests, others }: TemplateRecord): InputSnapshot {
  const read = files.map((file, at) => ({
    kind: 'content' as const,
    args: [file],
    digest: digests[at] ?? '',
  }));
  return [...read, ...others];
}

export function isUpToDate(record: TemplateRecord, key: string): boolean {
  const { home, modules = [], moduleStamps, files, fileStamps } = record;
  const isIntact = (name: string, at: number): boolean => {
    const stats = statOf(home + path.sep + name);
    return stats !== undefined && moduleStamp(stats) === moduleStamps[at];
  };
  return (
    record.key === key &&
    files.every((file, at) => stampOf(file) === fileStamps[at]) &&
    isCurrent(record.others) &&
    modules.every(isIntact)
  );
}

export function statOf(file: string): Stats | undefined {
  return unlessFailing(() => statSync(file, { throwIfNoEntry: false }));
}

/** Keeps the records of some folders between runs. */
export class RecordStore {
  private readonly cache: DiskCache<[string, TemplateRecord][]>;
  private readonly name: string;

  constructor(roots: readonly string[]) {
    const [root = '.'] = roots;
    const packages = findUp(root, (folder) => [path.join(folder, 'node_modules')].find(existsSync));
    this.cache = new DiskCache(path.join(packages ?? path.join(root, 'node_modules'), '.cache', PACKAGE));
    this.name = `modules of ${roots.join()}`;
  }

  read(): Records {
    return new Map(this.cache.get(this.name, '')?.result);
  }

  write(records: Records): void {
    this.cache.set(this.name, '', [], [...records]);
  }
}
