// The text that the compiler gets in the place of a source. Of `idents tsc`, only this loads the engine.
import { MacroError, type MacroWarning, type SourceFile } from '../../support/errors.js';
import { Inputs } from '../../inputs/inputs.js';
import type { WrittenModule } from '../../project/modules/module-file.js';
import { type ExpandedText, expandText, type TextOptions } from '../../text/index.js';
import { moduleMarkerOf } from '../build-code.js';
import { withBuildChecks } from './build-checks.js';
import { blankDigest, FAILURE_MARK } from './outputs.js';

export interface Substitute {
  readonly source: SourceFile;
  readonly text: string;
  /** Absent after an error, and if the text is from an earlier run. */
  readonly output?: ExpandedText['output'];
  /** Set for the module of a template. `source` is then the template. */
  readonly written?: WrittenModule;
  readonly error?: MacroError;
  readonly warnings?: readonly MacroWarning[];
}

/** Gives nothing for a source that has no macros. */
export function substituteFor(source: SourceFile, options: TextOptions): Substitute | undefined {
  try {
    const { inputs = new Inputs() } = options;
    const expanded = expandText(source, { ...options, inputs, isChecked: true });
    if (!expanded) return undefined;
    const output = withBuildChecks(expanded, inputs);
    // An edit may leave the expansion as it is, and still move its lines. An incremental build must then emit new maps.
    const text = `${output.code}${moduleMarkerOf(expanded)}\n${blankDigest(source.text)}`;
    return { source, output, text, warnings: output.warnings };
  } catch (error) {
    if (error instanceof MacroError) return failure(source, error);
    throw error;
  }
}

/**
 * The text has exactly one syntax error, in whose place ours is printed. So the compiler counts it, fails,
 * remembers that it failed, and does not go on to blame every importer.
 */
export function failure(source: SourceFile, error: MacroError): Substitute {
  return { source, error, text: `export const ${FAILURE_MARK} = ;\n${blankDigest(error.message)}` };
}
