// The two kinds of file that TypeScript is not to read as they are.
import { mayImportMacros } from '../support/package.js';
import { isSource } from '../project/sources.js';
import { sourceOf, SUFFIX } from '../typescript/sidecar.js';
import { View } from './view.js';

export function mayHaveMacros(file: string, text: string): boolean {
  return isSource(file) && mayImportMacros(text);
}

/** With the expansions in place, a file of `idents types` would declare each name a second time. */
export function viewOfSidecar(file: string, text: string): View | undefined {
  return file.endsWith(SUFFIX) && sourceOf(file, text) ? new View(text, 'export {};\n', []) : undefined;
}
