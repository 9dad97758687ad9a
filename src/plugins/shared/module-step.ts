// The step of `idents sync` in a host that builds: once as early as possible, and again at the start of each build.
import path from 'node:path';
import type { InputSnapshot } from '../../inputs/snapshot.js';
import { printSyncWarnings, projectsOf, syncPass, type SyncReport } from '../../project/modules/index.js';
import type { TemplateFile } from '../../project/modules/search.js';
import type { Limits } from '../../support/options.js';

export class ModuleStep {
  private folders: readonly string[] = [];
  private last: SyncReport | undefined;
  private hasRun = false;

  constructor(private readonly limits: Limits) {}

  get roots(): readonly string[] {
    return this.folders;
  }

  /** As of the last pass. */
  get templates(): TemplateFile[] {
    return [...(this.last?.templates.keys() ?? [])];
  }

  get errors(): readonly Error[] {
    return this.last?.errors ?? [];
  }

  /** What the host is to watch. */
  snapshot(): InputSnapshot {
    return this.last?.snapshot() ?? [];
  }

  /**
   * Says which files or folders the build starts from. If they are in other packages than we thought, their modules
   * are written now, since the host may be about to look for files. Errors wait for the build.
   */
  aim(paths: readonly string[]): this {
    const roots = projectsOf(paths);
    if (roots.length === 0 || roots.join() === this.folders.join()) return this;
    this.folders = roots;
    this.last = syncPass(roots, this.limits);
    return this;
  }

  /** Takes on a pass that a watcher has made. */
  adopt(report: SyncReport): void {
    this.last = report;
  }

  /** At the start of a build. Prints the warnings, and gives the errors. */
  run(): readonly Error[] {
    // A project that has just turned out to have no template is not searched again for its first build.
    if (this.hasRun || this.templates.length > 0) this.last = syncPass(this.folders, this.limits);
    this.hasRun = true;
    return this.report();
  }

  /** For a host that has just called `aim`, and so needs no other pass. */
  report(): readonly Error[] {
    if (this.last) printSyncWarnings(this.last);
    return this.errors;
  }

  isTemplate(file: string): boolean {
    const resolved = path.resolve(file);
    return this.templates.some((template) => template.path === resolved);
  }
}
