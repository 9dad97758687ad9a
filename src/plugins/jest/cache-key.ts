// Jest asks for a file's key before it transforms the file, and only an expansion can tell what the file reads.
// So the snapshot of its inputs is kept beside Jest's cache, and a warm run checks it without expanding anything.
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { DiskCache, versioned } from '../../inputs/cache.js';
import { Inputs } from '../../inputs/inputs.js';
import type { InputSnapshot } from '../../inputs/snapshot.js';
import type { Limits } from '../../support/options.js';
import { mayImportMacros, PACKAGE } from '../../support/package.js';
import { expandModule, type ModuleFile } from '../shared/expand-module.js';

interface CacheKey {
  readonly key: string;
  /** Nothing, if the inputs are unknown. */
  readonly snapshot: InputSnapshot | undefined;
}

/** `base` is the key of babel-jest, which covers the file's own text and the options. */
export function cacheKey(base: string, file: ModuleFile, limits: Limits, cacheDirectory: string): CacheKey {
  if (!mayImportMacros(file.text)) return { key: base, snapshot: [] };
  const cache = new DiskCache<null>(join(cacheDirectory, PACKAGE));
  // Jest's projects can transform one file with different options, so each `base` has an entry of its own.
  const name = file.path + base;
  let snapshot = cache.get(name, base)?.snapshot;
  if (!snapshot) {
    const inputs = new Inputs();
    try {
      expandModule(file, { limits, inputs });
    } catch {
      // Babel is about to report the error, or a plugin has taught it more syntax than we know. Either way
      // the inputs are unknown, so no earlier result may be used.
      return { key: versioned(randomUUID()), snapshot: undefined };
    }
    snapshot = inputs.snapshot();
    cache.set(name, base, snapshot, null);
  }
  return { key: versioned(name + JSON.stringify(snapshot)), snapshot };
}
