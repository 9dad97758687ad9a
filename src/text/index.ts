// The engine for tools that work on text: the bundler plugins, the command line and the ESLint rule.
import type * as t from '@babel/types';
import type { Source } from '../engine/analyze/facts.js';
import { type Expanded, expandProgram } from '../engine/index.js';
import type { MacroWarning, SourceFile } from '../support/errors.js';
import { Inputs } from '../inputs/inputs.js';
import type { Limits } from '../support/options.js';
import { mayImportMacros, PACKAGE } from '../support/package.js';
import { isTypeScript, parseFile } from '../syntax/parse.js';
import { editsOf } from './edits.js';
import { warnOfMissingImports } from './missing-imports.js';
import { Output } from './output.js';

export interface TextOptions {
  readonly limits: Limits;
  /** Collects the other files and the variables that were read, also if the expansion fails. */
  readonly inputs?: Inputs;
  /** Whether `Output.locate` is to name the item. */
  readonly tracksItems?: boolean;
  /** Whether TypeScript is to check the output. */
  readonly isChecked?: boolean;
  /** Whether the output is to be run or bundled, so that the files which it imports have to exist. */
  readonly checksImports?: boolean;
  /** A file name whose extension gives the language, if that of the file does not. */
  readonly language?: string;
  readonly component?: Source['component'];
}

export interface ExpandedText extends Expanded {
  /** The expanded tree. */
  readonly program: t.Program;
  readonly output: Output;
  readonly warnings: readonly MacroWarning[];
}

/** Expands a file's macros, and changes no other byte. Gives nothing for a file that does not import them. */
export function expandText(file: SourceFile, options: TextOptions): ExpandedText | undefined {
  if (!mayImportMacros(file.text)) return undefined;
  const { limits, inputs = new Inputs(), tracksItems, isChecked, language = file.path } = options;
  const program = parseFile(file, language);
  const dialect = { isTypeScript: isTypeScript(language), isBabel8: false, isChecked };
  const expanded = expandProgram(
    { file, program, dialect, packages: [PACKAGE], component: options.component },
    { limits, inputs, tracksItems },
  );
  if (options.checksImports) warnOfMissingImports(expanded.expansion, inputs);
  const warnings = expanded.expansion.warnings.all();
  const edits = editsOf(expanded);
  return edits.length > 0
    ? { ...expanded, program, warnings, output: new Output(file, edits, warnings) }
    : undefined;
}
