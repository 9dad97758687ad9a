// Under babel-plugin-macros, the plugins that come earlier in the pass have already had a look at the program.
import path from 'node:path';
import type { BabelFile } from '@babel/core';
import { configuredOptions } from '../../support/configured-limits.js';
import { memoize } from '../../support/maps.js';
import { resolveLimits } from '../../support/options.js';
import { removeCounters } from './coverage.js';
import { type Babel, expandBabelFile, withBabelMessage } from './expand.js';
import { noteHooksAgain, refuseCompiledTemplates } from './react.js';

/** Given a `configName`, babel-plugin-macros would do this, but load a parser of YAML even if there is no file. */
const optionsIn = memoize(configuredOptions);

/** `options` are those in Babel's configuration. The file of babel-plugin-macros comes before them. */
export function expandAsMacro(
  babel: Babel,
  file: BabelFile,
  options: object | undefined,
  specifier: string,
): void {
  const limits = resolveLimits({
    ...options,
    ...optionsIn(path.dirname(path.resolve(file.opts.filename ?? 'unnamed'))),
  });
  withBabelMessage(file, () => refuseCompiledTemplates(file, limits, specifier));
  const addCounters = removeCounters(file);
  expandBabelFile(babel, file, limits, specifier);
  noteHooksAgain(file);
  addCounters?.();
}
