import { setsPrototype } from '../../../syntax/members.js';
import * as n from '../../../syntax/nodes.js';
import { unwrap } from '../../../syntax/tree.js';
import { isNothing } from '../../template/branches.js';
import type { Emit } from '../../template/context.js';
import type { MacroCall, TemplateMacro } from '../macro.js';
import type { CallPosition, PositionContext } from '../position.js';
import { isSpliceable, parentOf, splice, type AddValue } from '../splice.js';
import type { Room } from '../temporaries.js';

/** `{ ...each(…) }` gives the properties of each item's object. */
export const properties: CallPosition = (call, facts) => {
  const node = parentOf(facts, call);
  const isInObject =
    node.type === 'SpreadElement' && facts.analysis.parent(node)?.type === 'ObjectExpression';
  if (!isSpliceable(call) || !isInObject) return undefined;
  return {
    node,
    emit: (context) => context.preparer.withCommentsAround(node, spliceProperties(context, call)),
  };
};

export function spliceProperties(context: PositionContext, call: MacroCall<TemplateMacro>): Emit {
  const room: Room = (properties, wrap) =>
    n.spread(wrap(n.make(call.node, { type: 'ObjectExpression', properties })));
  const add: AddValue = (value, out, item) => {
    const object = unwrap(value);
    if (object.type !== 'ObjectExpression' || object.properties.some(setsPrototype)) {
      if (!isNothing(object)) out.push(n.spread(value));
      return;
    }
    for (const property of object.properties) {
      context.marks.set(property, { frame: item });
      out.push(property);
    }
  };
  return splice(context, call, add, room);
}
