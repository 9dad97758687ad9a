// Tells a bundler with Rollup's hooks what to watch. These follow only files that exist. For all other
// inputs they are given a signal file, which we rewrite when one of those changes.
import { randomUUID } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { dependenciesOf, type InputSnapshot } from '../../inputs/snapshot.js';
import { InputWatcher } from '../../inputs/watcher.js';

/** What we use of the `this` of a hook. */
export interface RollupContext {
  readonly meta?: { readonly watchMode: boolean };
  addWatchFile(path: string): void;
  warn(warning: { message: string; loc: { line: number; column: number }; frame: string }): void;
}

export class RollupWatch {
  private signal: string | undefined;
  private readonly watcher = new InputWatcher({ onStale: () => this.writeSignal() });

  add(context: RollupContext, snapshot: InputSnapshot, source: string): void {
    for (const file of dependenciesOf(snapshot).files) context.addWatchFile(file);
    if (!context.meta?.watchMode) return;
    const others = snapshot.filter((observation) => {
      const { missing, folders } = dependenciesOf([observation]);
      return missing.length + folders.length > 0;
    });
    if (others.length > 0) context.addWatchFile(this.signalFor(source, others));
  }

  /** Watches the inputs, and gives the path of the signal file. */
  signalFor(source: string, snapshot: InputSnapshot): string {
    this.watcher.add(source, snapshot);
    return this.signal ?? this.writeSignal();
  }

  close(): void {
    this.watcher.close();
    if (this.signal) rmSync(dirname(this.signal), { recursive: true, force: true });
    this.signal = undefined;
  }

  private writeSignal(): string {
    this.signal ??= join(mkdtempSync(join(tmpdir(), 'idents-watch-')), 'signal');
    // The system may have cleaned up during a long watch.
    mkdirSync(dirname(this.signal), { recursive: true });
    writeFileSync(this.signal, randomUUID());
    return this.signal;
  }
}
