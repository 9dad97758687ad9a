// What the positions share that put each item's value into the list around the call.
import type * as t from '@babel/types';
import { isCallOf, type Call, type Facts } from '../analyze/facts.js';
import type { Frame } from '../evaluate/frame.js';
import { unwrap } from '../../syntax/tree.js';
import type { Emit } from '../template/context.js';
import type { Template } from '../template/template.js';
import type { MacroCall, TemplateMacro } from './macro.js';
import type { PositionContext } from './position.js';
import type { Room } from './temporaries.js';

/** Adds one item's value to a list. */
export type AddValue = (value: t.Node, out: t.Node[], item: Frame) => void;

/** A call with a template, and without `.export`. */
export function isSpliceable(
  call: MacroCall | undefined,
): call is MacroCall<TemplateMacro> & { template: Template } {
  return isCallOf(call, 'template') && !call.exports && call.template !== undefined;
}

/** With `flattens`, a call that is the template's whole result adds its own items, and not one array of them. */
export function splice(
  context: PositionContext,
  call: MacroCall<TemplateMacro>,
  add: AddValue,
  room: Room,
  flattens = true,
): Emit {
  const { bodies, facts } = context;
  return (frame, out) => {
    const start = out.length;
    const invocation = context.invoke(call, frame, (item) => {
      const result = bodies.result(call.template as Template, item);
      const inner = flattens && result.source ? facts.calls.get(unwrap(result.source)) : undefined;
      if (isSpliceable(inner)) splice(context, inner, add, room)(item, out);
      else add(bodies.build(result, item), out, item);
    });
    context.placeTemporaries(invocation, out, start, room);
  };
}

/** The node that a call is a direct part of, past any parentheses and type syntax. */
export function parentOf({ analysis }: Facts, { node }: Call): t.Node {
  return analysis.parent(analysis.wrapped(node)) as t.Node;
}
