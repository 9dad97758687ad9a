// The kinds of macro. Each macro is one file in `macros/`, and one line in the table there.
import type * as t from '@babel/types';
import type { Template } from '../template/template.js';
import type { Site } from './site.js';

/** The arguments of a template for each of its expansions. A grid can say its size without being built. */
export interface Items {
  readonly length: number;
  at(index: number): unknown[];
}

interface Signature {
  /** How to call it, for errors. */
  readonly usage: string;
  /** The fewest and the most arguments, not counting a template. */
  readonly arguments: readonly [number, number];
}

/** Expands a template. Where the call stands decides what becomes of the results. */
export interface TemplateMacro extends Signature {
  readonly kind: 'template';
  /** Whether its value is one result, as opposed to the list of them. */
  readonly isSingle?: boolean;
  /** How many of the template's arguments are the item. By default, all. */
  readonly arity?: number;
  items(site: Site): Items;
  /** The statement for one item, if the template may be left out. */
  byDefault?(args: readonly unknown[], site: Site): t.Statement;
}

/** Gives a value, and can also be called by build-time code. */
export interface HelperMacro extends Signature {
  readonly kind: 'helper';
  /** `once` says that the call is outside any build-time function. */
  evaluate(args: unknown[], site: Site, once: boolean): unknown;
}

/** Gives a reference to a computed name. */
export interface ReferenceMacro extends Signature {
  readonly kind: 'reference';
  name(args: unknown[], site: Site): string;
}

/** A statement that acts on the next declaration. Text that it returns goes into that declaration's JSDoc. */
export interface DirectiveMacro extends Signature {
  readonly kind: 'directive';
  apply(args: unknown[], site: Site, next: t.Node): string | undefined;
}

export interface ClassMacro extends Signature {
  readonly kind: 'class';
  declare(args: unknown[], site: Site): t.ClassDeclaration;
}

/** Makes a macro of a template. */
export interface DefinitionMacro extends Signature {
  readonly kind: 'definition';
}

export type Macro =
  TemplateMacro | HelperMacro | ReferenceMacro | DirectiveMacro | ClassMacro | DefinitionMacro;

/** A call of a macro in the source. */
export interface Call<M extends Macro = Macro> {
  readonly node: t.CallExpression | t.TaggedTemplateExpression;
  /** As the user knows it. */
  readonly name: string;
  readonly macro: M;
  /** Without the template. */
  readonly args: readonly t.Node[];
  readonly template: Template | undefined;
  /** Set for `.export`, to the kind of module that the macro was imported by. */
  readonly exports: 'esm' | 'commonjs' | undefined;
}

export function isCallOf<K extends Macro['kind']>(
  call: Call | undefined,
  kind: K,
): call is Call<Extract<Macro, { kind: K }>> {
  return call?.macro.kind === kind;
}
