import type * as t from '@babel/types';
import { declarationOf, statementsOf, unwrap } from '../../../syntax/tree.js';
import { FilledFrame } from '../../template/frames.js';
import { hasBuildTimeDeclarator } from '../declarations.js';
import type { CallPosition } from '../position.js';
import { isSpliceable } from '../splice.js';
import { expandValue } from './value.js';

/**
 * A call that is the first thing that its statement runs: the value of a declaration, of `return` or of
 * `export default`. Unlike in any other expression, temporaries can stand just before it.
 */
export const leadingValue: CallPosition = (call, facts) => {
  const { analysis } = facts;
  const node = analysis.closest(call.node, (each) => statementsOf(analysis.parent(each)));
  const leading = node && firstExpressionOf(node);
  if (!leading || unwrap(leading) !== call.node || !isSpliceable(call) || hasBuildTimeDeclarator(facts, node))
    return undefined;
  return {
    node,
    inPlace: (context, frame) => expandValue(context, call, frame, true),
    emit(context, plain) {
      const emit = plain();
      return (frame, out) => {
        const { value, before } = expandValue(context, call, frame, true);
        for (const temporary of before) out.push(temporary);
        emit(new FilledFrame(frame, call.node, value), out);
      };
    },
  };
};

function firstExpressionOf(statement: t.Node): t.Node | null | undefined {
  const node = declarationOf(statement);
  if (node.type === 'VariableDeclaration') return node.declarations[0]?.init;
  if (node.type === 'ReturnStatement') return node.argument;
  return statement.type === 'ExportDefaultDeclaration' ? node : undefined;
}
