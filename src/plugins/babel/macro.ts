// Under babel-plugin-macros, the plugins that come earlier in the pass have already had a look at the program.
import type { BabelFile } from '@babel/core';
import type { Limits } from '../../options.js';
import { removeCounters } from './coverage.js';
import { type Babel, expandBabelFile, withBabelMessage } from './expand.js';
import { noteHooksAgain, refuseCompiledTemplates } from './react.js';

export function expandAsMacro(babel: Babel, file: BabelFile, limits: Limits, specifier: string): void {
  withBabelMessage(file, () => refuseCompiledTemplates(file, limits, specifier));
  const addCounters = removeCounters(file);
  expandBabelFile(babel, file, limits, specifier);
  noteHooksAgain(file);
  addCounters?.();
}
