// Keeps a dev server fresh: when an input changes, each file that read it counts as changed too.
//
// Vite's `addWatchFile` would not do. It has no effect once a transform fails, it takes a missing file for a
// broken import, and it keeps the old code of a module that also imports the input at run time.
import { normalize } from 'node:path';
import type { ViteDevServer } from 'vite' with { 'resolution-mode': 'import' };
import type { Inputs } from '../../inputs/inputs.js';
import { getOrCreate } from '../../maps.js';
import { Lookout } from '../lookout.js';

export type Watcher = ViteDevServer['watcher'];

export class Dependents {
  /** For each file, all that it has ever read: its modules in other environments may be older. */
  private readonly inputs = new Map<string, Set<string>>();
  private readonly lookout = new Lookout((path) => this.tell(path));
  private isTelling = false;

  constructor(private readonly watcher: Watcher) {
    for (const event of ['add', 'change', 'unlink']) watcher.on(event, (path) => this.tell(normalize(path)));
  }

  add(file: string, { files, missing }: Inputs): void {
    const known = getOrCreate(this.inputs, normalize(file), () => new Set());
    for (const path of [...files, ...missing]) known.add(path);
    // They may be outside the root.
    for (const path of files) this.watcher.add(path);
    for (const path of missing) this.lookout.add(path);
  }

  has(file: string): boolean {
    return Boolean(this.inputs.get(normalize(file))?.size);
  }

  close(): void {
    this.lookout.close();
  }

  private tell(path: string): void {
    // Inputs are already transitive, and two files may well read each other.
    if (this.isTelling) return;
    this.isTelling = true;
    this.lookout.delete(path);
    try {
      for (const [file, inputs] of this.inputs) {
        if (inputs.has(path)) this.watcher.emit('change', file);
      }
    } finally {
      this.isTelling = false;
    }
  }
}
