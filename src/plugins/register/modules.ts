// Writes the modules of templates before the program starts.
import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { dependenciesOf } from '../../inputs/snapshot.js';
import { printSyncWarnings, projectsOf, syncPass } from '../../project/modules/index.js';
import { configuredLimits } from '../../support/configured-limits.js';
import { show } from './report.js';

export function syncModules(): void {
  const [, script = ''] = process.argv;
  const roots = projectsOf(existsSync(script) ? ['.', path.dirname(realpathSync(script))] : ['.']);
  const report = syncPass(roots, configuredLimits(process.cwd()));
  printSyncWarnings(report);
  if (process.env.WATCH_REPORT_DEPENDENCIES) {
    const { files, missing, folders } = dependenciesOf(report.snapshot());
    // Node would restart for each file that is written in the folder of the modules, or anywhere below it.
    const homes = [...report.templates.keys()].map(({ home }) => home);
    show({ warnings: [], paths: [...files, ...missing, ...folders.filter((each) => !homes.includes(each))] });
  }
  if (report.errors[0]) throw report.errors[0];
}
