// What running a piece of code can do, judged by its syntax alone.
import type * as t from '@babel/types';
import { isAnnotation } from './comments.js';
import { bindsThis, find, isCall, isField, isFunction, methodName } from './tree.js';

function isEffect(node: t.Node): boolean {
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

const PURE_GLOBALS = /^(Map|Set|WeakMap|WeakSet|RegExp|Symbol|String|Number|Boolean|BigInt|Array|Math|JSON)$/;
const PURE_METHODS = new Set(
  `keys values entries fromEntries freeze from of map flatMap filter flat slice concat join split replace replaceAll
  toUpperCase toLowerCase padStart padEnd trim includes indexOf toSorted toReversed reduce`.split(/\s+/),
);

/** Whether it does not matter if the code runs at all: it only builds a value with the built-ins. */
export function isPure(root: t.Node, harmless?: (node: t.Node) => boolean): boolean {
  return !hasEffect(root, (node) => {
    if (harmless?.(node)) return true;
    if (!isCall(node) && node.type !== 'NewExpression') return false;
    if (node.leadingComments?.some(isAnnotation)) return true;
    const callee = node.callee.type === 'MemberExpression' ? node.callee.object : node.callee;
    const isBuiltIn =
      (callee.type === 'Identifier' && PURE_GLOBALS.test(callee.name)) ||
      (isCall(node) && PURE_METHODS.has(methodName(node) ?? ''));
    // A built-in runs its callback, which is safe only if we can read it.
    const takesCallback = isCall(node) && /^(map|flatMap|filter|reduce)$/.test(methodName(node) ?? '');
    if (takesCallback && !(node.arguments[0] && isFunction(node.arguments[0]))) return false;
    return (
      isBuiltIn &&
      node.arguments.every((argument) => !isFunction(argument) || isPure(argument.body, harmless))
    );
  });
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
