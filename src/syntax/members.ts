// The names of properties, class and enum members, and JSX attributes.
import type * as t from '@babel/types';
import { fields, staticKey } from './tree.js';

/** The node that names a property, a member or an attribute. */
export function keyOf(member: t.Node): t.Node | undefined {
  if (member.type === 'TSEnumMember') return member.id;
  if (member.type === 'JSXAttribute') return member.name;
  const key = fields(member).key as t.Node | undefined;
  return key?.type === 'PrivateName' ? key.id : key;
}

export function nameOfMember(member: t.Node): string | undefined {
  if (member.type === 'JSXAttribute')
    return member.name.type === 'JSXIdentifier' ? member.name.name : undefined;
  const key = member.type === 'TSEnumMember' ? member.id : (fields(member).key as t.Node | undefined);
  return key && staticKey(key, Boolean(fields(member).computed));
}

/** `__proto__: base` makes no property. */
export function setsPrototype(property: t.Node): boolean {
  return (
    property.type === 'ObjectProperty' &&
    !property.computed &&
    !property.shorthand &&
    staticKey(property.key) === '__proto__'
  );
}
