import type * as t from '@babel/types';
import type { SourceCode } from '../evaluate/code.js';
import type { Evaluator } from '../evaluate/evaluator.js';
import type { Frame, Unit } from '../evaluate/frame.js';
import type { CommentOwners } from '../syntax/comments.js';
import type { Quote } from '../syntax/nodes.js';
import type { Marks } from './marks.js';
import type { Preparer } from './prepare.js';
import type { Templates } from './template.js';

/** Makes a fresh copy of a prepared node, for one frame. */
export type Build<T = t.Node> = (frame: Frame) => T;
/** The same for a node in a list, which may become none or several. */
export type Emit = (frame: Frame, out: t.Node[]) => void;

/** How the language and the Babel in use want their nodes. */
export interface Dialect {
  readonly isTypeScript: boolean;
  readonly isBabel8: boolean;
  /** Whether a type checker reads the output, so that JavaScript of our own making needs JSDoc types. */
  readonly isChecked?: boolean | undefined;
}

/** What instantiating a template needs from the file around it. */
export interface Context extends Unit {
  readonly evaluator: Evaluator;
  readonly templates: Templates;
  readonly preparer: Preparer;
  readonly comments: CommentOwners;
  readonly dialect: Dialect;
  readonly isCommonJs: boolean;
  /** The file's own style, for new strings. */
  readonly quote: Quote;
  readonly marks: Marks;
  /** Each `this` or the like in passed code that has been written out. */
  readonly passedThis: Map<t.Node, SourceCode>;
  /** If wanted: the frame in which each node was built. */
  readonly origins: Map<t.Node, Frame> | undefined;
  readonly gensyms: ReadonlySet<string>;
  /** The node's builder, if a macro call decides what it becomes. */
  prepareMacro(node: t.Node): Build | undefined;
  /** The same for a node in a list. `plain` prepares the node as if no macro had a say. */
  prepareMacroInList(node: t.Node, plain: () => Emit): Emit | undefined;
}
