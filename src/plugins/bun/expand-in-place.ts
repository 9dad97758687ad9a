// Bun reads no source map from a plugin. So the code is laid out on the lines that it came from: what was
// written by hand keeps its line, and the copies of a template share the lines of the template.
import { generate } from '@babel/generator';
import type { MacroWarning, SourceFile } from '../../support/errors.js';
import { expandText, type TextOptions } from '../../text/index.js';

/** The comments that mean something to Bun. Any other would push the code after it down, once for each copy. */
const ANNOTATION = /^!|@(jsx|license|preserve)|[#@]__[A-Z_]+__/;

export function expandInPlace(
  file: SourceFile,
  options: TextOptions,
): { code: string; warnings: readonly MacroWarning[] } | undefined {
  const expanded = expandText(file, options);
  if (!expanded) return undefined;
  const { code } = generate(expanded.program, {
    retainLines: true,
    shouldPrintComment: (comment) => ANNOTATION.test(comment),
  });
  return { code, warnings: expanded.warnings };
}
