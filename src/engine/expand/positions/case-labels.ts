import type * as t from '@babel/types';
import { isCallOf } from '../../analyze/facts.js';
import * as n from '../../../syntax/nodes.js';
import type { Emit } from '../../template/context.js';
import type { CallPosition } from '../position.js';
import { parentOf, splice } from '../splice.js';
import { stackOver } from '../switch-cases.js';

/** `case each([1, 2]):` stacks one label for each item over the clause's body. */
export const caseLabels: CallPosition = (call, facts) => {
  const node = parentOf(facts, call);
  if (node.type !== 'SwitchCase' || !isCallOf(call, 'template') || call.macro.isSingle || call.exports)
    return undefined;
  return {
    node,
    emit(context) {
      const label = (test: t.Node): t.Node => n.make(node, { type: 'SwitchCase', test, consequent: [] });
      const labels: Emit = call.template
        ? splice(context, call, (value, out) => out.push(label(value)), 'none')
        : (frame, out) => {
            const start = out.length;
            const invocation = context.invoke(call, frame, (item) =>
              out.push(label(context.write(item.args[0], call.node, item))),
            );
            context.placeTemporaries(invocation, out, start, 'none');
          };
      return context.preparer.withCommentsAround(node, stackOver(context, node, labels));
    },
  };
};
