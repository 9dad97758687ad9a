// Writes the modules of templates before the compiler looks for files, and keeps them current while it watches.
import { existsSync } from 'node:fs';
import {
  ModuleWatcher,
  printSyncWarnings,
  projectsOf,
  syncPass,
  type SyncReport,
} from '../../project/modules/index.js';
import type { Limits } from '../../support/options.js';
import type { Overlay } from './overlay.js';

export function syncModules(args: readonly string[], limits: Limits, overlay: Overlay): void {
  const roots = projectsOf(['.', ...args.filter((arg) => existsSync(arg))]);
  const onPass = (report: SyncReport): void => {
    printSyncWarnings(report);
    overlay.templates = [...report.templates.keys()].map(({ name }) => name);
  };
  if (args.some((arg) => /^--?w(atch)?$/i.test(arg)))
    return void new ModuleWatcher(roots, limits, { onPass });
  const report = syncPass(roots, limits);
  onPass(report);
  if (report.errors[0]) throw report.errors[0];
}
