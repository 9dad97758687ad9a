// `bun --watch` and `bun --hot` follow only what has been imported. So we import a signal file, and rewrite it when
// an input changes.
import { randomUUID } from 'node:crypto';
import { closeSync, constants, existsSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { InputSnapshot } from '../../inputs/snapshot.js';
import { InputWatcher } from '../../inputs/watcher.js';

/** A restart keeps the id of the process, and so uses the same file again. */
const SIGNAL = join(tmpdir(), `idents-bun-${process.pid}.txt`);

let watcher: InputWatcher | undefined;

export function watch(source: string, snapshot: InputSnapshot): void {
  if (!process.execArgv.some((flag) => flag === '--watch' || flag === '--hot')) return;
  if (!watcher) {
    watcher = new InputWatcher({ onStale: writeSignal, isPersistent: true });
    // After a hot reload the file is being watched, and a write would cause the next.
    if (!existsSync(SIGNAL)) writeSignal();
    process.once('exit', () => rmSync(SIGNAL, { force: true }));
  }
  watcher.add(source, snapshot);
  void import(SIGNAL);
}

function writeSignal(): void {
  const { O_CREAT, O_NOFOLLOW, O_TRUNC, O_WRONLY } = constants;
  const file = openSync(SIGNAL, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW, 0o600);
  writeFileSync(file, randomUUID());
  closeSync(file);
}
