// What the hooks of `require` and of `import` do with a file.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Inputs } from '../../inputs/inputs.js';
import { dependenciesOf } from '../../inputs/snapshot.js';
import { type Limits, resolveLimits } from '../../options.js';
import { mayImportMacros } from '../../package.js';
import { expandModule, type ModuleFile, SCRIPT } from '../shared/expand-module.js';
import { withInlineMap } from '../shared/source-maps.js';
import type { Report } from './report.js';

/** The engine is loaded through the hooks too, and its own files name the package. */
const OWN_FILES = path.resolve(__dirname, '../../..') + path.sep;

/** Ends each expanded file. */
export const MARK = '// Expanded by idents.macro/register.\n';

let limits: Limits | undefined;

export function mayExpand(file: string): boolean {
  return SCRIPT.test(file) && !file.startsWith(OWN_FILES);
}

/** The expanded code with its map, or nothing if the file has no macros. */
export function expandForNode(file: ModuleFile, report: (report: Report) => void): string | undefined {
  if (!mayImportMacros(file.text)) return undefined;
  limits ??= configuredLimits();
  const inputs = new Inputs();
  let warnings: string[] = [];
  try {
    const output = expandModule(file, { limits, inputs });
    if (!output) return undefined;
    warnings = output.warnings.map(({ message }) => message);
    return withInlineMap(output, file, pathToFileURL(file.path).href, inputs) + MARK;
  } finally {
    const { files, missing, folders } = dependenciesOf(inputs.snapshot());
    report({ warnings, paths: [...files, ...missing, ...folders] });
  }
}

/** A flag of Node takes no options, so they come from where babel-plugin-macros and the command find them. */
function configuredLimits(): Limits {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on demand, and `require` cannot wait
  const { cosmiconfigSync } = require('cosmiconfig') as typeof import('cosmiconfig');
  const found = cosmiconfigSync('babel-plugin-macros', { packageProp: 'babelMacros' }).search();
  return resolveLimits((found?.config as { idents?: object } | undefined)?.idents);
}
