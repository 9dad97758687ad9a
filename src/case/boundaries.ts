import type { Boundary } from './types.js';

export const digitBoundaries: Boundary[] = ['lowerDigit', 'upperDigit', 'digitLower', 'digitUpper'];

/** Where a name with no delimiter can split. */
export const camelBoundaries: Boundary[] = ['lowerUpper', 'acronym', ...digitBoundaries];
