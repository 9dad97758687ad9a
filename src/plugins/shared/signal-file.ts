// Some hosts can watch only files that exist, or only those outside `node_modules`. For all other inputs they are
// given a temporary file, which we rewrite when one of those inputs changes.
import { randomUUID } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { InputSnapshot } from '../../inputs/snapshot.js';
import { InputWatcher } from '../../inputs/watcher.js';

export class SignalFile {
  private path: string | undefined;
  private readonly watcher = new InputWatcher({ onStale: () => this.write() });

  /** Watches inputs of `source`, and gives the path that the host is to watch in their place. */
  follow(source: string, snapshot: InputSnapshot): string {
    this.watcher.add(source, snapshot);
    return this.path ?? this.write();
  }

  close(): void {
    this.watcher.close();
    if (this.path) rmSync(dirname(this.path), { recursive: true, force: true });
    this.path = undefined;
  }

  private write(): string {
    this.path ??= join(mkdtempSync(join(tmpdir(), 'idents-watch-')), 'signal');
    // The system may have cleaned up during a long watch.
    mkdirSync(dirname(this.path), { recursive: true });
    writeFileSync(this.path, randomUUID());
    return this.path;
  }
}
