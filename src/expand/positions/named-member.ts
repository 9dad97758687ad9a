import type * as t from '@babel/types';
import { keyOf } from '../../syntax/members.js';
import { fields, isAccess } from '../../syntax/tree.js';
import { mayHavePlaceholder } from '../../template/placeholders.js';
import type { RepeatPosition } from '../position.js';

/** A member of a class, an interface, a type literal, an enum, an object or a pattern, or a JSX attribute. */
export const namedMember: RepeatPosition = {
  triggers(node, parent) {
    if (parent.type === 'ArrayPattern') return [boundName(node)];
    if (node.type === 'JSXAttribute' && node.name.type === 'JSXNamespacedName')
      return [node.name.namespace, node.name.name];
    if (node.type === 'TSMappedType') return undefined;
    const key = fields(node).computed ? undefined : keyOf(node);
    // In `const { [field]: $field$ } = user`, the name is on the right.
    return [
      key,
      node.type === 'ObjectProperty' && parent.type === 'ObjectPattern' ? boundName(node.value) : undefined,
    ];
  },
};

function boundName(target: t.Node): t.Node | undefined {
  const node = target.type === 'AssignmentPattern' ? target.left : target;
  if (isAccess(node)) return node.computed ? undefined : node.property;
  return node.type === 'Identifier' && mayHavePlaceholder(node.name) ? node : undefined;
}
