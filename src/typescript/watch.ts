// Keeps the declaration files of a project current.
import path from 'node:path';
import { UserError } from '../support/files.js';
import { InputWatcher } from '../inputs/watcher.js';
import type { Limits } from '../support/options.js';
import { configIn } from '../project/config.js';
import { type Selection, selectionOf } from '../project/discover.js';
import { type TypesReport, TypesSync } from './sync.js';

interface WatchOptions {
  readonly limits: Limits;
  /** Called once for each new error. Watching goes on. */
  onError(error: Error): void;
  onPass?(report: TypesReport): void;
}

/** Watches the project at `root`, or all its sources if it has no configuration. */
export function watchProject(root: string, options: WatchOptions): InputWatcher {
  const folder = path.resolve(root);
  return watchTypes(() => selectionOf(folder, configIn(folder)), options);
}

/** Returns after the first pass. `select` is asked before each, because a configuration file can come and go. */
export function watchTypes(select: () => Selection, { limits, onError, onPass }: WatchOptions): InputWatcher {
  const sync = new TypesSync(limits);
  const watcher = new InputWatcher({
    onStale: pass,
    onError: (message) => onError(new UserError(message)),
    isPersistent: true,
  });
  let known = new Set<string>();

  function pass(): void {
    const report = sync.write(select());
    watcher.add('types', report.inputs.snapshot());
    for (const error of report.errors) if (!known.has(error.message)) onError(error);
    known = new Set(report.errors.map(({ message }) => message));
    onPass?.(report);
  }

  pass();
  return watcher;
}
