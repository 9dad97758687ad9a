// What running a piece of code can do, judged by its syntax alone.
import type * as t from '@babel/types';
import { isAnnotation } from './comments.js';
import { bindsThis, find, isAccess, isField, isFunction } from './tree.js';

export function isEffect(node: t.Node): boolean {
  switch (node.type) {
    case 'CallExpression':
    case 'OptionalCallExpression':
    case 'NewExpression':
    case 'TaggedTemplateExpression':
    case 'ImportExpression':
    case 'AssignmentExpression':
    case 'UpdateExpression':
    case 'AwaitExpression':
    case 'YieldExpression':
    case 'ThrowStatement':
    case 'Decorator':
      return true;
    default:
      return node.type === 'UnaryExpression' && node.operator === 'delete';
  }
}

/** Code that does not run where it is written. */
export function isDeferred(node: t.Node): boolean {
  return isFunction(node) || (isField(node) && !node.static);
}

/** Whether it matters how often the code runs. `harmless` accepts calls that are known not to. */
export function hasEffect(root: t.Node, harmless?: (node: t.Node) => boolean): boolean {
  return find(root, (node) => isEffect(node) && !harmless?.(node), isDeferred) !== undefined;
}

/**
 * Whether running the code can neither do anything nor fail: it only makes literals and functions, and names
 * variables. A call counts only if it is marked as pure, or if `harmless` vouches for it.
 */
export function isInert(root: t.Node, harmless?: (node: t.Node) => boolean): boolean {
  const isVouchedFor = (node: t.Node): boolean => Boolean(harmless?.(node));
  const isMarked = (node: t.Node): boolean => node.leadingComments?.some(isAnnotation) ?? false;
  const mayFail = (node: t.Node): boolean =>
    /^(MemberExpression|SpreadElement|(Array|Object)Pattern|ForOfStatement)$/.test(node.type);
  const isActive = (node: t.Node): boolean =>
    (isEffect(node) || mayFail(node)) && !isMarked(node) && !isVouchedFor(node);
  return !find(root, isActive, (node) => isDeferred(node) || isMarked(node) || isVouchedFor(node));
}

/** Whether the node looks into an object, which may give something else later. */
export function readsObject(node: t.Node): boolean {
  // Making text of an array reads its items.
  if (node.type === 'TemplateLiteral') return node.expressions.length > 0;
  if (node.type === 'BinaryExpression' && node.operator === '+')
    return [node.left, node.right].some(({ type }) => type === 'StringLiteral');
  return (
    isAccess(node) ||
    node.type === 'SpreadElement' ||
    (node.type === 'BinaryExpression' && node.operator === 'in')
  );
}

/** Whether the source text has a getter of that name, so that reading such a property may run code. */
export function hasGetter(text: string, key: string | undefined): boolean {
  return text.includes(`get ${key}(`);
}

/** `this` and the like, which mean something else inside another function. */
export function isThisLike(node: t.Node): boolean {
  return (
    node.type === 'ThisExpression' ||
    node.type === 'Super' ||
    (node.type === 'Identifier' && node.name === 'arguments') ||
    (node.type === 'MetaProperty' && node.meta.name === 'new')
  );
}

export function findThis(root: t.Node): t.Node | undefined {
  return find(root, isThisLike, bindsThis);
}

/** An `await` of the function whose body is `root`. */
export function findAwait(root: t.Node): t.Node | undefined {
  return find(root, isAwait, isFunction);
}

export function isAwait(node: t.Node): boolean {
  return (
    node.type === 'AwaitExpression' ||
    (node.type === 'ForOfStatement' && node.await) ||
    (node.type === 'VariableDeclaration' && node.kind === 'await using')
  );
}
