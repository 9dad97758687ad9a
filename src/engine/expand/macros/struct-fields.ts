// The fields of `makeStructAndGetters`, from a list of names, from a type, or from both.
import type * as t from '@babel/types';
import { toCase } from '../../../case/index.js';
import { nearest } from '../../../case/nearest.js';
import { replacing } from '../../../support/errors.js';
import { describe } from '../../evaluate/data.js';
import { isJsDoc, jsDoc } from '../../../syntax/comments.js';
import * as n from '../../../syntax/nodes.js';
import { fields as childrenOf, staticKey, typeArgumentsOf, unwrap } from '../../../syntax/tree.js';
import type { MacroContext } from '../macro.js';

/** A node may stand in only one place, so types and comments are made anew for each use. */
export interface Field {
  readonly name: string;
  readonly at: t.Node;
  readonly isOptional?: boolean;
  readonly isReadonly?: boolean;
  readonly type?: () => t.TSType;
  readonly comments?: () => t.Comment[] | undefined;
}

export interface Struct {
  readonly fields: readonly Field[];
  /** Of the constructor's parameter. */
  readonly type?: t.TSType;
  readonly typeParameters?: t.TSTypeParameterDeclaration;
}

export function structOf(context: MacroContext, list: unknown): Struct {
  const [source] = typeArgumentsOf(context.call.node) ?? [];
  if (!source) {
    const fields = listedFields(context, list);
    return context.dialect.isTypeScript && fields.length > 0 ? genericStruct(context, fields) : { fields };
  }
  const whole = (): t.TSType => context.instantiate(source) as t.TSType;
  const indexed = (name: string): t.TSType => {
    const indexType = n.make(source, {
      type: 'TSLiteralType',
      literal: n.string(source, name, context.quote),
    });
    return n.make(source, { type: 'TSIndexedAccessType', objectType: whole(), indexType });
  };
  const declared = membersOf(context, source, new Set())?.map((member) => fieldOf(context, member, indexed));
  // A member of a derived interface takes the place of the one that it narrows.
  const byName = declared && new Map(declared.map((field) => [field.name, field]));
  if (list === undefined) {
    if (byName) return { fields: [...byName.values()], type: whole() };
    throw context.error(
      source,
      'The fields of this type cannot be read: that takes an object type, or an interface or alias of this file with no ' +
        "type parameters. List them too, as in `makeStructAndGetters<Type>('Name', ['a', 'b'])`.",
    );
  }
  const fields = listedFields(context, list).map((listed): Field => {
    const field = byName ? byName.get(listed.name) : { ...listed, type: () => indexed(listed.name) };
    if (field) return field;
    const suggestion = nearest(listed.name, byName?.keys() ?? []);
    const remedy = suggestion === undefined ? 'Add it there.' : `Did you mean ${describe(suggestion)}?`;
    const fix =
      suggestion && listed.at.type === 'StringLiteral'
        ? replacing(listed.at, n.quoted(suggestion, context.quote))
        : undefined;
    throw context.error(listed.at, `The type has no field ${describe(listed.name)}. ${remedy}`, fix);
  });
  return { fields, type: !byName || fields.length === byName.size ? whole() : literalOf(context, fields) };
}

function listedFields(context: MacroContext, list: unknown): Field[] {
  const argument = context.node(1);
  if (typeof list !== 'object' || list === null)
    throw context.mismatch(argument, list, 'a list of field names');

  const literal = unwrap(argument);
  const seen = new Set<string>();
  const names = context.items(list, argument, 'The fields are needed');
  return names.map((name, index) => {
    const at =
      (literal.type === 'ArrayExpression' &&
        literal.elements.length === names.length &&
        literal.elements[index]) ||
      argument;
    if (typeof name !== 'string' || name === '')
      throw context.mismatch(at, name, 'a string as the name of a field');
    if (seen.has(name)) throw context.error(at, `Duplicate field ${describe(name)}. List each field once.`);
    seen.add(name);
    return { name, at };
  });
}

/** Fields with no type get a type parameter each, which `new` infers. */
function genericStruct(context: MacroContext, listed: readonly Field[]): Struct {
  const nameOf = ({ name }: Field): string => `T${toCase(name, 'pascal').replace(/\P{ID_Continue}/gu, '')}`;
  const fields = listed.map((field) => ({
    ...field,
    type: () =>
      n.make(field.at, { type: 'TSTypeReference', typeName: n.identifier(field.at, nameOf(field)) }),
  }));
  const params = fields.map((field) => {
    const name = context.dialect.isBabel8 ? n.identifier(field.at, nameOf(field)) : nameOf(field);
    return n.make(field.at, {
      type: 'TSTypeParameter',
      name,
      default: n.make(field.at, { type: 'TSUnknownKeyword' }),
    });
  });
  const typeParameters = n.make(context.call.node, { type: 'TSTypeParameterDeclaration', params });
  return { fields, type: literalOf(context, fields), typeParameters };
}

function literalOf(context: MacroContext, fields: readonly Field[]): t.TSType {
  const members = fields.map(({ name, at, isOptional, type }) =>
    n.make(at, {
      type: 'TSPropertySignature',
      key: n.key(at, name, context.quote),
      computed: false,
      optional: isOptional,
      typeAnnotation: type && n.annotation(type()),
    }),
  );
  return n.make(context.call.node, { type: 'TSTypeLiteral', members });
}

/** The members of an object type, through the file's aliases and interfaces. Nothing, if they cannot be read. */
function membersOf(context: MacroContext, type: t.Node, seen: Set<t.Node>): t.TSTypeElement[] | undefined {
  const all = (parts: readonly t.Node[]): t.TSTypeElement[] | undefined => {
    const lists = parts.map((part) => membersOf(context, part, new Set([...seen, type])));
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
      const binding = name && context.variable(name)?.binding;
      const types = binding?.declarations.filter(({ kind }) => kind === 'interface' || kind === 'type');
      return types?.length ? all(types.map(({ owner }) => owner)) : undefined;
    }
  }
}

function fieldOf(context: MacroContext, member: t.TSTypeElement, indexed: (name: string) => t.TSType): Field {
  const build = (): t.TSPropertySignature => context.instantiate(member) as t.TSPropertySignature;
  const isNamed = member.type === 'TSPropertySignature' || member.type === 'TSMethodSignature';
  const built = isNamed ? build() : undefined;
  const name = built && staticKey(built.key, built.computed);
  if (!built || name === undefined) {
    throw context.error(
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
