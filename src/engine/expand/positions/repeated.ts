// Puts the copies of a node that a repeating variable repeats where the node stood.
import type * as t from '@babel/types';
import type { Facts, Repetition } from '../../analyze/facts.js';
import type { Build, Emit } from '../../template/context.js';
import type { Macro } from '../macro.js';
import type { Placement, PositionContext, RepeatPosition } from '../position.js';
import { placeDeclarator } from './declarators.js';
import { commentsRepeatedWith } from './supplied-name.js';

/** `inner` is what a macro call makes of the same node, as in `const $x$$y$ = each(ys, (y) => …)`. */
export function placeRepeated(facts: Facts<Macro>, node: t.Node, inner: Placement | undefined): Placement {
  if (node.type === 'VariableDeclarator') return placeDeclarator(facts, node);
  const { kind } = facts.repetitions.byNode.get(node) as Repetition;
  const comments = commentsRepeatedWith(facts, node);
  if ((kind as RepeatPosition).join) return { node, comments, build: (_context, plain) => plain() };
  return { node, comments, emit: (context, plain) => inner?.emit?.(context, plain) ?? plain() };
}

/** Repeats what `one` prepares for the node, and for each of its followers. */
export function prepareRepetition(
  context: PositionContext,
  repetition: Repetition,
  one: (node: t.Node) => Emit,
): Emit {
  const { node, followers } = repetition;
  const plain = (): Emit => {
    const emits = [node, ...followers].map(one);
    return followers.length === 0 ? (emits[0] as Emit) : (...args) => emits.forEach((emit) => emit(...args));
  };
  const repeat = (emit: Emit): Emit => context.repeat(repetition, emit);
  return (repetition.kind as RepeatPosition).emit?.(context, repetition, repeat, plain) ?? repeat(plain());
}

/** For a node that is in no list. */
export function prepareJoined(context: PositionContext, repetition: Repetition, build: Build): Build {
  const { node, kind } = repetition;
  const emit = context.repeat(repetition, (frame, out) => out.push(build(frame)));
  return (frame) => {
    const copies: t.Node[] = [];
    emit(frame, copies);
    return (kind as RepeatPosition).join?.(copies, node) as t.Node;
  };
}
