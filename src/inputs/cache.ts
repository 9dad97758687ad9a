// Caches that keep a result for each source, for as long as its key is the same and its inputs are current.
// The key stands for all that the result depends on besides its inputs, such as the source's own text.
import { mkdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { VERSION } from '../support/version.js';
import { Inputs } from './inputs.js';
import { replaceFile } from './replace-file.js';
import { digestOf, type InputSnapshot, isCurrent } from './snapshot.js';

interface CacheEntry<Result> {
  readonly key: string;
  readonly result: Result;
  readonly snapshot: InputSnapshot;
}

function isUsable<Result>(entry: CacheEntry<Result> | undefined, key: string): entry is CacheEntry<Result> {
  return entry?.key === key && isCurrent(entry.snapshot);
}

export class MemoryCache<Result> {
  private readonly entries = new Map<string, CacheEntry<Result>>();

  get(source: string, key: string, make: (inputs: Inputs) => Result): Result {
    const entry = this.find(source, key);
    if (entry) return entry.result;
    const inputs = new Inputs();
    const result = make(inputs);
    this.set(source, key, inputs.snapshot(), result);
    return result;
  }

  find(source: string, key: string): CacheEntry<Result> | undefined {
    const entry = this.entries.get(source);
    return isUsable(entry, key) ? entry : undefined;
  }

  set(source: string, key: string, snapshot: InputSnapshot, result: Result): void {
    this.entries.set(source, { key, result, snapshot });
  }

  delete(source: string): void {
    this.entries.delete(source);
  }

  /** The inputs of the last result for a source. */
  snapshotOf(source: string): InputSnapshot {
    return this.entries.get(source)?.snapshot ?? [];
  }
}

/** Lasts between processes, and may be shared by several. Results have to survive JSON. */
export class DiskCache<Result> {
  constructor(private readonly folder: string) {}

  get(source: string, key: string): CacheEntry<Result> | undefined {
    try {
      const entry = JSON.parse(readFileSync(this.fileOf(source), 'utf8')) as CacheEntry<Result>;
      return isUsable(entry, versioned(key)) ? entry : undefined;
    } catch {
      return undefined;
    }
  }

  set(source: string, key: string, snapshot: InputSnapshot, result: Result): void {
    try {
      mkdirSync(this.folder, { recursive: true });
      replaceFile(this.fileOf(source), JSON.stringify({ key: versioned(key), result, snapshot }));
    } catch {
      // Where nothing can be written, the next run does the work again.
    }
  }

  private fileOf(source: string): string {
    return path.join(this.folder, `${digestOf(source)}.json`);
  }
}

/** Another version of this package, or of Node's built-ins, may expand the same source differently. */
export function versioned(key: string): string {
  return digestOf([VERSION, process.version, key]);
}
