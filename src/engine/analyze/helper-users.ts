import type * as t from '@babel/types';
import { find, isAccess, isCall, isFunction } from '../../syntax/tree.js';
import type { CallFacts } from './facts.js';

/** For each helper whose arguments come from a callback, the outermost method call that is given that callback. */
export function findHelperUsers(facts: CallFacts): Set<t.Node> {
  const helpers = [...facts.calls.values()].filter(({ macro }) => macro.kind === 'helper');
  return new Set(helpers.flatMap(({ node }) => userOf(facts, node) ?? []));
}

function userOf({ analysis, templates }: CallFacts, helper: t.Node): t.Node | undefined {
  let user = helper;
  const dependsOn = (callback: t.Node): boolean =>
    find(user, (node) => {
      const home = analysis.binding(node)?.scope.node;
      return home !== undefined && analysis.contains(callback, home) && !analysis.contains(user, home);
    }) !== undefined;
  for (let node = analysis.parent(user); node && !templates.isTemplate(node); node = analysis.parent(node)) {
    if (!isFunction(node)) continue;
    const parent = analysis.parent(node);
    if (!isCall(parent) || !isAccess(parent.callee)) break;
    if (dependsOn(node)) user = parent;
  }
  return user === helper ? undefined : user;
}
