// The positions in types.
import type * as t from '@babel/types';
import { nameOfMember } from '../../../syntax/members.js';
import { mayHavePlaceholder } from '../../../syntax/names.js';
import * as n from '../../../syntax/nodes.js';
import { declarationOf, declaredNames, HERITAGE_TYPES, statementsOf } from '../../../syntax/tree.js';
import type { RepeatPosition } from '../position.js';

/** A member of a union, an intersection or a tuple that mentions the variable: `null | typeof kind`. */
export const typeMember: RepeatPosition = {
  triggers: (node, parent) => (isListOfTypes(parent) ? [node] : undefined),
};

function isListOfTypes({ type }: t.Node): boolean {
  return type === 'TSUnionType' || type === 'TSIntersectionType' || type === 'TSTupleType';
}

/** The whole right side of an alias becomes a union. It needs no leading `|`, which Prettier would drop. */
export const aliasedType: RepeatPosition = {
  triggers: (node, parent) =>
    parent.type === 'TSTypeAliasDeclaration' && parent.typeAnnotation === node ? [node] : undefined,
  join: (types, node) => n.make(node, { type: 'TSUnionType', types }),
};

/** An entry of an interface's `extends`, or of a class's `implements`: `interface Node extends $base$ {}`. */
export const heritage: RepeatPosition = {
  triggers: (node) => (HERITAGE_TYPES.has(node.type) ? [node] : undefined),
};

/** A signature that mentions the variable becomes overloads, in place and in order: `load(value: $input$): $output$`. */
export const overload: RepeatPosition = {
  triggers(node, parent, { analysis }) {
    const signature = declarationOf(node);
    const name = declaredNames(signature)[0]?.name ?? nameOfMember(signature) ?? '';
    const isOverload =
      signature.type === 'TSDeclareFunction' ? statementsOf(parent) : isMethodSignature(signature);
    // A pasted name repeats its signature by itself, with the implementation that follows.
    if (!isOverload || (mayHavePlaceholder(name) && parent.type !== 'TSInterfaceBody')) return undefined;
    // In `null | { run(value: $input$): void }`, it is the member of the union that repeats.
    return analysis.closest(node, isListOfTypes) ? undefined : [node];
  },
};

function isMethodSignature(node: t.Node): boolean {
  if (node.type === 'TSMethodSignature' || node.type === 'TSDeclareMethod')
    return node.kind !== 'get' && node.kind !== 'set';
  return node.type === 'TSCallSignatureDeclaration' || node.type === 'TSConstructSignatureDeclaration';
}
