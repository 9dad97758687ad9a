// Where a call stands decides what it gives. Each position is one file in `positions/`, and one row in the
// table there.
import type * as t from '@babel/types';
import type { Facts, Repeatable, Repetition } from '../analyze/facts.js';
import type { Frame, Invocation } from '../evaluate/frame.js';
import type { Refusal } from '../evaluate/refusal.js';
import type { Bodies } from '../template/body.js';
import type { Build, Emit, Preparer } from '../template/context.js';
import type { Marks } from '../template/marks.js';
import type { Macro, MacroCall, MacroContext, TemplateMacro } from './macro.js';
import type { Room } from './temporaries.js';

/** Gives nothing if the call does not stand in this position. */
export type CallPosition = (call: MacroCall, facts: Facts<Macro>) => Placement | undefined;

/** A kind of node that a repeating variable repeats. By default, the copies take its place in its list. */
export interface RepeatPosition extends Repeatable {
  /** `repeat` makes the copies, from what emits one. `plain` emits the node as it is. */
  emit?(
    context: PositionContext,
    repetition: Repetition,
    repeat: (one: Emit) => Emit,
    plain: () => Emit,
  ): Emit;
  /** Set if the node is in no list, so that its copies have to become one node. */
  join?(copies: t.Node[], node: t.Node): t.Node;
}

/** What becomes of the code around one call. */
export interface Placement {
  /** The largest node whose fate the call decides. */
  readonly node: t.Node;
  /** Set if the node is in a list, where it may become none or several. `plain` would copy it as it is. */
  emit?(context: PositionContext, plain: () => Emit): Emit;
  /** Set if the node becomes one expression. */
  build?(context: PositionContext, plain: () => Build): Build;
  /** The comments that go with the node. The others stay where they are. */
  readonly comments?: readonly t.Comment[];
  /**
   * Outside templates, the text of `node` can stay if only its call changes. This gives the call's value, and the
   * statements to put before `node`.
   */
  inPlace?(context: PositionContext, frame: Frame): { value: t.Node; before: t.Node[] };
}

/** All that a position can ask of the engine. */
export interface PositionContext {
  readonly facts: Facts<Macro>;
  readonly preparer: Preparer;
  readonly bodies: Bodies;
  readonly marks: Marks;
  /** Evaluates a call's items, and visits the frame of each. */
  invoke(call: MacroCall<TemplateMacro>, caller: Frame, visit: (item: Frame) => void): Invocation;
  /** Gives what `one` emits for each combination of the repetition's items. */
  repeat(repetition: Repetition, one: Emit): Emit;
  /** The code that stands where a repeating variable, or a constant of one, is declared. `build` copies the declaration. */
  declareRepeating(declarator: t.VariableDeclarator, build: Build): Emit;
  /** The literal or the code for a value. */
  write(value: unknown, at: t.Node, frame: Frame): t.Node;
  /**
   * Sees to it that passed code runs once and in time, in what the invocation added to `out` from `start` on.
   */
  placeTemporaries(invocation: Invocation, out: t.Node[], start: number, room: Room): void;
  macroContext(call: MacroCall, frame: Frame): MacroContext;
  /** The literal for an expression that is sure to give one primitive. */
  primitiveOf(node: t.Node, frame: Frame): t.Node | undefined;
  /** The literal for an expression, or else why the build cannot tell its value. */
  literalOf(node: t.Node, frame: Frame): t.Node | Refusal;
}
