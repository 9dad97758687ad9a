import type * as t from '@babel/types';
import { nameOfMember } from '../../../syntax/members.js';
import { mayHavePlaceholder } from '../../../syntax/names.js';
import { declarationOf, declaredNames, statementsOf } from '../../../syntax/tree.js';
import type { RepeatPosition } from '../position.js';
import { isListOfTypes } from './type-member.js';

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
