// TypeScript infers types from bodies and initialisers even in a declaration file. A few constructs mean
// something else there, or do not parse; these are rewritten to keep their types.
import * as t from '@babel/types';
import { childKeys, fields, staticKey } from '../../syntax/tree.js';
import { statements, type } from './snippets.js';

/** Changes the tree in place. `elementType` gives the type of a JSX element. */
export function makeAmbient(node: t.Node, elementType: () => string): void {
  if (t.isTSEnumDeclaration(node) && !node.declare) numberMembers(node);
  if (t.isVariableDeclaration(node)) widenEvolving(node);
  // Without this, an ambient namespace exports all that it declares.
  if (t.isTSModuleDeclaration(node) && !node.declare && t.isTSModuleBlock(node.body)) {
    node.body.body.push(...statements('export {};'));
  }

  const visit = (child: t.Node): t.Node => {
    if (t.isJSXElement(child) || t.isJSXFragment(child)) {
      return t.tsAsExpression(t.tsNonNullExpression(t.nullLiteral()), type(elementType()));
    }
    makeAmbient(child, elementType);
    return child;
  };
  for (const key of childKeys(node)) {
    const child = fields(node)[key];
    if (Array.isArray(child)) fields(node)[key] = child.map((each) => each && visit(each));
    else if (typeof child === 'object' && child) fields(node)[key] = visit(child);
  }
}

/** In an ambient enum, a member with no initialiser has no known value. */
function numberMembers({ id, members }: t.TSEnumDeclaration): void {
  members.forEach((member, index) => {
    const previous = members[index - 1];
    if (member.initializer) return;
    if (!previous) {
      member.initializer = t.numericLiteral(0);
    } else if (t.isNumericLiteral(previous.initializer)) {
      member.initializer = t.numericLiteral(previous.initializer.value + 1);
    } else {
      const key = t.stringLiteral(staticKey(previous.id) ?? '');
      const value = t.memberExpression(t.identifier(id.name), key, true);
      member.initializer = t.binaryExpression('+', value, t.numericLiteral(1));
    }
  });
}

/** Elsewhere, `[]` and `null` take their types from later assignments. Here they would stay as they are. */
function widenEvolving({ kind, declarations }: t.VariableDeclaration): void {
  for (const { id, init } of declarations) {
    if (!t.isIdentifier(id) || id.typeAnnotation) continue;
    const isEmpty = t.isArrayExpression(init) && init.elements.length === 0;
    const isUnset =
      kind !== 'const' && (t.isNullLiteral(init) || t.isIdentifier(init, { name: 'undefined' }));
    if (isEmpty || isUnset) id.typeAnnotation = t.tsTypeAnnotation(type(isEmpty ? 'any[]' : 'any'));
  }
}
