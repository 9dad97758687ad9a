// Keeps the modules of a project's module templates on the disk, for the command and for every entry.
import path from 'node:path';
import { Inputs } from '../../inputs/inputs.js';
import { InputWatcher } from '../../inputs/watcher.js';
import { UserError } from '../../support/files.js';
import type { Limits } from '../../support/options.js';
import { PACKAGE } from '../../support/package.js';
import { projectsOf, rootsOf } from './search.js';
import { type SyncOptions, syncPass, type SyncReport } from './sync.js';

export { isOurIgnoreFile } from './ignore-file.js';
export { projectsOf, rootsOf, syncPass, type SyncReport };

/** One process may sync a project many times, as a bundler does for each of its builds. */
const printed = new Set<string>();

export function printSyncWarnings({ warnings }: SyncReport): void {
  for (const warning of warnings) if (!printed.has(warning)) process.stderr.write(`${warning}\n`);
  for (const warning of warnings) printed.add(warning);
}

/** Writes the modules of the project that holds a folder. Prints the warnings, and throws the first error. */
export function syncModules(folder: string, limits: Limits): { templates: string[]; modules: string[] } {
  const report = syncPass(rootsOf(folder), limits);
  printSyncWarnings(report);
  if (report.errors[0]) throw report.errors[0];
  return {
    templates: [...report.templates.keys()].map((template) => template.path),
    modules: [...report.templates].flatMap(([{ home }, names]) => names.map((name) => path.join(home, name))),
  };
}

function printError({ message }: Error): void {
  process.stderr.write(`Error from ${PACKAGE}: ${message}\n\n`);
}

interface ModuleWatchOptions extends Pick<SyncOptions, 'onProgress' | 'around' | 'defers'> {
  /** Called once for each new error, which by default is printed. Watching goes on. */
  onError?(error: Error): void;
  onPass?(report: SyncReport): void;
  /** Whether watching keeps Node running. A plugin leaves that to its host. */
  readonly isPersistent?: boolean;
}

/** For a host that runs on, and has no builds of its own. The first pass is over when this has been made. */
export class ModuleWatcher {
  private readonly watcher: InputWatcher;
  private known = new Set<string>();
  private hasTemplates = false;

  constructor(
    private readonly roots: readonly string[],
    private readonly limits: Limits,
    private readonly options: ModuleWatchOptions = {},
  ) {
    this.watcher = new InputWatcher({
      onStale: () => this.pass(),
      onError: (message) => (options.onError ?? printError)(new UserError(message)),
      isPersistent: options.isPersistent ?? false,
    });
    this.pass();
  }

  /** For a host that has seen a change by its own means, and is about to act on it. */
  catchUp(): void {
    if (this.hasTemplates) this.pass();
  }

  /** For a host that has seen a file change by its own means. It may see thousands at once, so the check waits a moment. */
  notifySoon(file: string): void {
    if (this.hasTemplates) this.watcher.notifySoon(file);
  }

  close(): void {
    this.hasTemplates = false;
    this.watcher.close();
  }

  private pass(isRepeat = false): void {
    const { onError = printError, onPass = printSyncWarnings, onProgress, around, defers } = this.options;
    const inputs = new Inputs();
    const report = syncPass(this.roots, this.limits, { inputs, onProgress, around, defers });
    this.hasTemplates = report.templates.size > 0;
    this.watcher.add('modules', [...inputs.snapshot(), ...report.snapshot()]);
    for (const error of report.errors) if (!this.known.has(error.message)) onError(error);
    this.known = new Set(report.errors.map(({ message }) => message));
    onPass(report);
    // A module may have been deleted between being written and being watched.
    if (report.written.size > 0 && !isRepeat) this.pass(true);
  }
}
