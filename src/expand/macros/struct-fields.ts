// The fields of `makeStructAndGetters`, from a list of names, from a type, or from both.
import type * as t from '@babel/types';
import { toCase } from '../../case/index.js';
import { nearest } from '../../case/nearest.js';
import { describe } from '../../evaluate/data.js';
import { isJsDoc, jsDoc } from '../../syntax/comments.js';
import * as n from '../../syntax/nodes.js';
import { fields as childrenOf, staticKey, typeArgumentsOf, unwrap } from '../../syntax/tree.js';
import type { Site } from '../site.js';

/** A node may stand in only one place, so types and comments are made anew for each use. */
export interface Field {
  readonly name: string;
  readonly at: t.Node;
  readonly isOptional?: boolean;
  readonly isReadonly?: boolean;
  readonly type?: () => t.TSType;
  readonly comments?: () => t.Comment[] | undefined;
}

export interface Shape {
  readonly fields: readonly Field[];
  /** Of the constructor's parameter. */
  readonly type?: t.TSType;
  readonly typeParameters?: t.TSTypeParameterDeclaration;
}

export function shapeOf(site: Site, list: unknown): Shape {
  const [source] = typeArgumentsOf(site.call.node) ?? [];
  if (!source) {
    const fields = listedFields(site, list);
    return site.expansion.dialect.isTypeScript && fields.length > 0 ? genericShape(site, fields) : { fields };
  }
  const whole = (): t.TSType => site.expansion.preparer.one(source)(site.frame) as t.TSType;
  const indexed = (name: string): t.TSType => {
    const indexType = n.make(source, {
      type: 'TSLiteralType',
      literal: n.string(source, name, site.expansion.quote),
    });
    return n.make(source, { type: 'TSIndexedAccessType', objectType: whole(), indexType });
  };
  const declared = membersOf(site, source, new Set())?.map((member) => fieldOf(site, member, indexed));
  // A member of a derived interface takes the place of the one that it narrows.
  const byName = declared && new Map(declared.map((field) => [field.name, field]));
  if (list === undefined) {
    if (byName) return { fields: [...byName.values()], type: whole() };
    throw site.error(
      source,
      'The fields of this type cannot be read: that takes an object type, or an interface or alias of this file with no ' +
        "type parameters. List them too, as in `makeStructAndGetters<Type>('Name', ['a', 'b'])`.",
    );
  }
  const fields = listedFields(site, list).map((listed): Field => {
    const field = byName ? byName.get(listed.name) : { ...listed, type: () => indexed(listed.name) };
    if (field) return field;
    const suggestion = nearest(listed.name, byName?.keys() ?? []);
    const remedy = suggestion === undefined ? 'Add it there.' : `Did you mean ${describe(suggestion)}?`;
    throw site.error(listed.at, `The type has no field ${describe(listed.name)}. ${remedy}`);
  });
  return { fields, type: !byName || fields.length === byName.size ? whole() : literalOf(site, fields) };
}

function listedFields(site: Site, list: unknown): Field[] {
  const argument = site.node(1);
  if (typeof list !== 'object' || list === null) throw site.mismatch(argument, list, 'a list of field names');
  const { evaluator } = site.expansion;
  const literal = unwrap(argument);
  const seen = new Set<string>();
  const names = evaluator.insist(argument, site.frame, 'The fields are needed', () =>
    evaluator.items(list, argument, site.frame),
  );
  return names.map((name, index) => {
    const at =
      (literal.type === 'ArrayExpression' &&
        literal.elements.length === names.length &&
        literal.elements[index]) ||
      argument;
    if (typeof name !== 'string' || name === '')
      throw site.mismatch(at, name, 'a string as the name of a field');
    if (seen.has(name)) throw site.error(at, `Duplicate field ${describe(name)}. List each field once.`);
    seen.add(name);
    return { name, at };
  });
}

/** Fields with no type get a type parameter each, which `new` infers. */
function genericShape(site: Site, listed: readonly Field[]): Shape {
  const nameOf = ({ name }: Field): string => `T${toCase(name, 'pascal').replace(/\P{ID_Continue}/gu, '')}`;
  const fields = listed.map((field) => ({
    ...field,
    type: () =>
      n.make(field.at, { type: 'TSTypeReference', typeName: n.identifier(field.at, nameOf(field)) }),
  }));
  const params = fields.map((field) => {
    const name = site.expansion.dialect.isBabel8 ? n.identifier(field.at, nameOf(field)) : nameOf(field);
    return n.make(field.at, {
      type: 'TSTypeParameter',
      name,
      default: n.make(field.at, { type: 'TSUnknownKeyword' }),
    });
  });
  const typeParameters = n.make(site.call.node, { type: 'TSTypeParameterDeclaration', params });
  return { fields, type: literalOf(site, fields), typeParameters };
}

function literalOf(site: Site, fields: readonly Field[]): t.TSType {
  const members = fields.map(({ name, at, isOptional, type }) =>
    n.make(at, {
      type: 'TSPropertySignature',
      key: n.key(at, name, site.expansion.quote),
      computed: false,
      optional: isOptional,
      typeAnnotation: type && n.annotation(type()),
    }),
  );
  return n.make(site.call.node, { type: 'TSTypeLiteral', members });
}

/** The members of an object type, through the file's aliases and interfaces. Nothing, if they cannot be read. */
function membersOf(site: Site, type: t.Node, seen: Set<t.Node>): t.TSTypeElement[] | undefined {
  const all = (parts: readonly t.Node[]): t.TSTypeElement[] | undefined => {
    const lists = parts.map((part) => membersOf(site, part, new Set([...seen, type])));
    return lists.includes(undefined) ? undefined : (lists.flat() as t.TSTypeElement[]);
  };
  if (seen.has(type) || typeArgumentsOf(type)) return undefined;
  switch (type.type) {
    case 'TSTypeLiteral':
      return type.members;
    case 'TSInterfaceBody':
      return type.body;
    case 'TSIntersectionType':
      return all(type.types);
    case 'TSParenthesizedType':
    case 'TSTypeAliasDeclaration':
      return all([type.typeAnnotation]);
    case 'TSInterfaceDeclaration':
      return all([...(type.extends ?? []), type.body]);
    default: {
      const name = (childrenOf(type).typeName ?? childrenOf(type).expression) as t.Node | undefined;
      const { analysis, expansive } = site.expansion;
      const binding = name && !expansive.has(name) ? analysis.binding(name) : undefined;
      const types = binding?.declarations.filter(({ kind }) => kind === 'interface' || kind === 'type');
      return types?.length ? all(types.map(({ owner }) => owner)) : undefined;
    }
  }
}

function fieldOf(site: Site, member: t.TSTypeElement, indexed: (name: string) => t.TSType): Field {
  const build = (): t.TSPropertySignature =>
    site.expansion.preparer.one(member)(site.frame) as t.TSPropertySignature;
  const isNamed = member.type === 'TSPropertySignature' || member.type === 'TSMethodSignature';
  const built = isNamed ? build() : undefined;
  const name = built && staticKey(built.key, built.computed);
  if (!built || name === undefined) {
    throw site.error(
      member,
      'This member has no plain name, so it cannot be a field. Leave it out of the type.',
    );
  }
  const isProperty = member.type === 'TSPropertySignature' && member.typeAnnotation;
  return {
    name,
    at: member,
    isOptional: Boolean(built.optional),
    isReadonly: Boolean(built.readonly),
    type: () => (isProperty ? (build().typeAnnotation as t.TSTypeAnnotation).typeAnnotation : indexed(name)),
    // With no position, a comment is printed on a line of its own.
    comments: () =>
      build()
        .leadingComments?.filter(isJsDoc)
        .map((comment) => jsDoc([], comment)),
  };
}
