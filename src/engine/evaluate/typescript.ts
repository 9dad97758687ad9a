// The little that TypeScript needs to become JavaScript, for nodes of Babel 7 and 8 alike.
import type * as t from '@babel/types';
import { isOneOf } from '../../syntax/node-types.js';
import * as n from '../../syntax/nodes.js';
import {
  childKeys,
  declaredNames,
  enumMembers,
  fields,
  isAccess,
  isCall,
  isTypeDeclaration,
  staticKey,
  unwrap,
} from '../../syntax/tree.js';

type Lower = (node: t.Node) => t.Node;

const TYPE_FIELDS = new Set(
  `typeAnnotation returnType typeParameters typeArguments superTypeParameters superTypeArguments implements
  predicate variance definite accessibility readonly abstract override leadingComments trailingComments
  innerComments`.split(/\s+/),
);

function isTypeOnly(node: t.Node): boolean {
  switch (node.type) {
    case 'TSDeclareMethod':
    case 'TSIndexSignature':
    case 'TypeAlias':
    case 'OpaqueType':
    case 'InterfaceDeclaration':
      return true;
    case 'Identifier':
      return node.name === 'this';
    case 'ClassProperty':
      return Boolean(node.declare || node.abstract);
    case 'ExportNamedDeclaration':
      return node.declaration ? isTypeOnly(node.declaration) : node.exportKind === 'type';
    case 'TSModuleDeclaration':
      return node.declare || !holdsValues(node);
    default:
      return (
        isTypeDeclaration(node) ||
        isOneOf(
          node.type,
          'DeclareClass',
          'DeclareFunction',
          'DeclareInterface',
          'DeclareTypeAlias',
          'DeclareOpaqueType',
          'DeclareVariable',
        ) ||
        Boolean(fields(node).declare)
      );
  }
}

/** Whether a namespace exists at run time. */
export function holdsValues({ body }: t.TSModuleDeclaration): boolean {
  if (!body) return false;
  return body.type === 'TSModuleBlock' ? !body.body.every(isTypeOnly) : holdsValues(body);
}

/** A copy of the node without its type syntax, and with `lower` applied to its children. */
export function withoutTypes<T extends t.Node>(node: T, lower: Lower, keepsProperties = false): T {
  const copy = {} as T;
  for (const key in node) if (!TYPE_FIELDS.has(key)) copy[key] = node[key];
  if (!isAccess(node) && !isCall(node)) fields(copy).optional = undefined;
  const lowerItem: Lower = (item) =>
    lower(item.type === 'TSParameterProperty' && !keepsProperties ? item.parameter : item);
  for (const key of childKeys(node)) {
    const child = fields(copy)[key];
    if (Array.isArray(child)) {
      const kept = child.filter((item) => !item || !isTypeOnly(item));
      fields(copy)[key] = kept.map((item) => item && lowerItem(item));
    } else if (child) {
      fields(copy)[key] = lower(child);
    }
  }
  return copy;
}

/** Removes the type syntax of a tree, in place, but for the types that `keeps`. Comments stay, and all that has an effect. */
export function eraseTypes(root: t.Node, keeps: (annotation: t.Node) => boolean): void {
  const erase = (wrapped: t.Node): t.Node => {
    const node = unwrap(wrapped);
    const { leadingComments, trailingComments, innerComments } = node;
    const annotation = fields(node).typeAnnotation as t.Node | undefined;
    const copy = withoutTypes(node, erase, true);
    for (const field of TYPE_FIELDS) Reflect.deleteProperty(node, field);
    const typed = annotation && keeps(annotation) && { typeAnnotation: annotation };
    return Object.assign(node, copy, { leadingComments, trailingComments, innerComments }, typed);
  };
  erase(root);
}

/** `const E = {}, _ = [member(E, 'A', 0), member(E, 'B', E.A + 1)]` */
export function lowerEnum(
  node: t.TSEnumDeclaration,
  lower: Lower,
  member: (...args: t.Node[]) => t.Node,
): t.Node {
  const self = n.identifier(node, node.id.name);
  let next: t.Node = n.number(node, 0);
  const members = enumMembers(node).map(({ id, initializer }) => {
    const name = n.string(id, staticKey(id) as string, '"');
    const value = initializer ? lower(initializer) : next;
    next = n.make(id, {
      type: 'BinaryExpression',
      operator: '+',
      left: n.access(id, self, name),
      right: n.number(id, 1),
    });
    return member(self, name, value) as t.Expression;
  });
  const declaration = n.declaration(
    node,
    'const',
    self,
    n.make(node, { type: 'ObjectExpression', properties: [] }),
  );
  const nothing = n.make(node, { type: 'ArrayPattern', elements: [] });
  declaration.declarations.push(
    ...n.declaration(node, 'const', nothing, n.array(node, members)).declarations,
  );
  return declaration;
}

/** A constructor's statements, with an assignment for each parameter that is also a property. */
export function lowerParameterProperties(node: t.Function, statements: t.Statement[]): t.Statement[] {
  const names = node.params.flatMap((param) =>
    param.type === 'TSParameterProperty' ? declaredNames(param.parameter) : [],
  );
  const assignments = names.map(({ name }) => {
    const id = n.identifier(node, name);
    return n.assignment(node, n.access(node, n.make(node, { type: 'ThisExpression' }), id), id);
  });
  const callsSuper = (statement: t.Statement): boolean =>
    statement.type === 'ExpressionStatement' &&
    statement.expression.type === 'CallExpression' &&
    statement.expression.callee.type === 'Super';
  return statements.toSpliced(statements.findIndex(callsSuper) + 1, 0, ...assignments);
}
