import type * as t from '@babel/types';
import type { Expansion } from '../engine/expand/expand-calls.js';
import {
  isDeclaration,
  isOneOf,
  isPlainStatement,
  isTypeParameterList,
  isTypeScriptNode,
} from '../syntax/node-types.js';
import * as n from '../syntax/nodes.js';
import { find, HERITAGE_TYPES } from '../syntax/tree.js';
import { programOf } from './generate.js';
import { needsParentheses } from './parentheses.js';

/** A list is printed inside a node that can hold it. This says how much of the result is that node's. */
export interface Shell {
  readonly node: t.Node;
  readonly before?: string;
  readonly after?: string;
  /** Whether the list has lines of its own, one level deep. */
  readonly isBlock?: boolean;
}

const A = { type: 'Identifier', name: 'a' };

const bare = <T extends { type: t.Node['type'] }>(node: T): t.Node => node as unknown as t.Node;

/** The shell for the nodes that take the place of `target`. */
export function shellOf(expansion: Expansion, nodes: t.Node[], target: t.Node, startsLine: boolean): Shell {
  const parent = expansion.analysis.parent(target) as t.Node;
  const inline = { node: bare({ type: 'ArrayExpression', elements: nodes }), before: '[', after: ']' };
  const block = <T extends { type: t.Node['type'] }>(node: T): Shell => ({ node: bare(node), isBlock: true });
  if (wasParameter(target, parent)) {
    const node = bare({ type: 'TSDeclareFunction', id: A, params: nodes });
    return isBareParameter(target, parent, expansion.file.text)
      ? { node, before: 'function a', after: ';' }
      : { node, before: 'function a(', after: ');' };
  }
  switch (parent.type) {
    case 'ObjectExpression':
    case 'ObjectPattern':
      return startsLine ? block({ type: parent.type, properties: nodes }) : inline;
    case 'ClassBody':
      return block({ type: parent.type, body: nodes });
    case 'TSInterfaceBody':
    case 'TSTypeLiteral': {
      const hasLines =
        startsLine ||
        nodes.some((node) =>
          find(node, (each) => Boolean(each.leadingComments?.length || each.trailingComments?.length)),
        );
      const node = bare({ type: 'TSTypeLiteral', members: nodes, _compact: !hasLines });
      return hasLines ? { node, isBlock: true } : { node, before: '{ ', after: ' }' };
    }
    case 'TSUnionType':
    case 'TSIntersectionType':
      return typeShell(bare({ type: parent.type, types: nodes }));
    case 'TSTupleType':
    case 'TSTypeParameterDeclaration':
    case 'TSTypeParameterInstantiation':
    case 'ArrayPattern':
      return inline;
  }
  switch (target.type) {
    case 'TSEnumMember':
      return startsLine ? block({ type: 'TSEnumDeclaration', id: A, members: nodes }) : inline;
    case 'SwitchCase':
      return block({ type: 'SwitchStatement', discriminant: A, cases: nodes });
    case 'SpreadElement':
    case 'VariableDeclarator':
    case 'ImportSpecifier':
    case 'ExportSpecifier':
      return inline;
    case 'JSXAttribute':
      return {
        node: bare({
          type: 'JSXOpeningElement',
          name: { type: 'JSXIdentifier', name: 'a' },
          attributes: nodes,
        }),
        before: '<a ',
        after: '>',
      };
    case 'JSXExpressionContainer': {
      const tags = {
        openingFragment: { type: 'JSXOpeningFragment' },
        closingFragment: { type: 'JSXClosingFragment' },
      };
      return { node: bare({ type: 'JSXFragment', children: nodes, ...tags }), before: '<>', after: '</>' };
    }
  }
  if (isPlainStatement(target) || isDeclaration(target)) return { node: programOf(nodes) };
  const only = nodes[0] as t.Node;

  if (HERITAGE_TYPES.has(target.type)) return inline;
  if (isTypeScriptNode(target)) return typeShell(only);
  if (nodes.length > 1 || !needsParentheses(only, target, parent, expansion)) return inline;
  return { node: n.make(target, { type: 'ParenthesizedExpression', expression: only }) };
}

function typeShell(typeAnnotation: t.Node): Shell {
  return {
    node: bare({ type: 'TSTypeAliasDeclaration', id: A, typeAnnotation }),
    before: 'type a = ',
    after: ';',
  };
}

/** By now the parent's list has the copies, and no longer the node. */
export function wasParameter({ type }: t.Node, parent: t.Node): boolean {
  const hasParameters = ('params' in parent && !isTypeParameterList(parent)) || 'parameters' in parent;
  return hasParameters && isOneOf(type, 'Identifier', 'AssignmentPattern', 'TSParameterProperty');
}

/** The `x` of `x => …`, which has no parentheses to hold a list. */
export function isBareParameter(node: t.Node, parent: t.Node, text: string): boolean {
  return (
    parent.type === 'ArrowFunctionExpression' &&
    node.type === 'Identifier' &&
    !text.slice(parent.start ?? 0, node.start ?? 0).includes('(')
  );
}
