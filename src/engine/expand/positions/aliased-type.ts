import * as n from '../../../syntax/nodes.js';
import type { RepeatPosition } from '../position.js';

/** The whole right side of an alias becomes a union. It needs no leading `|`, which Prettier would drop. */
export const aliasedType: RepeatPosition = {
  triggers: (node, parent) =>
    parent.type === 'TSTypeAliasDeclaration' && parent.typeAnnotation === node ? [node] : undefined,
  join: (types, node) => n.make(node, { type: 'TSUnionType', types }),
};
