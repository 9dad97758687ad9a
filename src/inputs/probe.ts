// The resolver's view of the disk. One expansion asks the same questions many times, so each is asked once.
// A path that is tried in vain is an input too: a new file there would win the import.
import path from 'node:path';
import type { PathConditions, PathConditionsMap } from 'resolve-pkg-maps';
import { memoize } from '../support/maps.js';
import { decode } from './decode.js';
import type { Inputs } from './inputs.js';

/** What we use of a package.json. */
export interface Manifest {
  readonly folder: string;
  readonly name?: unknown;
  readonly type?: unknown;
  readonly main?: unknown;
  readonly exports?: PathConditions | null;
  readonly imports?: PathConditionsMap | null;
}

/** Why a specifier leads nowhere. The message completes "…, but ", and then gives the remedy. */
export class Unresolved extends Error {}

export class Probe {
  constructor(readonly inputs: Inputs) {}

  /** The real path of a file, if there is one. */
  readonly file = memoize((file) => this.inputs.observe('realPath', file));

  /** The real path of a package's folder, if there is one. */
  readonly packageFolder = memoize((folder) => this.inputs.observe('packageFolder', folder));

  readonly text = memoize((file) => {
    const bytes = this.inputs.read(file);
    return decode(bytes) ?? Buffer.from(bytes).toString();
  });

  /** The package.json in a folder. */
  readonly manifest = memoize((folder): Manifest | undefined => {
    const file = this.file(path.join(folder, 'package.json'));
    if (!file) return undefined;
    try {
      return { ...(JSON.parse(this.text(file)) as object), folder };
    } catch {
      throw new Unresolved(`${file} cannot be read as JSON. Mend it.`);
    }
  });

  /** The package.json that governs the files of a folder. */
  readonly scope: (folder: string) => Manifest | undefined = memoize((folder) => {
    if (path.basename(folder) === 'node_modules') return undefined;
    const parent = path.dirname(folder);
    return this.manifest(folder) ?? (parent === folder ? undefined : this.scope(parent));
  });

  firstFile(candidates: readonly string[]): string | undefined {
    for (const candidate of candidates) {
      const found = this.file(candidate);
      if (found) return found;
    }
    return undefined;
  }
}
