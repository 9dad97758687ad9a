// What the hooks of `require` and of `import` do with a file.
import { pathToFileURL } from 'node:url';
import { configuredLimits } from '../../support/configured-limits.js';
import { Inputs } from '../../inputs/inputs.js';
import { dependenciesOf } from '../../inputs/snapshot.js';
import type { Limits } from '../../support/options.js';
import { mayImportMacros } from '../../support/package.js';
import { expandModule, type ModuleFile } from '../shared/expand-module.js';
import { withInlineMap } from '../shared/source-maps.js';
import type { Report } from './report.js';

/** Ends each expanded file, so that a second hook of ours knows to leave it alone. */
export const TRAILER = '// Expanded by idents.macro/register.\n';

let limits: Limits | undefined;

/** The expanded code with its map, or nothing if the file has no macros. */
export function expandForNode(file: ModuleFile, report: (report: Report) => void): string | undefined {
  if (!mayImportMacros(file.text)) return undefined;
  // A flag of Node takes no options, so they come from where the command finds them.
  limits ??= configuredLimits(process.cwd());
  const inputs = new Inputs();
  let warnings: string[] = [];
  try {
    const output = expandModule(file, { limits, inputs });
    if (!output) return undefined;
    warnings = output.warnings.map(({ message }) => message);
    return withInlineMap(output, file, pathToFileURL(file.path).href, inputs) + TRAILER;
  } finally {
    const { files, missing, folders } = dependenciesOf(inputs.snapshot());
    report({ warnings, paths: [...files, ...missing, ...folders] });
  }
}
