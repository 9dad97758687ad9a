// Repeated parameters, and where they are handed on.
import type * as t from '@babel/types';
import { MacroError } from '../../../support/errors.js';
import { mayHavePlaceholder } from '../../../syntax/names.js';
import { fields, isParameter, typeArgumentsOf } from '../../../syntax/tree.js';
import type { RepeatPosition } from '../position.js';

/** A parameter or a type parameter: `function vec($axis$: number)`. */
export const parameter: RepeatPosition = {
  triggers(node, parent) {
    if (node.type === 'TSTypeParameter') {
      const name = node.name as string | t.Identifier;
      return parent.type === 'TSTypeParameterDeclaration'
        ? [typeof name === 'string' ? node : name]
        : undefined;
    }
    if (!isParameter(node, parent)) return undefined;
    const inner = node.type === 'TSParameterProperty' ? node.parameter : node;
    const name = inner.type === 'AssignmentPattern' ? inner.left : inner;
    return name.type === 'Identifier' ? [name] : undefined;
  },
  emit({ facts }, { node }, repeat, plain) {
    if ((facts.analysis.parent(node) as t.ClassMethod).kind !== 'set') return repeat(plain());
    const reason =
      'A setter has one parameter, so that cannot repeat. Give it a plain name, or put the placeholder in the name of the setter.';
    throw new MacroError(reason, facts.file, node);
  },
};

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
