// A bundler reports an import that it cannot resolve at its line in the expanded text, which nobody has seen.
// So a generated path that leads nowhere gets a warning at the line that was written.
import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Expansion } from '../engine/expand/expand-calls.js';
import { Inputs } from '../inputs/inputs.js';
import { isRelative, resolveModule } from '../inputs/resolve.js';

/** It is no error, since a plugin or an extension that we do not know may yet resolve the path. */
export function warnOfMissingImports({ program, analysis, file, warnings }: Expansion, inputs: Inputs): void {
  const importer = path.resolve(file.path ?? '');
  // The files that exist are the bundler's to watch. A missing one is ours, so that the warning goes when it comes.
  const unrecorded = new Inputs();
  for (const statement of program.body) {
    const source = 'source' in statement ? statement.source : undefined;
    if (!source || analysis.has(source) || !isRelative(source.value)) continue;
    const specifier = source.value.replace(/\?.*/, '');
    if (existsSync(path.resolve(importer, '..', specifier))) continue;
    const resolves = (by: Inputs): boolean => resolveModule(specifier, importer, 'import', by) !== undefined;
    if (resolves(unrecorded) || resolves(inputs)) continue;
    warnings.add(
      source,
      `This gives the path '${source.value}', where there is no file. Add the file, or take its item off the list.`,
    );
  }
}
