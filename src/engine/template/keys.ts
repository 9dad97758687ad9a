// Properties and members whose key is pasted or folded.
import type * as t from '@babel/types';
import { isClassMember } from '../../syntax/node-types.js';
import type { Frame } from '../evaluate/frame.js';
import { isIdentifierName } from '../../syntax/names.js';
import * as n from '../../syntax/nodes.js';
import { staticKey, type Access } from '../../syntax/tree.js';
import type { Build, TemplateContext } from './context.js';

type Keyed = t.Node & { key: t.Node; computed?: boolean | null; static?: boolean | null };

function isFolded(built: t.Node, source: t.Node): built is t.StringLiteral | t.NumericLiteral {
  return (built.type === 'StringLiteral' || built.type === 'NumericLiteral') && built.type !== source.type;
}

export function prepareKeyed(context: TemplateContext, source: t.Node): Build {
  const node = source as Keyed;
  const copy = context.preparer.copy(node);
  const isShorthand = node.type === 'ObjectProperty' && node.shorthand;
  if (!node.computed && !isShorthand && !staticKey(node.key)?.includes('$')) return copy;
  return (frame) => {
    const built = copy(frame);
    const wasPasted = !node.computed && context.marks.has(built.key);
    if (node.computed && isFolded(built.key, node.key)) {
      const name = String(built.key.value);
      if (isSpecial(built, name)) return built;
      built.computed = false;
      if (isIdentifierName(name)) built.key = n.identifier(built.key, name);
    }
    if (built.type === 'ObjectProperty' && isShorthand) {
      const value = built.value.type === 'AssignmentPattern' ? built.value.left : built.value;
      built.shorthand =
        value.type === 'Identifier' && built.key.type === 'Identifier' && value.name === built.key.name;
      if (!built.shorthand && built.extra) built.extra.shorthand = false;
    }
    if (wasPasted || (isShorthand && !(built as t.ObjectProperty).shorthand)) protect(context, built, frame);
    return built;
  };
}

/** Whether the name, as a plain key, would do more than name this member. */
function isSpecial(member: Keyed, name: string): boolean {
  if (member.type === 'ObjectProperty') return name === '__proto__';
  return (
    isClassMember(member) && (name === 'constructor' || (name === 'prototype' && Boolean(member.static)))
  );
}

function protect(context: TemplateContext, member: Keyed, frame: Frame): void {
  const name = staticKey(member.key) ?? '';
  if (!isSpecial(member, name)) return;
  if (member.type !== 'ObjectProperty') {
    throw frame.error(
      member.key,
      `A class member cannot have the pasted name \`${name}\`. Add a prefix to the name.`,
    );
  }
  const mark = context.marks.get(member.key);
  member.key = n.string(member.key, name, context.quote);
  member.computed = true;
  member.shorthand = false;
  if (mark) context.marks.set(member.key, mark);
}

/** `user[field]` becomes `user.name`, and `user.$field$` becomes `user['odd name']` where it has to. */
export function prepareAccess(context: TemplateContext, node: Access): Build<Access> {
  const copy = context.preparer.copy(node);
  if (!node.computed && !staticKey(node.property)?.includes('$')) return copy;
  return (frame) => {
    const built = copy(frame);
    const { property } = built;
    if (property.type !== 'StringLiteral' || node.property.type === 'StringLiteral') return built;
    built.computed = !isIdentifierName(property.value);
    if (!built.computed) built.property = n.identifier(property, property.value);
    return built;
  };
}
