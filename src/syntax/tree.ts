// Reading Babel trees, of version 7 or 8, without the cost of NodePaths.
import type * as t from '@babel/types';
import { VISITOR_KEYS } from '@babel/types';
import { isTypeParameterList, type NodeType } from './node-types.js';

type KeyTable = Readonly<Record<string, readonly string[]>>;
export type Child = t.Node | (t.Node | null)[] | null | undefined;
export type Access = t.MemberExpression | t.OptionalMemberExpression;
export type CallNode = t.CallExpression | t.OptionalCallExpression;
export type FunctionLiteral = t.ArrowFunctionExpression | t.FunctionExpression;

const keysByType = new Map(Object.entries<readonly string[]>(VISITOR_KEYS));
const learned = new WeakSet<KeyTable>([VISITOR_KEYS]);

/** Adds the node shapes of the Babel that calls us. A key that a node lacks is harmless, so the union serves all. */
export function learnNodeTypes(table: KeyTable): void {
  if (learned.has(table)) return;
  learned.add(table);
  for (const [type, keys] of Object.entries(table)) {
    keysByType.set(type, [...new Set([...keys, ...(keysByType.get(type) ?? [])])]);
  }
}

export function childKeys(node: t.Node): readonly string[] {
  return keysByType.get(node.type) ?? [];
}

/** A node's children by key, for code that treats all types alike. */
export function fields(node: t.Node): Record<string, Child> {
  return node as unknown as Record<string, Child>;
}

export function forEachChild(
  node: t.Node,
  visit: (child: t.Node, parent: t.Node, key: string) => void,
): void {
  for (const key of childKeys(node)) {
    const child = fields(node)[key];
    if (Array.isArray(child)) {
      for (const item of child) if (item) visit(item, node, key);
    } else if (typeof child === 'object' && child) {
      visit(child, node, key);
    }
  }
}

/** Visits `root` and all below it, parents first. Returning `false` skips a node's children. */
export function walk(root: t.Node, visit: (node: t.Node, parent?: t.Node) => unknown): void {
  const step = (node: t.Node, parent?: t.Node): void => {
    if (visit(node, parent) !== false) forEachChild(node, step);
  };
  step(root);
}

/** The first node that passes `test`, not looking inside the nodes that `opaque` accepts. */
export function find(
  root: t.Node,
  test: (node: t.Node) => boolean,
  opaque?: (node: t.Node) => boolean,
): t.Node | undefined {
  let found: t.Node | undefined;
  walk(root, (node) => {
    if (!found && test(node)) found = node;
    return !found && !opaque?.(node);
  });
  return found;
}

/** Parentheses and type syntax, which leave the value of the expression inside as it is. */
export function isWrapper(node: t.Node | undefined): node is t.Node & { expression: t.Expression } {
  switch (node?.type) {
    case 'ParenthesizedExpression':
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
    case 'TypeCastExpression':
      return true;
    default:
      return false;
  }
}

export function unwrap(node: t.Node): t.Node {
  while (isWrapper(node)) node = node.expression;
  return node;
}

export function isFunctionLiteral(node: t.Node | null | undefined): node is FunctionLiteral {
  return node?.type === 'ArrowFunctionExpression' || node?.type === 'FunctionExpression';
}

export function isFunction(node: t.Node): node is t.Function {
  switch (node.type) {
    case 'FunctionDeclaration':
    case 'ObjectMethod':
    case 'ClassMethod':
    case 'ClassPrivateMethod':
      return true;
    default:
      return isFunctionLiteral(node);
  }
}

/** Of a function, or of any signature in a type. */
export function isParameter(node: t.Node, parent: t.Node): boolean {
  const list = fields(parent).params ?? fields(parent).parameters;
  return !isTypeParameterList(parent) && Array.isArray(list) && list.includes(node);
}

export function isField(
  node: t.Node,
): node is t.ClassProperty | t.ClassPrivateProperty | t.ClassAccessorProperty {
  return (
    node.type === 'ClassProperty' ||
    node.type === 'ClassPrivateProperty' ||
    node.type === 'ClassAccessorProperty'
  );
}

/** Whether `this` means something else inside the node than around it. */
export function bindsThis(node: t.Node): boolean {
  return (
    (isFunction(node) && node.type !== 'ArrowFunctionExpression') ||
    isField(node) ||
    node.type === 'StaticBlock'
  );
}

export function isAccess(node: t.Node | undefined): node is Access {
  return node?.type === 'MemberExpression' || node?.type === 'OptionalMemberExpression';
}

export function isCall(node: t.Node | undefined): node is CallNode {
  return node?.type === 'CallExpression' || node?.type === 'OptionalCallExpression';
}

const LOOPS = new Set<NodeType>([
  'ForStatement',
  'ForInStatement',
  'ForOfStatement',
  'WhileStatement',
  'DoWhileStatement',
]);

export function isLoop(node: t.Node): node is t.Loop {
  return LOOPS.has(node.type);
}

/** The `a` of `a.b[c]`. */
export function rootOf(node: t.Node): t.Node {
  for (node = unwrap(node); isAccess(node); node = unwrap(node.object));
  return node;
}

/** The property that a key or a member access names, if the syntax alone tells. */
export function staticKey(key: t.Node, computed?: boolean | null): string | undefined {
  if (key.type === 'StringLiteral' || key.type === 'NumericLiteral') return String(key.value);
  if (key.type === 'PrivateName') return `#${key.id.name}`;
  return key.type === 'Identifier' && !computed ? key.name : undefined;
}

/** Whether the function is an argument of a method, as in `list.map((x) => …)`, and so most likely runs at once. */
export function isCallback(node: t.Node, parent: t.Node | undefined): boolean {
  return isFunctionLiteral(node) && !node.async && isCall(parent) && isAccess(parent.callee);
}

/** The name of the method that a call calls: `push` in `list.push(x)`. */
export function methodName(call: CallNode): string | undefined {
  const callee = unwrap(call.callee);
  return isAccess(callee) ? staticKey(callee.property, callee.computed) : undefined;
}

/** The declaration inside `export`, or else the statement itself. */
export function declarationOf(statement: t.Node): t.Node {
  const exports =
    statement.type === 'ExportNamedDeclaration' || statement.type === 'ExportDefaultDeclaration';
  return (exports && statement.declaration) || statement;
}

/** An interface, an alias or an overload: declarations that never have a value of their own. */
export function isTypeDeclaration({ type }: t.Node): boolean {
  return (
    type === 'TSInterfaceDeclaration' || type === 'TSTypeAliasDeclaration' || type === 'TSDeclareFunction'
  );
}

/** The statements directly inside `node`, if it is a kind of node that has a list of them. */
export function statementsOf(node: t.Node | undefined): t.Statement[] | undefined {
  switch (node?.type) {
    case 'Program':
    case 'BlockStatement':
    case 'StaticBlock':
    case 'TSModuleBlock':
      return node.body;
    case 'SwitchCase':
      return node.consequent;
    default:
      return undefined;
  }
}

export function enumMembers(node: t.TSEnumDeclaration): t.TSEnumMember[] {
  return node.body?.members ?? node.members;
}

export function typeArgumentsOf(node: t.Node): t.TSType[] | undefined {
  const list = fields(node).typeArguments ?? fields(node).typeParameters;
  return (list as t.TSTypeParameterInstantiation | null | undefined)?.params;
}

/** The identifiers that a pattern binds, or that a declaration declares. */
export function declaredNames(node: t.Node | null | undefined): t.Identifier[] {
  switch (node?.type) {
    case 'Identifier':
      return [node];
    case 'VariableDeclaration':
      // `flatMap` is slow, and this runs for each generated constant.
      return node.declarations.length === 1
        ? declaredNames(node.declarations[0])
        : node.declarations.flatMap(declaredNames);
    case 'ObjectPattern':
      return node.properties.flatMap((item) =>
        declaredNames(item.type === 'RestElement' ? item : item.value),
      );
    case 'ArrayPattern':
      return node.elements.flatMap(declaredNames);
    case 'AssignmentPattern':
      return declaredNames(node.left);
    case 'RestElement':
      return declaredNames(node.argument);
    case 'TSQualifiedName':
      return declaredNames(node.left);
    case 'TSModuleDeclaration':
      return node.kind === 'global' ? [] : declaredNames(node.id);
    case 'VariableDeclarator':
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
    case 'TSDeclareFunction':
    case 'TSEnumDeclaration':
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
      return declaredNames(node.id);
    default:
      return [];
  }
}

/** An entry of an interface's `extends`, or of a class's `implements`, in Babel 7 and 8. */
export const HERITAGE_TYPES: ReadonlySet<string> = new Set([
  'TSExpressionWithTypeArguments',
  'TSInterfaceHeritage',
  'TSClassImplements',
]);
