// The files that the paths of `expand --out-dir` and `eject` stand for.
import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { filesAt } from '../project/folders.js';
import { printSyncWarnings, projectsOf, syncPass, type SyncReport } from '../project/modules/index.js';
import { isWithin, realPathOf } from '../support/files.js';
import type { Limits } from '../support/options.js';

export interface ChosenFiles {
  readonly files: readonly string[];
  /** By the real path of each module template among them, its modules, which are among them too. */
  readonly templates: ReadonlyMap<string, readonly string[]>;
  readonly report: SyncReport;
}

/** Writes the modules of templates first. With `isCheck` it does not, so some may be missing or out of date. */
export function chooseFiles(
  paths: readonly string[],
  limits: Limits,
  { followsLinks = false, isCheck = false } = {},
): ChosenFiles {
  const reals = paths.filter((each) => existsSync(each)).map(realPathOf);
  const projects = projectsOf(reals);
  const folders = reals.map((each) => (statSync(each).isFile() ? path.dirname(each) : each));
  const report = syncPass(projects.length > 0 ? projects : folders, limits, { isCheck });
  printSyncWarnings(report);
  const isChosen = (template: string): boolean => reals.some((each) => isWithin(template, each));
  for (const [template, error] of report.failures) if (isChosen(template)) throw error;

  const templates = new Map<string, string[]>();
  for (const [{ path: file, home }, names] of report.templates)
    if (isChosen(file))
      templates.set(
        file,
        names.map((name) => path.join(home, name)),
      );
  // The modules of a template that is named by itself lie beside it.
  const modules = paths.flatMap((each) => templates.get(realPathOf(each)) ?? []);
  return {
    files: [...new Set([...paths.flatMap((each) => filesAt(each, followsLinks)), ...modules])],
    templates,
    report,
  };
}
