// Tells a bundler with Rollup's hooks what to watch.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Inputs } from '../../inputs/inputs.js';
import { Lookout } from '../lookout.js';

export interface Context {
  readonly meta?: { readonly watchMode: boolean };
  addWatchFile(path: string): void;
}

export class BuildWatch {
  /** A file that the bundler watches in place of the missing ones. It changes when one of them appears. */
  private signal: string | undefined;
  private readonly lookout = new Lookout((path) => this.writeSignal(path));

  add(context: Context, { files, missing }: Inputs): void {
    for (const path of files) context.addWatchFile(path);
    if (missing.size === 0 || !context.meta?.watchMode) return;
    for (const path of missing) this.lookout.add(path);
    context.addWatchFile(this.signal ?? this.writeSignal(''));
  }

  close(): void {
    this.lookout.close();
    if (this.signal) rmSync(dirname(this.signal), { recursive: true, force: true });
    this.signal = undefined;
  }

  private writeSignal(text: string): string {
    this.signal ??= join(mkdtempSync(join(tmpdir(), 'idents-watch-')), 'new-file');
    // The system may have cleaned up during a long watch.
    mkdirSync(dirname(this.signal), { recursive: true });
    writeFileSync(this.signal, text);
    return this.signal;
  }
}
