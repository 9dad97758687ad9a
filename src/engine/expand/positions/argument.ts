import { mayHavePlaceholder } from '../../../syntax/names.js';
import { fields, typeArgumentsOf } from '../../../syntax/tree.js';
import type { RepeatPosition } from '../position.js';

/** An argument, an element or a type argument that is just a repeated parameter: `[$axis$]`, `Box<T$i$>`. */
export const argument: RepeatPosition = {
  triggers(node, parent, { analysis }) {
    const list =
      parent.type === 'TSTypeParameterInstantiation'
        ? parent.params
        : (fields(parent).arguments ?? fields(parent).elements);
    const name = node.type === 'TSTypeReference' && !typeArgumentsOf(node) ? node.typeName : node;
    if (name.type !== 'Identifier' || !Array.isArray(list) || !mayHavePlaceholder(name.name))
      return undefined;
    const declaration = analysis.binding(name)?.declarations[0];
    const isOfParameter = declaration?.kind === 'param' || declaration?.owner.type === 'TSTypeParameter';
    return isOfParameter && fields(parent).callee !== node ? [name] : undefined;
  },
};
