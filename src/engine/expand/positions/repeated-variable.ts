import { placeDeclarator } from '../declarations.js';
import type { CallPosition } from '../position.js';

/** `const $x$ = each(…)` becomes one declaration for each item. */
export const repeatedVariable: CallPosition = (call, facts) => {
  const node = facts.repeatedDeclarations.get(call.node)?.node;
  return node?.type === 'VariableDeclarator' ? placeDeclarator(facts, node) : undefined;
};
