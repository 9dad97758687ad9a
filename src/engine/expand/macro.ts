// The kinds of macro. Each macro is one file in `macros/`, and one line in the table there.
import type * as t from '@babel/types';
import type { Call, Signature } from '../analyze/facts.js';
import type { Fix, MacroError, SourceFile } from '../../support/errors.js';
import type { Variable } from '../evaluate/frame.js';
import type { Inputs } from '../../inputs/inputs.js';
import type { Limits } from '../../support/options.js';
import type { Dialect, Quote } from '../../syntax/nodes.js';

/** The arguments of a template for each of its expansions. A grid can say its size without being built. */
export interface Items {
  readonly length: number;
  at(index: number): unknown[];
}

/** One call in one frame: all that a macro can ask of the engine. */
export interface MacroContext {
  readonly call: Call;
  readonly limits: Limits;
  readonly dialect: Dialect;
  readonly quote: Quote;
  readonly inputs: Inputs;
  /** The file that holds the call. */
  readonly file: SourceFile;
  /** The file from which a path that `node` gave starts: `file`, or one that passed its start to a macro. */
  originOf(path: string, node: t.Node): SourceFile;

  /** An argument, or the value of one of its options if that is written in place. */
  node(index: number, option?: string): t.Node;
  /** One argument, which has to be known. */
  value(index: number): unknown;
  /** All the arguments, each of which has to be known. */
  values(): unknown[];
  /** All the arguments, of which any may be code. */
  passed(): unknown[];
  /** The items of a list, of which any may be code. */
  list(node: t.Node): unknown[];
  /** The items of a value that `node` gave. */
  items(list: unknown, node: t.Node, needs: string): unknown[];
  /** Checks an object of options against the `typeof` of each. `any` leaves the check to the caller. */
  options<T>(value: unknown, index: number, types: Record<keyof T & string, string>): Partial<T>;

  error(at: t.Node, reason: string, fix?: Fix): MacroError;
  warn(at: t.Node, reason: string): void;
  /** Warns at the place in the file being built that has led to this call, which may be in any file. */
  warnUser(reason: string): void;
  /** The error for an argument or an option of the wrong kind. */
  mismatch(at: t.Node, value: unknown, expected: string): MacroError;

  /** A value as a part of a name. */
  text(value: unknown, at: t.Node): string;
  /** Converts the case of a text, with any error at `at`. */
  recase(text: string, to: unknown, at: t.Node, options?: unknown): string;
  checkName(name: string, at?: t.Node): string;
  /** An identifier, or a key in quotes, that counts as pasted. */
  pasted(name: string, at?: t.Node): t.Identifier | t.StringLiteral;
  /** A name that the file uses nowhere else. With `once`, this call gives the same one again in this frame. */
  uniqueName(hint: string, once: boolean): string;
  /** The variable that a plain name of the source declares or refers to. */
  variable(name: t.Node): Variable | undefined;
  /** A copy of source code, with its placeholders pasted. */
  instantiate(node: t.Node): t.Node;

  /** The members of a union of literal types, in the order written. */
  membersOf(type: t.Node): unknown[];

  /** Throws the refusal of a value that only the running program knows. */
  readonly known: (value: unknown) => void;
  /** A copy of data that build-time code may be given, and that is written out as a literal. */
  literal(data: unknown): unknown;
  /** An array that build-time code may be given. */
  array<T>(items: Iterable<T>): T[];
  /** A plain object that build-time code may be given. Each lazy field is computed when it is first read. */
  record(fields: Record<string, unknown>, lazyFields: Record<string, () => string>): object;
  env(name: string): string | undefined;
}

/** Expands a template. Where the call stands decides what becomes of the results. */
export interface TemplateMacro extends Signature {
  readonly kind: 'template';

  /** How many of the template's arguments are the item. By default, all. */
  readonly arity?: number;
  items(context: MacroContext): Items;
  /** The statement for one item, if the template may be left out. */
  byDefault?(args: readonly unknown[], context: MacroContext): t.Statement;
}

/** Gives a value, and can also be called by build-time code. */
export interface HelperMacro extends Signature {
  readonly kind: 'helper';
  /** `once` says that the call is outside any build-time function. */
  evaluate(args: unknown[], context: MacroContext, once: boolean): unknown;
}

/** Gives a reference to a computed name. */
export interface ReferenceMacro extends Signature {
  readonly kind: 'reference';
  name(args: unknown[], context: MacroContext): string;
}

/** A statement that acts on the next declaration. Text that it returns goes into that declaration's JSDoc. */
export interface DirectiveMacro extends Signature {
  readonly kind: 'directive';
  /** Whether it changes the declaration's name. */
  readonly renames?: boolean;
  apply(args: unknown[], context: MacroContext, next: t.Node): string | undefined;
}

export interface ClassMacro extends Signature {
  readonly kind: 'class';
  declare(args: unknown[], context: MacroContext): t.ClassDeclaration;
}

/** Joins the values of another call into one expression. */
export interface JoinMacro extends Signature {
  readonly kind: 'join';
  /** The index of that call among the arguments. */
  readonly list: number;
  join(values: t.Node[], context: MacroContext): t.Node;
}

/** Makes a macro of a template. */
export interface DefinitionMacro extends Signature {
  readonly kind: 'definition';
}

export type Macro =
  TemplateMacro | HelperMacro | ReferenceMacro | DirectiveMacro | ClassMacro | JoinMacro | DefinitionMacro;

export type MacroCall<M extends Macro = Macro> = Call<M>;
