import type * as t from '@babel/types';
import type { CallPosition } from '../position.js';

/** `doc(…);` itself leaves no code. `../directives.ts` applies it to the next declaration. */
export const directive: CallPosition = ({ macro, node }, { analysis }) => {
  if (macro.kind !== 'directive') return undefined;
  return { node: analysis.parent(analysis.wrapped(node)) as t.Node, emit: () => () => {} };
};
