import type * as t from '@babel/types';
import { mayHavePlaceholder } from '../../../syntax/names.js';
import { isAccess, unwrap } from '../../../syntax/tree.js';
import type { RepeatPosition } from '../position.js';

/** A statement that assigns to a pasted name or member: `this.$axis$ = $axis$;`. */
export const assignment: RepeatPosition = {
  triggers(node) {
    const expression = node.type === 'ExpressionStatement' ? unwrap(node.expression) : undefined;
    if (expression?.type === 'UpdateExpression') return pastedParts(expression.argument);
    return expression?.type === 'AssignmentExpression' ? pastedParts(expression.left) : undefined;
  },
};

function pastedParts(target: t.Node): t.Node[] {
  const node = unwrap(target);
  if (node.type === 'PrivateName') return [node.id];
  if (isAccess(node))
    return [...pastedParts(node.object), ...(node.computed ? [] : pastedParts(node.property))];
  return node.type === 'Identifier' && mayHavePlaceholder(node.name) ? [node] : [];
}
