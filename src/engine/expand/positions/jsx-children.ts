import type * as t from '@babel/types';
import { isJsx } from '../../../syntax/node-types.js';
import * as n from '../../../syntax/nodes.js';
import type { CallPosition } from '../position.js';
import { isSpliceable, parentOf, splice } from '../splice.js';

/** `<ul>{each(…)}</ul>` gives one child for each item. */
export const jsxChildren: CallPosition = (call, facts) => {
  const node = parentOf(facts, call);
  const element = facts.analysis.parent(node);
  if (!isSpliceable(call) || node.type !== 'JSXExpressionContainer' || element?.type === 'JSXAttribute')
    return undefined;
  return {
    node,
    emit(context) {
      const emit = splice(context, call, addChild, 'none');
      const isSeparator = separatesText(node, element);
      return context.preparer.withCommentsAround(node, (frame, out) => {
        const start = out.length;
        emit(frame, out);
        if (isSeparator && out.length === start) addChild(n.make(node, { type: 'JSXEmptyExpression' }), out);
      });
    },
  };
};

/** Whether JSX would read the spaces around a child differently without it. */
function separatesText(child: t.Node, parent: t.Node | undefined): boolean {
  const children: t.Node[] = (parent as t.JSXElement).children;
  const index = children.indexOf(child);
  const [before, after] = [children[index - 1], children[index + 1]];
  const isSolid = (node: t.Node | undefined): boolean => !node || isJsx(node);
  const isIndentation = (node: t.Node | undefined): boolean =>
    node?.type === 'JSXText' && /^[ \t]*[\r\n][ \t\r\n]*$/.test(node.value);
  return !isSolid(before) && !isSolid(after) && !(isIndentation(before) && isIndentation(after));
}

function addChild(expression: t.Node, out: t.Node[]): void {
  const isElement = expression.type === 'JSXElement' || expression.type === 'JSXFragment';
  // Among children, a comment would be text.
  const isBare = isElement && !expression.leadingComments?.length && !expression.trailingComments?.length;
  out.push(isBare ? expression : n.make(expression, { type: 'JSXExpressionContainer', expression }));
}
