import type * as t from '@babel/types';
import { find, isFunction } from '../../../syntax/tree.js';
import type { RepeatPosition } from '../position.js';

/** `$name$: if (!input[name]) return name;` The label goes, unless a `break` or a `continue` uses it. */
export const labelledStatement: RepeatPosition = {
  triggers: (node) => (node.type === 'LabeledStatement' ? [node.label] : undefined),
  emit({ preparer }, repetition, repeat, plain) {
    const node = repetition.node as t.LabeledStatement;
    const isJump = (each: t.Node): boolean =>
      (each.type === 'BreakStatement' || each.type === 'ContinueStatement') &&
      each.label?.name === node.label.name;
    return repeat(
      find(node.body, isJump, isFunction)
        ? plain()
        : preparer.withCommentsAround(node, preparer.many(node.body)),
    );
  },
};
