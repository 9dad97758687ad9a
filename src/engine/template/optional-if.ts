// `key: OptionalIf<typeof optional, Type>` becomes `key?: Type` or `key: Type`, on a member or a parameter.
import type * as t from '@babel/types';
import * as n from '../../syntax/nodes.js';
import { fields, isField, isParameter, typeArgumentsOf } from '../../syntax/tree.js';
import type { Build, TemplateContext } from './context.js';

/** The node that has the type: of `name: Type = value`, the name. */
function holderOf(node: t.Node): t.Node {
  return node.type === 'AssignmentPattern' ? node.left : node;
}

/** The type that is written on a member or a parameter. */
function declaredTypeOf(node: t.Node): t.Node | undefined {
  if (node.type === 'TSNamedTupleMember') return node.elementType;
  const annotation = fields(holderOf(node)).typeAnnotation as t.Node | null | undefined;
  return annotation?.type === 'TSTypeAnnotation' ? annotation.typeAnnotation : undefined;
}

export function withOptionalIf(context: TemplateContext, node: t.Node, build: Build): Build {
  const written = declaredTypeOf(node);
  if (written?.type !== 'TSTypeReference' || !context.isOptionalIf(written.typeName)) return build;
  const parent = context.analysis.parent(node) as t.Node;
  const isMember = node.type === 'TSPropertySignature' || node.type === 'TSNamedTupleMember' || isField(node);
  if (!isMember && !isParameter(node, parent) && parent.type !== 'TSParameterProperty') return build;
  if (node.type === 'RestElement') return build;
  return (frame) => {
    const built = build(frame);
    const [condition, type] = typeArgumentsOf(declaredTypeOf(built) as t.Node) ?? [];
    const isOptional = condition && truthOf(condition);
    if (isOptional === undefined || !type) {
      throw frame.error(
        written,
        'OptionalIf takes a condition that is `true`, `false` or missing for each item, and a type. Write `OptionalIf<typeof optional, Type>`.',
      );
    }
    const holder = holderOf(built);
    const value =
      built.type === 'AssignmentPattern' ? built.right : (fields(built).value as t.Node | null | undefined);
    const keepsDefault = isOptional && value && !(value.type === 'Identifier' && value.name === 'undefined');
    // A macro of a TypeScript file can be called from JavaScript.
    const { isTypeScript } = context.dialect;
    const optional = isTypeScript && isOptional && !(keepsDefault && built !== holder);
    if (built.type === 'TSNamedTupleMember') return { ...built, elementType: type, optional };
    Object.assign(holder, { typeAnnotation: isTypeScript ? n.annotation(type) : undefined, optional });
    if (isField(built) && !keepsDefault) built.value = null;
    return keepsDefault ? built : holder;
  };
}

function truthOf(condition: t.Node): boolean | undefined {
  if (condition.type === 'TSUndefinedKeyword' || condition.type === 'TSNullKeyword') return false;
  return condition.type === 'TSLiteralType' && condition.literal.type === 'BooleanLiteral'
    ? condition.literal.value
    : undefined;
}
