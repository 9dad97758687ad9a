import type * as t from '@babel/types';
import * as n from '../../../syntax/nodes.js';
import type { CallPosition } from '../position.js';
import { type AddValue, isSpliceable, parentOf, splice } from '../splice.js';
import type { Room } from '../temporaries.js';

/** `[...each(…)]` and `f(...each(…))` give one element or argument for each item. */
export const elements: CallPosition = (call, facts) => {
  const node = parentOf(facts, call);
  if (!isSpliceable(call) || node.type !== 'SpreadElement') return undefined;
  const add: AddValue = call.macro.isSingle ? addElementsOf : (value, out) => out.push(value);
  const room: Room = (items, wrap) => n.spread(wrap(n.array(node, items as t.Expression[])));
  return {
    node,
    emit: (context) => context.preparer.withCommentsAround(node, splice(context, call, add, room, false)),
  };
};

/** `...paste(…)` spreads its one value. */
function addElementsOf(value: t.Node, out: t.Node[]): void {
  if (value.type !== 'ArrayExpression' || value.elements.includes(null)) out.push(n.spread(value));
  else for (const element of value.elements) out.push(element as t.Node);
}
