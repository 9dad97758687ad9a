// A file as it stands in the expanded project. `expand --out-dir`, `exec` and `eject` all start from this.
import type { Inputs } from '../inputs/inputs.js';
import { expandComponent } from '../plugins/components/index.js';
import { decodeSource, mayHoldCode, readLoosely } from '../project/sources.js';
import { COMPONENT, displayPath, UserError } from '../support/files.js';
import type { Limits } from '../support/options.js';
import { expandText } from '../text/index.js';
import type { Output } from '../text/output.js';
import { moduleMarkerOf } from '../typescript/build-code.js';

export interface ExpandedFile {
  readonly source: string;
  /** The output, which stays a module also where the macros were its only import. */
  readonly code: string;
  readonly output: Output;
}

/** Takes a script or a component, and gives nothing if it has no macros. The texts have no byte-order mark. */
export function expandFile(
  file: string,
  bytes: Buffer,
  limits: Limits,
  inputs?: Inputs,
): ExpandedFile | undefined {
  const source = { path: file, text: decodeSource(file, bytes) };
  if (COMPONENT.test(file)) {
    const output = expandComponent(source, { limits, inputs });
    return output && { source: source.text, code: output.code, output };
  }
  const expanded = expandText(source, { limits, inputs });
  if (!expanded) return undefined;
  if (expanded.expansion.repetitions.module) {
    throw new UserError(
      `${displayPath(file)}: This module template is in a hidden, ignored or linked folder, where no modules are written. Move or delete it.`,
    );
  }
  const { output } = expanded;
  const marker = moduleMarkerOf(expanded) && `${moduleMarkerOf(expanded)}\n`;
  const code = output.code + (source.text.includes('\r\n') ? marker.replaceAll('\n', '\r\n') : marker);
  return { source: source.text, code, output };
}

/** An import of values that starts a line. One in a string or a comment, or of types alone, does not count. */
const IMPORT =
  /^[ \t]*(?:import(?!\s+type\b)[\w$\s{},*]*|(?:const|let|var)\b[^=;]*=\s*require\(\s*|require\(\s*)['"]idents\.macro['"]/m;

const QUOTED_LINES = /\/\/.*|\/\*[^]*?\*\/|`(?:\\[^]|[^\\`])*`/g;

/** Whether a file that is not being expanded has macros. */
export function usesMacros(file: string): boolean {
  return mayHoldCode(file) && IMPORT.test(readLoosely(file).replace(QUOTED_LINES, ''));
}
