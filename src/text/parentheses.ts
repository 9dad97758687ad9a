// Whether an expression can stand as it is where a macro call stood.
import type * as t from '@babel/types';
import type { Expansion } from '../engine/expand/expand-calls.js';
import { isAnnotation } from '../syntax/comments.js';
import { isJsx, isOneOf, isPlainStatement, type NodeType } from '../syntax/node-types.js';
import { fields, isAccess, isCall } from '../syntax/tree.js';
import { firstToken } from './generate.js';

const PRIMARY = new Set<NodeType>([
  'Identifier',
  'ArrayExpression',
  'MemberExpression',
  'CallExpression',
  'ThisExpression',
  'ParenthesizedExpression',
  'StringLiteral',
  'BooleanLiteral',
  'NullLiteral',
  'TemplateLiteral',
]);

function hasLineBreak({ type, value }: t.Comment): boolean {
  return type === 'CommentLine' || value.includes('\n');
}

/** Whether a comment puts a line break before the first token, which would end a `return`. */
function startsWithLineBreak(node: t.Node): boolean {
  const breaks = (comment: t.Comment): boolean =>
    hasLineBreak(comment) || (!isAnnotation(comment) && comment.loc?.end.line !== node.loc?.start.line);
  if (node.leadingComments?.some(breaks)) return true;
  const { object, callee, left, test, tag, expression, expressions, argument } = fields(node);
  const first =
    object ??
    callee ??
    left ??
    test ??
    tag ??
    expression ??
    argument ??
    (expressions as t.Node[] | undefined)?.[0];
  return typeof first === 'object' && first !== null && startsWithLineBreak(first as t.Node);
}

/** The call that `node` replaces bound tightly, and could stand anywhere. */
export function needsParentheses(
  node: t.Node,
  target: t.Node,
  parent: t.Node,
  { analysis }: Expansion,
): boolean {
  if (startsWithLineBreak(node) || node.trailingComments?.some(hasLineBreak)) return true;
  if (target.extra?.parenthesized) return false;
  // `in` would end the head of a `for` loop.
  const isInFor = analysis.closest(parent, isPlainStatement)?.type === 'ForStatement';
  const takesAny =
    isOneOf(
      parent.type,
      'ArrayExpression',
      'ObjectProperty',
      'ReturnStatement',
      'VariableDeclarator',
      'AssignmentPattern',
      'SpreadElement',
      'TemplateLiteral',
      'ClassProperty',
      'ClassPrivateProperty',
      'JSXExpressionContainer',
      'TSEnumMember',
    ) ||
    ((isCall(parent) || parent.type === 'NewExpression') && parent.callee !== target) ||
    (parent.type === 'AssignmentExpression' && parent.right === target);
  if (takesAny && !isInFor) return false;
  if (isJsx(node)) return true;
  if (isOneOf(node.type, 'NumericLiteral', 'BigIntLiteral')) return isAccess(parent);
  if (!PRIMARY.has(node.type) || parent.type === 'Decorator') return true;
  // A statement and the body of an arrow may not start with these.
  const isCompound = node.type === 'MemberExpression' || node.type === 'CallExpression';
  return isCompound && /^(\{|(async|function|class|let)\b)/.test(firstToken(node));
}
