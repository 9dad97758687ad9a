import type * as t from '@babel/types';
import type { Evaluator } from '../evaluate/evaluator.js';
import type { Frame, SourceCode, Unit } from '../evaluate/frame.js';
import type { CommentOwners } from '../../syntax/comments.js';
import type { Dialect, Quote } from '../../syntax/nodes.js';
import type { Warnings } from '../../support/warnings.js';
import type { ConstantExpressions } from './constant-expressions.js';
import type { Marks } from './marks.js';
import type { Templates } from './template.js';

/** Makes a fresh copy of a prepared node, for one frame. */
export type Build<T = t.Node> = (frame: Frame) => T;
/** The same for a node in a list, which may become none or several. `isTopLevel` says that `out` is a module's body. */
export type Emit = (frame: Frame, out: t.Node[], isTopLevel?: boolean) => void;
/** Puts copies of a node's comments before `first` and after `last`. */
export type AddComments = (frame: Frame, first: t.Node, last: t.Node) => void;

/** Turns source nodes into functions that copy them. Each node is prepared once. */
export interface Preparer {
  one(node: t.Node): Build;
  many(node: t.Node): Emit;
  /** Builds the node without the comments around it. */
  bare(node: t.Node): Build;
  /** Builds a node of the same type, with each child built in turn. */
  copy<T extends t.Node>(node: T): Build<T>;
  withComments(node: t.Node, build: Build, before?: t.Comment[]): Build;
  /** The node's comments stand once, around all that it becomes. */
  withCommentsAround(node: t.Node, emit: Emit): Emit;
  /** Nothing, if the node has no comments. */
  prepareComments(node: t.Node, before?: t.Comment[]): AddComments | undefined;
}

/** A copy of an object that the program may know by its identity. `expand/identity.ts` decides whether it stays. */
export interface WrittenLiteral {
  readonly node: t.Node;
  readonly value: unknown;
  /** The parameter or the folded expression that it stands for. */
  readonly at: t.Node;
  readonly frame: Frame;
  /** The literal that it is a part of. */
  readonly outer: WrittenLiteral | undefined;
}

/** What instantiating a template needs from the file around it. */
export interface TemplateContext extends Unit {
  readonly evaluator: Evaluator;
  readonly templates: Templates;
  readonly preparer: Preparer;
  readonly comments: CommentOwners;
  readonly dialect: Dialect;

  /** The file's own style, for new strings. */
  readonly quote: Quote;
  readonly marks: Marks;
  readonly warnings: Warnings;
  /** Each `this` or the like in passed code that has been written out. */
  readonly passedThis: Map<t.Node, SourceCode>;
  /** If wanted: the frame in which each node was built. */
  readonly origins: Map<t.Node, Frame> | undefined;
  /** Each copy of passed code that reads something which may change. */
  readonly passedReads: Map<t.Node, SourceCode>;
  /** Each literal that stands for an object which a constant holds too. */
  readonly literals: WrittenLiteral[];
  /** The names that each pasted reference has given. */
  readonly pastedReferences: Map<t.Node, Set<string>>;
  /** From an `if` whose test was needed, to why the build could not decide it. */
  readonly undecided: Map<t.Node, () => string>;
  readonly constants: ConstantExpressions;
  /** For each field that a pattern takes from items: the keys of the last item, or `null` once one has had the field. */
  readonly absentFields: Map<t.ObjectProperty, readonly string[] | null>;
  /** Whether the name of a type is that of our `OptionalIf`. */
  isOptionalIf(name: t.Node): boolean;
}
