// Keeps a dev server fresh: when an input changes, each source that read it counts as changed too.
//
// Vite's `addWatchFile` would not do. It has no effect once a transform fails, it takes a missing file for a
// broken import, and it keeps the old code of a module that also imports the input at run time.
import { normalize } from 'node:path';
import type { ViteDevServer } from 'vite' with { 'resolution-mode': 'import' };
import { dependenciesOf, type InputSnapshot } from '../../inputs/snapshot.js';
import { InputWatcher } from '../../inputs/watcher.js';
import type { ModuleWatcher } from '../../project/modules/index.js';

export type ViteWatcher = ViteDevServer['watcher'];

export class Dependents {
  private readonly sources = new Set<string>();
  private readonly inputs: InputWatcher | undefined;

  constructor(
    readonly server: ViteDevServer,
    private readonly modules: ModuleWatcher | undefined,
  ) {
    const { config, watcher } = server;
    // This is how a user, or `vitest run`, turns watching off.
    if (config.server.watch === null) return;
    const onStale = (source: string): void => {
      // A barrel and the modules that it imports often have the same input.
      modules?.catchUp();
      watcher.emit('change', source);
    };
    const inputs = (this.inputs = new InputWatcher({ onStale }));
    // Vite's watcher may be set to poll, and then it sees changes for which the system sends no event.
    for (const event of ['add', 'change', 'unlink'])
      watcher.on(event, (file) => inputs.notify(normalize(file)));
  }

  add(source: string, snapshot: InputSnapshot): void {
    if (snapshot.length > 0) this.sources.add(normalize(source));
    this.inputs?.add(normalize(source), snapshot);
    // They may be outside the root.
    for (const file of dependenciesOf(snapshot).files) this.server.watcher.add(file);
  }

  /** Whether the source has ever read an input. */
  has(source: string): boolean {
    return this.sources.has(normalize(source));
  }

  close(): void {
    this.inputs?.close();
    this.modules?.close();
  }
}
