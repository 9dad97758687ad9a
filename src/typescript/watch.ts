// Keeps the declaration files of a project current.
import path from 'node:path';
import type { Limits } from '../options.js';
import { configIn } from './config.js';
import type { Scope } from './discover.js';
import { FolderWatcher } from './folder-watcher.js';
import { type Report, TypesSync } from './sync.js';

export interface Watcher {
  close(): Promise<void>;
}

export interface WatchOptions {
  readonly root: string;
  readonly limits: Limits;
  /** Called once for each new error. Watching goes on. */
  onError(error: Error): void;
}

/** Watches the project at `root`, or all its sources if it has no configuration. Resolves after the first pass. */
export async function watchTypes({ root, limits, onError }: WatchOptions): Promise<Watcher> {
  const folder = path.resolve(root);
  return watchScope(() => scopeOf(folder, configIn(folder)), { limits, onError });
}

export function scopeOf(folder: string, config: string | undefined): Scope {
  return config ? { projects: [config], paths: [] } : { projects: [], paths: [folder] };
}

/** `scope` is asked before each pass, because a configuration file can come and go. */
export function watchScope(
  scope: () => Scope,
  { limits, onError, onPass }: Omit<WatchOptions, 'root'> & { onPass?(report: Report): void },
): Watcher {
  const sync = new TypesSync(limits);
  const watcher = new FolderWatcher(pass, onError);
  let last: Report | undefined;

  function pass(): void {
    const report = sync.write(scope());
    // A pass that an error cut short may not have come to the folder in which that will be mended.
    if (report.errors.length > 0) report.folders.push(...new Set(last?.folders));
    watcher.watch(report.folders);
    const known = new Set(last?.errors.map(({ message }) => message));
    last = report;
    for (const error of report.errors) if (!known.has(error.message)) onError(error);
    onPass?.(report);
  }

  pass();
  return { close: async () => watcher.close() };
}
