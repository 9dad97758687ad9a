import type * as t from '@babel/types';
import { Refusal } from '../../evaluate/refusal.js';
import type { Placement } from '../position.js';

/** `names.map((name) => toCase(name, 'snake'))` is computed as a whole, since its helper cannot be. */
export function helperUser(node: t.Node): Placement {
  return {
    node,
    build: (context) => (frame) => {
      const literal = context.literalOf(node, frame);
      return literal instanceof Refusal ? context.preparer.copy(node)(frame) : literal;
    },
  };
}
