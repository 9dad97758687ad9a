// What running a piece of code can do, judged by its syntax and its bindings. Which objects it may change is a harder
// question, for `flow/`.
import type * as t from '@babel/types';
import { globalPathOf, ScopeAnalysis } from '../syntax/analysis.js';
import { isAnnotation } from '../syntax/comments.js';
import { Mutations } from '../syntax/mutation.js';
import { isOneOf } from '../syntax/node-types.js';
import { bindsThis, find, isAccess, isField, isFunction, isWrapper, unwrap } from '../syntax/tree.js';

export function isEffect(node: t.Node): boolean {
  switch (node.type) {
    case 'CallExpression':
    case 'OptionalCallExpression':
    case 'NewExpression':
    case 'TaggedTemplateExpression':
    case 'ImportExpression':
    case 'AwaitExpression':
    case 'YieldExpression':
    case 'ThrowStatement':
    case 'Decorator':
      return true;
    default:
      return isAssignment(node);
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
    isOneOf(
      node.type,
      'MemberExpression',
      'ArrayPattern',
      'ForOfStatement',
      'ObjectPattern',
      'SpreadElement',
    );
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

/** Whether the code may give something else later, though it has no effect. */
export function readsState(root: t.Node, analysis: ScopeAnalysis, mutations: Mutations): boolean {
  const mayChange = (node: t.Node): boolean => {
    const binding = analysis.binding(node);
    return readsObject(node) || (binding !== undefined && mutations.assignment(binding) !== undefined);
  };
  return find(root, mayChange, isDeferred) !== undefined;
}

/** Whether the code reads a property. Only of a namespace, an enum, a built-in or a text is it sure that no getter runs. */
export function mayRunGetter(root: t.Node, analysis: ScopeAnalysis): boolean {
  const mayRun = (node: t.Node): boolean => {
    if (!isAccess(node)) return node.type === 'SpreadElement';
    const object = unwrap(node.object);
    const declaration = analysis.binding(object)?.declarations[0];
    const hasNoGetters = declaration
      ? declaration.kind === 'enum' || declaration.parent.type === 'ImportNamespaceSpecifier'
      : object.type === 'StringLiteral' ||
        /^(Math|Number|Symbol|JSON|Object|Reflect)$/.test(globalPathOf(analysis, object) ?? '');
    return !hasNoGetters;
  };
  return find(root, mayRun, isDeferred) !== undefined;
}

/** With no call, no function and no assignment, nothing can run but the built-in getters and conversions. */
export function onlyReads(node: t.Node): boolean {
  if (node.type === 'UnaryExpression' || node.type === 'BinaryExpression')
    return node.operator !== 'delete' && node.operator !== 'instanceof';
  return READING_TYPES.has(node.type) || isWrapper(node);
}

const READING_TYPES: ReadonlySet<t.Node['type']> = new Set([
  'Identifier',
  'StringLiteral',
  'NumericLiteral',
  'BooleanLiteral',
  'NullLiteral',
  'TemplateLiteral',
  'TemplateElement',
  'ArrayExpression',
  'ObjectExpression',
  'ObjectProperty',
  'MemberExpression',
  'ConditionalExpression',
  'LogicalExpression',
  'TSTypeReference',
]);

/** Whether the node assigns to its operand, updates it or deletes it. */
export function isAssignment(node: t.Node): boolean {
  return (
    node.type === 'AssignmentExpression' ||
    node.type === 'UpdateExpression' ||
    (node.type === 'UnaryExpression' && node.operator === 'delete')
  );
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
