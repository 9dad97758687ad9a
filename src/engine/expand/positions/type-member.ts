import type * as t from '@babel/types';
import type { RepeatPosition } from '../position.js';

/** A member of a union, an intersection or a tuple that mentions the variable: `null | typeof kind`. */
export const typeMember: RepeatPosition = {
  triggers: (node, parent) => (isListOfTypes(parent) ? [node] : undefined),
};

export function isListOfTypes({ type }: t.Node): boolean {
  return type === 'TSUnionType' || type === 'TSIntersectionType' || type === 'TSTupleType';
}
