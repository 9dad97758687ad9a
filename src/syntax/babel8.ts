import type * as t from '@babel/types';
import * as n from './nodes.js';
import { fields } from './tree.js';

/** Our parser is that of Babel 7. This gives one of its nodes the shape that Babel 8 wants, in place. */
export function toBabel8(node: t.Node): void {
  const own = node as unknown as Record<string, unknown>;
  const move = (from: string, to: string): void => {
    own[to] = own[from];
    delete own[from];
  };
  if (fields(node).typeParameters && (own.typeParameters as t.Node).type === 'TSTypeParameterInstantiation')
    move('typeParameters', 'typeArguments');
  if (own.superTypeParameters) move('superTypeParameters', 'superTypeArguments');
  if (node.type === 'TSEnumDeclaration')
    own.body = n.make(node, { type: 'TSEnumBody', members: own.members });
  if (node.type === 'TSEnumDeclaration') delete own.members;
  for (const base of node.type === 'TSInterfaceDeclaration' ? (node.extends ?? []) : [])
    Object.assign(base, { type: 'TSInterfaceHeritage' });
  for (const base of (own.implements ?? []) as t.Node[]) Object.assign(base, { type: 'TSClassImplements' });
  if (node.type === 'CallExpression' && node.callee.type === 'Import') {
    const [source, options] = node.arguments;
    Object.assign(node, {
      type: 'ImportExpression',
      source,
      options,
      callee: undefined,
      arguments: undefined,
    });
  }
  if (node.type === 'TSImportType') move('argument', 'source');
  if (node.type === 'BigIntLiteral') own.value = BigInt(node.value);
  if (node.type === 'TSTypeParameter') own.name = n.identifier(node, node.name);
  if ('parameters' in node && node.type !== 'TSIndexSignature') {
    move('parameters', 'params');
    move('typeAnnotation', 'returnType');
  }
  if (node.type === 'TSMappedType') {
    const { name, constraint } = node.typeParameter;
    Object.assign(node, { key: n.identifier(node, name), constraint, typeParameter: undefined });
  }
  if (
    node.type === 'TSLiteralType' &&
    node.literal.type === 'TemplateLiteral' &&
    node.literal.expressions.length > 0
  ) {
    const { quasis, expressions } = node.literal;
    Object.assign(node, { type: 'TSTemplateLiteralType', quasis, types: expressions, literal: undefined });
  }
}
