import type * as t from '@babel/types';
import type { Variable } from '../evaluate/frame.js';
import type { Declaration, Occurrence, Scope } from '../../syntax/scope.js';
import type { Mark } from '../template/marks.js';

/** A binding of the expanded program. */
export interface OutputBinding {
  /** Before any renaming for hygiene's sake. */
  readonly name: string;
  readonly scope: Scope;
  readonly declarations: [Declaration, ...Declaration[]];
  references: readonly Occurrence[];
  space: number;
  /** What its plain declarations were in the source. */
  variables: Variable[] | undefined;
  /** Set if any name that is spelled like it may refer to it, as for a pasted name. */
  open: Mark | undefined;
  /** Whether it has to give up its name. */
  isDisplaced: boolean;
}

/** The bindings of the expanded program, as far as they are known. */
export interface OutputBindings {
  /** The mark of a generated name, or the like for one that the user wrote outside the templates. */
  markOf(node: t.Node): Mark;
  declaredIn(scope: Scope, name: string): OutputBinding | undefined;
}
