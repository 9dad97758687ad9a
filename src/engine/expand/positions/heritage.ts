import { HERITAGE_TYPES } from '../../../syntax/tree.js';
import type { RepeatPosition } from '../position.js';

/** An entry of an interface's `extends`, or of a class's `implements`: `interface Node extends $base$ {}`. */
export const heritage: RepeatPosition = {
  triggers: (node) => (HERITAGE_TYPES.has(node.type) ? [node] : undefined),
};
