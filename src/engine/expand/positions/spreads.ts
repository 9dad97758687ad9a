// A call that is spread puts its items' values into the list around it.
import type * as t from '@babel/types';
import { setsPrototype } from '../../../syntax/members.js';
import * as n from '../../../syntax/nodes.js';
import { unwrap } from '../../../syntax/tree.js';
import { isNothing } from '../../template/branches.js';
import type { Emit } from '../../template/context.js';
import type { MacroCall, TemplateMacro } from '../macro.js';
import type { CallPosition, PositionContext } from '../position.js';
import { isSpliceable, parentOf, splice, type AddValue } from '../splice.js';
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

function spliceProperties(context: PositionContext, call: MacroCall<TemplateMacro>): Emit {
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

/** `<p {...each(…)} />` spreads the properties of every item, as an object does. */
export const jsxAttributes: CallPosition = (call, facts) => {
  if (!isSpliceable(call) || parentOf(facts, call).type !== 'JSXSpreadAttribute') return undefined;
  const { node } = call;
  return {
    node,
    build(context) {
      const emit = spliceProperties(context, call);
      return (frame) => {
        const properties: t.Node[] = [];
        emit(frame, properties);
        return n.make(node, { type: 'ObjectExpression', properties });
      };
    },
  };
};
