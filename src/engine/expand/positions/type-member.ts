import type { RepeatPosition } from '../position.js';

/** A member of a union, an intersection or a tuple that mentions the variable: `null | typeof kind`. */
export const typeMember: RepeatPosition = {
  triggers: (node, { type }) => (/^TS(Union|Intersection|Tuple)Type$/.test(type) ? [node] : undefined),
};
