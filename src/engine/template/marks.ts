import type * as t from '@babel/types';
import type { MacroError, SourceFile } from '../../support/errors.js';
import type { Frame, Variable } from '../evaluate/frame.js';

/** Where a generated name or key came from. Hygiene goes by this, and not by the spelling. */
export interface Mark {
  readonly frame: Frame;
  /** What a plain name meant where it was written. Nothing, for a global. */
  readonly variable?: Variable | undefined;
  /** For a pasted name: the identifier or call that it was made from. */
  readonly pasted?: t.Node;
  readonly isGensym?: boolean;
  isExported?: boolean;
  /** Set on a generated declaration whose value the build has used. */
  isEvaluated?: boolean;
  /** Set on a declaration that is not where its author meant it to be, unless something uses it: the error. */
  ifUnused?: string;
  /** Set on a declaration that `.export` could not reach, as it is in a branch. */
  isStranded?: boolean;
  /** Set on a bare `#name;` that may be there only for the parser. */
  isOptional?: boolean;
  /** Set on the copy of a helper call that the build could not evaluate: the call in the source. */
  readonly helper?: t.Node;
  /** Set on the callee of that copy: the error to throw, unless the copy is removed. */
  failure?: () => MacroError;
}

export function requireUse(mark: Mark | undefined, otherwise: string): void {
  if (mark?.pasted) mark.ifUnused = otherwise;
}

export const MARK: unique symbol = Symbol('idents.macro');

type Marked = t.Node & { [MARK]?: Mark };

/** A map from generated nodes to their marks. It keeps each on its node, which takes far less memory than a `Map`. */
export class Marks {
  /** The names that `gensym` has given out. */
  readonly gensyms = new Set<string>();

  constructor(private readonly file: SourceFile) {}

  get(node: t.Node | undefined): Mark | undefined {
    const mark = (node as Marked | undefined)?.[MARK];
    // A tree can come through the engine twice, and is then plain source the second time.
    return mark?.frame.unit.file === this.file ? mark : undefined;
  }

  mentionsGensym(text: string): boolean {
    const { gensyms } = this;
    return gensyms.has(text) || (text.includes('$') && [...gensyms].some((name) => text.includes(name)));
  }

  /** The name of an identifier once `rename` has had its way. */
  finalName(id: t.Identifier): string {
    return this.get(id)?.variable?.renamed ?? id.name;
  }

  has(node: t.Node): boolean {
    return this.get(node) !== undefined;
  }

  set(node: t.Node, mark: Mark): void {
    (node as Marked)[MARK] = mark;
  }
}
