import type * as t from '@babel/types';
import type { ScopeAnalysis } from '../../syntax/analysis.js';
import { setsPrototype } from '../../syntax/members.js';
import {
  find,
  forEachChild,
  isCall,
  isFunction,
  isFunctionLiteral,
  methodName,
  unwrap,
} from '../../syntax/tree.js';

/**
 * How much of the node may stay code if its value is no data: none of it (`value`), the items of the lists
 * and objects that it builds (`list`), or those and the whole (`argument`).
 */
export type Mode = 'value' | 'list' | 'argument';

/**
 * The parts of an expression whose value is only stored, and not looked at, so that they may stay code.
 * They are the items and properties that the expression builds, also in its callbacks, and what it
 * hands to the file's own functions.
 */
export function storedExpressions(root: t.Node, analysis: ScopeAnalysis, mode: Mode): Set<t.Node> {
  const stored = new Set<t.Node>();
  const add = (node: t.Node | null | undefined): void => {
    if (node && node.type !== 'SpreadElement' && !cannotFail(unwrap(node))) stored.add(node);
  };
  /** `stores` says that the enclosing callback's result is only stored. */
  const visit = (node: t.Node, stores: boolean): void => {
    if (isFunction(node) || node.type === 'ClassExpression' || node.type === 'ClassDeclaration') return;
    if (node.type === 'ArrayExpression') node.elements.forEach(add);
    if (node.type === 'ReturnStatement' && stores) add(node.argument);
    if (node.type === 'ObjectExpression') {
      for (const item of node.properties) {
        // A prototype is looked at whenever the object is.
        if (item.type === 'ObjectProperty' && !setsPrototype(item)) add(item.value);
        else if (item.type === 'ObjectMethod' && item.kind === 'method' && !usesSuper(item)) add(item);
      }
    }
    if (isCall(node)) {
      if (
        analysis
          .binding(unwrap(node.callee))
          ?.declarations[0].kind.match(/^(function|overload|const|import)$/)
      ) {
        node.arguments.forEach(add);
      }
      const maps = methodName(node) === 'map' || methodName(node) === 'from';
      for (const callback of [node.callee, ...node.arguments].map(unwrap)) {
        if (!isFunctionLiteral(callback) || callback.generator || callback.async) continue;
        if (maps && callback.body.type !== 'BlockStatement') add(callback.body);
        visit(callback.body, maps);
      }
    }
    forEachChild(node, (child) => visit(child, stores));
  };
  if (mode === 'argument') add(root);
  if (mode !== 'value') visit(root, false);
  return stored;
}

function usesSuper(node: t.Node): boolean {
  return find(node, ({ type }) => type === 'Super') !== undefined;
}

/** Whether the expression always gives data, whatever its own stored parts give. */
function cannotFail(node: t.Node): boolean {
  switch (node.type) {
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BigIntLiteral':
    case 'BooleanLiteral':
    case 'NullLiteral':
      return true;
    case 'ArrayExpression':
      return node.elements.every((item) => item?.type !== 'SpreadElement');
    case 'ObjectExpression':
      return node.properties.every(
        (item) =>
          item.type === 'ObjectProperty' &&
          item.key.type === 'Identifier' &&
          !item.computed &&
          item.key.name !== '__proto__',
      );
    default:
      return false;
  }
}
