import { placeDeclarator } from '../declarations.js';
import type { CallPosition } from '../position.js';
import { parentOf } from '../splice.js';

/** `const m = defineMacro(…)` and `const item = each(list)` leave no code, and take their JSDoc along. */
export const definition: CallPosition = (call, facts) => {
  const declarator = parentOf(facts, call);
  const isDefinition = call.macro.kind === 'definition' || facts.repetitions.variables.has(declarator);
  return isDefinition ? placeDeclarator(facts, declarator) : undefined;
};
