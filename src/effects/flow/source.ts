// What the analyses in this folder need to know of a file.
import type * as t from '@babel/types';
import type { SourceFile } from '../../support/errors.js';
import type { ScopeAnalysis } from '../../syntax/analysis.js';
import type { Mutations } from '../../syntax/mutation.js';
import type { FunctionLiteral } from '../../syntax/tree.js';

export interface FlowSource {
  readonly file: SourceFile;
  readonly analysis: ScopeAnalysis;
  readonly mutations: Mutations;
  /** What a call does with its arguments, if it calls a macro. */
  macroUse(call: t.Node): MacroUse | undefined;
}

export interface MacroUse {
  readonly args: readonly t.Node[];
  /** What gets the arguments, or their items. Nothing, for a macro that only reads them. */
  readonly targets: readonly t.Node[];
  /** Whether each target gets a whole argument, as with `paste`, and not the items of one. */
  readonly isSingle: boolean;
  readonly template: FunctionLiteral | undefined;
}

/** Where the program can get at a build-time value. */
export interface Exposure {
  /** Nothing, for the content of a JSON file. */
  readonly source?: FlowSource;
  /** The identifiers that stand for the value, or the expression that gives it. */
  readonly nodes: readonly t.Node[];
  /** Set if the file exports it in a way that its source does not show. An empty name is the whole module. */
  readonly exported?: { readonly path: string; readonly name: string };
}
