// The engine for tools that work on text: the bundler plugins, the command line and the ESLint rule.
import type * as t from '@babel/types';
import type { Source } from '../engine/analyze/facts.js';
import { expandProgram, expandTemplate, standsForModules, type Expanded } from '../engine/index.js';
import type { Located, MacroWarning, SourceFile } from '../support/errors.js';
import { Inputs } from '../inputs/inputs.js';
import type { Limits } from '../support/options.js';
import { mayBeModuleTemplate, mayImportMacros, PACKAGE } from '../support/package.js';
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
  const { inputs = new Inputs() } = options;
  const source = sourceOf(file, options);
  const expanded = expandProgram(source, {
    ...options,
    inputs,
    tracksItems: options.tracksItems ?? options.isChecked,
  });
  if (options.checksImports) warnOfMissingImports(expanded.expansion, inputs);
  const warnings = expanded.expansion.warnings.all();
  const edits = editsOf(expanded, { withItems: options.tracksItems });
  return edits.length > 0
    ? { ...expanded, program: source.program, warnings, output: new Output(file, edits, warnings) }
    : undefined;
}

export interface ExpandedModule {
  /** The path of the template, with the item pasted into it. It has not been checked. */
  readonly path: string;
  /** As in "item 'home' of each() on line 3". */
  describeItem(): string;
  readonly at: Located;
  readonly output: Output;
}

/** The modules that a module template stands for, in the order of its list. Gives nothing for any other file. */
export function expandModules(
  file: SourceFile,
  options: TextOptions,
): { readonly modules: ExpandedModule[]; readonly warnings: readonly MacroWarning[] } | undefined {
  if (!mayBeModuleTemplate(file.path ?? '') || !mayImportMacros(file.text)) return undefined;
  const { inputs = new Inputs() } = options;
  return expandTemplate(sourceOf(file, options), { ...options, inputs }, (expanded, { path, frame, at }) => ({
    path,
    describeItem: () => frame.describe(),
    at,
    output: new Output(file, editsOf(expanded)),
  }));
}

/** Throws if the source is malformed, but evaluates nothing. */
export function isModuleTemplate(file: SourceFile): boolean {
  return (
    mayBeModuleTemplate(file.path ?? '') && mayImportMacros(file.text) && standsForModules(sourceOf(file, {}))
  );
}

function sourceOf(
  file: SourceFile,
  { isChecked, component, language = file.path }: Partial<TextOptions>,
): Source {
  const dialect = {
    isTypeScript: isTypeScript(language),
    isBabel8: false,
    isChecked,
    lacksJsx: /\.[cm]?ts$/.test(language ?? ''),
  };
  return { file, program: parseFile(file, language), dialect, packages: [PACKAGE], component };
}
