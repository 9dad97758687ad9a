// Turbopack has no hook before a build, so the modules of templates are written when Next loads its configuration.
import { ModuleWatcher, rootsOf, syncModules as syncOnce } from '../../project/modules/index.js';
import type { Limits } from '../../support/options.js';

/** Next loads its configuration several times in one process. */
let watcher: ModuleWatcher | undefined;

export function syncModules(limits: Limits): void {
  if (process.argv.slice(2).some(isBuildCommand)) syncOnce('.', limits);
  // A server in production loads the configuration too, where the sources may be gone or read-only.
  else if (process.env.NODE_ENV !== 'production') watcher ??= new ModuleWatcher(rootsOf('.'), limits);
}

function isBuildCommand(argument: string): boolean {
  return /^(experimental-)?(build|analyze|typegen)$/.test(argument);
}
