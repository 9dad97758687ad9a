import type * as t from '@babel/types';
import { placeDeclarator } from '../declarations.js';
import type { CallPosition } from '../position.js';

/** `const m = defineMacro(…)` leaves no code, and takes its JSDoc along. */
export const definition: CallPosition = ({ macro, node }, facts) => {
  if (macro.kind !== 'definition') return undefined;
  return placeDeclarator(facts, facts.analysis.parent(facts.analysis.wrapped(node)) as t.Node);
};
