import * as n from '../../../syntax/nodes.js';
import type { JoinMacro } from '../macro.js';

const BINARY = ['+', '*', '&', '|', '^'];
const LOGICAL = ['&&', '||', '??'];

export const fold: JoinMacro = {
  kind: 'join',
  usage: "fold('+', each(list, (item) => …), 0)",
  arguments: [2, 3],
  list: 1,
  join(values, context) {
    const operator = context.value(0) as string;
    const operators = [...BINARY, ...LOGICAL];
    if (!operators.includes(operator))
      throw context.mismatch(context.node(0), operator, `one of ${operators.join(' ')} in quotes`);
    const type = BINARY.includes(operator) ? 'BinaryExpression' : 'LogicalExpression';
    const { node, args } = context.call;
    if (values.length > 0)
      return values.reduce((left, right) => n.make(node, { type, operator, left, right }));
    if (args[2]) return context.instantiate(args[2]);
    throw context.error(
      context.node(1),
      'This list is empty, so fold() has no value. Give it one as its third argument, such as `0` for a sum.',
    );
  },
};
