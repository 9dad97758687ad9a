import type * as t from '@babel/types';
import { mayHavePlaceholder } from '../../../syntax/names.js';
import { isAccess, unwrap } from '../../../syntax/tree.js';
import type { RepeatPosition } from '../position.js';
import { namesThatRepeatAll } from './named-declaration.js';

/** A statement that assigns to a pasted name or member: `this.$axis$ = $axis$;`. */
export const assignment: RepeatPosition = {
  triggers(node, _parent, survey) {
    const expression = node.type === 'ExpressionStatement' ? unwrap(node.expression) : undefined;
    if (expression?.type === 'UpdateExpression') return pastedParts(expression.argument);
    if (expression?.type !== 'AssignmentExpression') return undefined;
    const { left, right } = expression;
    const isPattern = left.type === 'ArrayPattern' || left.type === 'ObjectPattern';
    return isPattern ? namesThatRepeatAll(left, right, survey) : pastedParts(left);
  },
};

function pastedParts(target: t.Node): t.Node[] {
  const node = unwrap(target);
  if (node.type === 'PrivateName') return [node.id];
  if (isAccess(node))
    return [...pastedParts(node.object), ...(node.computed ? [] : pastedParts(node.property))];
  return node.type === 'Identifier' && mayHavePlaceholder(node.name) ? [node] : [];
}
