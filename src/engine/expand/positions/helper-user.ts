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

/** A use of a build module's export is written as its value, if that is a primitive. */
export function buildUse(node: t.Node): Placement {
  return {
    node,
    build(context, plain) {
      const otherwise = plain();
      return (frame) =>
        (node.type === 'ObjectProperty' ? undefined : context.primitiveOf(node, frame)) ?? otherwise(frame);
    },
  };
}
