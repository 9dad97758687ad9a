import type * as t from '@babel/types';
import * as n from '../../../syntax/nodes.js';
import type { CallPosition } from '../position.js';
import { isSpliceable, parentOf } from '../splice.js';
import { spliceProperties } from './properties.js';

/** `<p {...each(…)} />` spreads the properties of every item, as an object does. */
export const jsxAttributes: CallPosition = (call, facts) => {
  if (!isSpliceable(call) || parentOf(facts, call).type !== 'JSXSpreadAttribute') return undefined;
  const { node } = call;
  return {
    node,
    build(context) {
      const emit = spliceProperties(context, call);
      return (frame) => {
        const properties: t.Node[] = [];
        emit(frame, properties);
        return n.make(node, { type: 'ObjectExpression', properties });
      };
    },
  };
};
