// Tests of a node's type that the compiler can check.
import type * as t from '@babel/types';

export type NodeType = t.Node['type'];

export function isOneOf(type: NodeType | undefined, ...types: NodeType[]): boolean {
  return types.includes(type as NodeType);
}

function family(...types: NodeType[]): (node: Pick<t.Node, 'type'> | null | undefined) => boolean {
  const members = new Set<NodeType | undefined>(types);
  return (node) => members.has(node?.type);
}

/** A statement that is no declaration, and so can be the body of an `if`. */
export const isPlainStatement = family(
  'BlockStatement',
  'BreakStatement',
  'ContinueStatement',
  'DebuggerStatement',
  'DoWhileStatement',
  'EmptyStatement',
  'ExpressionStatement',
  'ForInStatement',
  'ForOfStatement',
  'ForStatement',
  'IfStatement',
  'LabeledStatement',
  'ReturnStatement',
  'SwitchStatement',
  'ThrowStatement',
  'TryStatement',
  'WhileStatement',
  'WithStatement',
);

export const isExport = family('ExportAllDeclaration', 'ExportDefaultDeclaration', 'ExportNamedDeclaration');

export const isImport = family('ImportDeclaration', 'TSImportEqualsDeclaration');

const declaresName = family(
  'ClassDeclaration',
  'FunctionDeclaration',
  'VariableDeclaration',
  'TSDeclareFunction',
  'TSEnumDeclaration',
  'TSInterfaceDeclaration',
  'TSModuleDeclaration',
  'TSTypeAliasDeclaration',
);

export function isDeclaration(node: Pick<t.Node, 'type'> | null | undefined): boolean {
  return declaresName(node) || isExport(node) || isImport(node);
}

/** A literal that has no expression inside it. */
export const isAtom = family(
  'StringLiteral',
  'NumericLiteral',
  'BigIntLiteral',
  'BooleanLiteral',
  'NullLiteral',
  'RegExpLiteral',
);

export const isContainerLiteral = family('ArrayExpression', 'ObjectExpression');

export const isClassMember = family(
  'ClassMethod',
  'ClassPrivateMethod',
  'ClassProperty',
  'ClassPrivateProperty',
  'ClassAccessorProperty',
);

export const isClass = family('ClassDeclaration', 'ClassExpression');

export const isJsx = family('JSXElement', 'JSXFragment');

export const isTypeParameterList = family('TSTypeParameterDeclaration', 'TSTypeParameterInstantiation');

export const isOptionalChain = family('OptionalMemberExpression', 'OptionalCallExpression');

/** Whether the node is syntax of TypeScript's own. Babel 7 and 8 have some seventy such types, and not the same. */
export function isTypeScriptNode({ type }: Pick<t.Node, 'type'>): boolean {
  return type.startsWith('TS');
}
