// Reads the members of a union, and the keys of an object type, from their syntax. Whatever would take the type
// checker is refused, and it says where the checker may know better.
import type * as t from '@babel/types';
import type { UnionMember } from '../../inputs/types/question.js';
import { excerpt, fileOf } from '../../support/errors.js';
import { keyOf } from '../../syntax/members.js';
import { mayHavePlaceholder } from '../../syntax/names.js';
import { isOneOf, type NodeType } from '../../syntax/node-types.js';
import * as n from '../../syntax/nodes.js';
import { TYPE, VALUE } from '../../syntax/scope.js';
import { declaredNames, enumMembers, fields, staticKey, typeArgumentsOf } from '../../syntax/tree.js';
import { hasIdentity } from './data.js';
import type { Evaluator } from './evaluator.js';
import { Refusal } from './refusal.js';
import { TypeNames, type Named, type PlacedType, type TypePlace } from './type-names.js';

/** The keys of an object type, each with its own type where that is written. */
type Keys = Map<string | number, PlacedType | undefined>;

const KEYWORDS: Partial<Record<t.Node['type'], UnionMember[]>> = {
  TSNeverKeyword: [],
  TSNullKeyword: [null],
  TSUndefinedKeyword: [undefined],
  TSBooleanKeyword: [false, true],
};

const OPEN_PARENTS = new Set<t.Node['type'] | undefined>([
  'ExportNamedDeclaration',
  'ExportDefaultDeclaration',
  'ExportSpecifier',
  'TSExportAssignment',
  'TSModuleBlock',
]);

const PRIMITIVES: Partial<Record<NodeType, string>> = {
  TSStringKeyword: 'string',
  TSNumberKeyword: 'number',
  TSBigIntKeyword: 'bigint',
  TSSymbolKeyword: 'symbol',
};

export class TypeReader {
  /** Whether the compiler is bound to agree with what was read, unless one of `augmentable` is augmented. */
  isSure = true;
  /** The files that export an interface, a class or an enum that was read. */
  readonly augmentable = new Set<string>();
  private readonly names: TypeNames;
  private depth = 0;
  /** How many unions of object types have been read. */
  private unions = 0;

  constructor(private readonly evaluator: Evaluator) {
    this.names = new TypeNames(evaluator.loader);
  }

  members(type: t.Node, place: TypePlace): UnionMember[] {
    const members = [...new Set(this.deeper(type, place, () => this.readMembers(type, place)))];
    // Without `strictNullChecks`, a union loses these.
    if (members.includes(null) || members.includes(undefined)) this.isSure = false;
    return members;
  }

  private readMembers(type: t.Node, place: TypePlace): UnionMember[] {
    const members = (inner: t.Node): UnionMember[] => this.members(inner, place);
    switch (type.type) {
      case 'TSParenthesizedType':
        return members(type.typeAnnotation);
      case 'TSUnionType':
        return type.types.flatMap(members);
      case 'TSIntersectionType': {
        const listed = type.types.find((each) => !primitiveOf(each)) ?? refuse(type, place);
        return members(listed).filter((member) => type.types.every((each) => this.test(each, place)(member)));
      }
      case 'TSLiteralType':
        return type.literal.type === 'TemplateLiteral'
          ? this.texts(type.literal.quasis, type.literal.expressions, place)
          : [literalOf(type.literal)];
      case 'TSTemplateLiteralType':
        return this.texts(type.quasis, type.types, place);
      case 'TSTypeOperator':
        return type.operator === 'keyof'
          ? [...this.keys(type.typeAnnotation, place).keys()]
          : refuse(type, place);
      case 'TSIndexedAccessType':
        return this.indexed(type, place);
      case 'TSTypeReference':
        return this.referenced(type, place);
      default:
        return KEYWORDS[type.type] ?? refuse(type, place);
    }
  }

  private texts(quasis: readonly t.TemplateElement[], types: readonly t.Node[], place: TypePlace): string[] {
    const text = (index: number): string => quasis[index]?.value.cooked ?? '';
    return types.reduce(
      (starts, type, index) => {
        const members = this.members(type, place);
        this.evaluator.watchdog.checkLength(starts.length * members.length);
        return starts.flatMap((start) => members.map((member) => `${start}${member}${text(index + 1)}`));
      },
      [text(0)],
    );
  }

  /** Whether a literal belongs to the type, which may also be `string` or the like. */
  private test(type: t.Node, place: TypePlace): (member: UnionMember) => boolean {
    const primitive = primitiveOf(type);
    if (primitive) return (member) => typeof member === primitive;
    const alias = type.type === 'TSTypeReference' && this.aliased(type, type.typeName, place);
    if (alias) return this.deeper(type, place, () => this.test(alias.type, alias.place));
    const tests = type.type === 'TSUnionType' && type.types.map((each) => this.test(each, place));
    if (tests) return (member) => tests.some((test) => test(member));
    const listed = new Set(this.members(type, place));
    return (member) => listed.has(member);
  }

  private referenced(type: t.TSTypeReference, place: TypePlace): UnionMember[] {
    const { typeName } = type;
    const [first, second] = typeArgumentsOf(type) ?? [];
    const alias = this.aliased(type, typeName, place);
    if (alias) return this.members(alias.type, alias.place);
    const named = this.names.find(
      typeName.type === 'TSQualifiedName' ? typeName.left : typeName,
      place,
      TYPE,
    );
    if (named?.binding.declarations[0].kind === 'enum') {
      const object = this.valueOf(named) as Record<string, UnionMember>;
      // Inside another type, such as `Exclude`, a member is not the same as its value.
      if (this.depth > 1) this.isSure = false;
      const keys =
        typeName.type === 'TSQualifiedName'
          ? [typeName.right.name]
          : [...this.enumKeys(named, type, place).keys()];
      return keys.map((key) => object[key]);
    }
    const name = !named && typeName.type === 'Identifier' && typeName.name;
    if (name === 'NonNullable' && first)
      return this.members(first, place).filter((member) => member !== null && member !== undefined);
    if ((name !== 'Exclude' && name !== 'Extract') || !first || !second) return refuse(type, place);
    const test = this.test(second, place);
    return this.members(first, place).filter((member) => test(member) === (name === 'Extract'));
  }

  /** `User['role']`, `(typeof SIZES)[number]` and `(typeof CODES)[keyof typeof CODES]`. */
  private indexed(type: t.TSIndexedAccessType, place: TypePlace): UnionMember[] {
    const object = withoutParentheses(type.objectType);
    const named = object.type === 'TSTypeQuery' ? this.names.find(object.exprName, place, VALUE) : undefined;
    if (!named) {
      const keys = this.keys(object, place);
      const index = this.members(type.indexType, place);
      // `never` gives the type of an index signature.
      if (index.length === 0) this.isSure = false;
      return index.flatMap((key) => {
        const part = keys.get(key as string) ?? refuse(type, place);
        return this.members(part.type, part.place);
      });
    }
    const { owner } = named.binding.declarations[0];
    // Without `as const`, the type of each part is wider than its value.
    const isExact =
      owner.type === 'TSEnumDeclaration' ||
      (owner.type === 'VariableDeclarator' && !fields(owner.id).typeAnnotation && isAsConst(owner.init));
    const value = isExact ? (this.valueOf(named) as Record<string, UnionMember>) : refuse(type, place);
    // `as const` keeps the type of a part that is no literal, and that may be `string`.
    if (owner.type !== 'VariableDeclarator' || !isLiteralData(owner.init) || owner.id.type !== 'Identifier')
      this.isSure = false;
    const keys =
      type.indexType.type === 'TSNumberKeyword' ? Object.keys(value) : this.members(type.indexType, place);
    return keys.map((key) =>
      hasIdentity(value[key as string]) ? refuse(type, place) : value[key as string],
    );
  }

  private keys(type: t.Node, place: TypePlace): Keys {
    return this.deeper(type, place, () => this.readKeys(type, place));
  }

  private readKeys(type: t.Node, place: TypePlace): Keys {
    const merged = (parts: readonly Keys[]): Keys => new Map(parts.flatMap((part) => [...part]));
    const untyped = (keys: Iterable<UnionMember>): Keys =>
      new Map([...keys].map((key) => [key as string, undefined]));
    switch (type.type) {
      case 'TSParenthesizedType':
        return this.keys(type.typeAnnotation, place);
      case 'TSTypeLiteral':
        return keysOfMembers(type.members, place);
      case 'TSIntersectionType': {
        const { unions } = this;
        const parts = type.types.map((each) => this.keys(each, place));
        // The type of a key that two parts have is their intersection, which we do not work out.
        const all = merged(parts);
        for (const key of all.keys())
          if (parts.filter((part) => part.has(key)).length > 1) all.set(key, undefined);
        // It may even be `never`, and then so is the whole, or that part of a union.
        if (all.size < parts.flatMap((part) => [...part]).length || this.unions > unions) this.isSure = false;
        return all;
      }
      case 'TSUnionType': {
        this.unions++;
        const parts = type.types.map((each) => this.keys(each, place));
        const common = [...(parts[0]?.keys() ?? [])].filter((key) => parts.every((part) => part.has(key)));
        return new Map(
          common.map((key) => [
            key,
            unionOf(
              type,
              parts.map((part) => part.get(key)),
            ),
          ]),
        );
      }
      case 'TSMappedType': {
        const constraint = (fields(type).constraint ?? type.typeParameter.constraint) as t.Node;
        return type.nameType ? refuse(type, place) : untyped(this.members(constraint, place));
      }
      case 'TSTypeQuery':
        return this.keysOfValue(
          this.names.find(type.exprName, place, VALUE) ?? refuse(type, place),
          type,
          place,
        );
    }

    const name = (fields(type).typeName ?? fields(type).expression ?? refuse(type, place)) as t.Node;
    const alias = this.aliased(type, name, place);
    if (alias) return this.keys(alias.type, alias.place);
    const named = this.names.find(name, place, TYPE);
    if (named)
      return merged(
        named.binding.declarations
          .filter(({ space }) => space & TYPE)
          .map(({ owner }) => this.keysOfDeclaration(owner, named, type, place)),
      );

    const [first, second] = typeArgumentsOf(type) ?? [];
    const utility = name.type === 'Identifier' && first ? name.name : '';
    if (utility === 'Record') return untyped(this.members(first as t.Node, place));
    if (utility === 'Readonly') return this.keys(first as t.Node, place);
    if (utility === 'Partial' || utility === 'Required')
      return untyped(this.keys(first as t.Node, place).keys());
    if ((utility !== 'Pick' && utility !== 'Omit') || !second) return refuse(type, place);
    const keys = this.keys(first as t.Node, place);
    if (utility === 'Pick')
      return new Map(this.members(second, place).map((key) => [key as string, keys.get(key as string)]));
    const isOmitted = this.test(second, place);
    return new Map([...keys].filter(([key]) => !isOmitted(key)));
  }

  private keysOfDeclaration(owner: t.Node, named: Named, use: t.Node, from: TypePlace): Keys {
    const isClass = owner.type === 'ClassDeclaration' && !owner.superClass;
    if (owner.type !== 'TSInterfaceDeclaration' && !isClass) return refuse(use, from);
    this.noteIfExported(named);
    const place = this.inside(owner, named, use, from);
    const bases =
      owner.type === 'TSInterfaceDeclaration'
        ? (owner.extends ?? []).map((base) => this.keys(base, place))
        : [];
    const own = keysOfMembers((owner as t.TSInterfaceDeclaration).body.body, place);
    return new Map([...bases, own].flatMap((part) => [...part]));
  }

  private keysOfValue(named: Named, use: t.Node, from: TypePlace): Keys {
    const { owner, scope } = named.binding.declarations[0];
    if (owner.type === 'TSEnumDeclaration') return this.enumKeys(named, use, from);
    if (owner.type !== 'VariableDeclarator' || !owner.init) return refuse(use, from);
    const declared = (fields(owner.id).typeAnnotation as t.TSTypeAnnotation | undefined)?.typeAnnotation;
    const place = { frame: named.frame, scope, bound: new Map() };
    // A pattern takes a part of the value, and the value narrows a declared union.
    if (declared || owner.id.type !== 'Identifier') this.isSure = false;
    if (declared) return this.keys(declared, place);
    let { init } = owner as { init: t.Node };
    while (init.type === 'TSSatisfiesExpression' || isAsConst(init))
      init = (init as t.TSAsExpression).expression;
    if (init.type === 'TSAsExpression') return this.keys(init.typeAnnotation, place);
    return init.type === 'ObjectExpression' ? keysOfMembers(init.properties, place) : refuse(use, from);
  }

  private enumKeys({ binding, frame }: Named, use: t.Node, from: TypePlace): Keys {
    this.noteIfExported({ binding, frame });
    const members = binding.declarations.flatMap(({ owner }) =>
      owner.type === 'TSEnumDeclaration' ? enumMembers(owner) : refuse(use, from),
    );
    return keysOfMembers(members, { ...from, frame });
  }

  /** What a type parameter or an alias stands for. */
  private aliased(use: t.Node, name: t.Node, place: TypePlace): PlacedType | undefined {
    const argument = name.type === 'Identifier' && place.bound.get(name.name);
    if (argument) return argument;
    const named = this.names.find(name, place, TYPE);
    const alias = named?.binding.declarations.find(
      ({ owner }) => owner.type === 'TSTypeAliasDeclaration',
    )?.owner;
    if (!named || alias?.type !== 'TSTypeAliasDeclaration') return undefined;
    return { type: alias.typeAnnotation, place: this.inside(alias, named, use, place) };
  }

  /** The place inside a declaration, with the type arguments that `use` gives it. */
  private inside(declaration: t.Node, { frame }: Named, use: t.Node, from: TypePlace): TypePlace {
    const bound = new Map<string, PlacedType>();
    const place = { frame, scope: frame.unit.analysis.scopeOf(declaration), bound };
    const name = declaredNames(declaration)[0]?.name;
    if (frame.unit.isGenerated(declaration, name)) {
      throw new Refusal(`\`${name}\` has generated parts. Use the list that it is made from.`).at(
        use,
        from.frame,
      );
    }
    const args = typeArgumentsOf(use) ?? [];
    ((fields(declaration).typeParameters as t.TSTypeParameterDeclaration | undefined)?.params ?? []).forEach(
      (param, index) => {
        const id = param.name as string | t.Identifier;
        const argument = args[index];
        bound.set(
          typeof id === 'string' ? id : id.name,
          argument ? { type: argument, place: from } : { type: param.default ?? param, place },
        );
      },
    );
    return place;
  }

  private noteIfExported({ binding, frame: { unit } }: Named): void {
    const isOpen = (node: t.Node): boolean => OPEN_PARENTS.has(unit.analysis.parent(node)?.type);
    const isExported =
      /\.d\.[cm]?ts$/.test(unit.file.path ?? '') ||
      binding.declarations.some(({ owner }) => isOpen(owner)) ||
      binding.references.some(({ node }) => isOpen(node));
    if (isExported) this.augmentable.add(fileOf(binding.declarations[0].owner, unit.file).path ?? '');
  }

  private valueOf({ binding, frame }: Named): unknown {
    return this.evaluator.codes.known(this.evaluator.variables.valueOf(frame.variable(binding)));
  }

  private deeper<T>(type: t.Node, place: TypePlace, task: () => T): T {
    if (++this.depth > 100)
      throw new Refusal('it is defined by itself. List its members.').at(type, place.frame);
    const result = task();
    this.depth--;
    return result;
  }
}

function refuse(type: t.Node, { frame }: TypePlace): never {
  const text = excerpt(frame.unit.file, type) ?? 'this';
  const reason = `only the type checker can tell what \`${text}\` has, if that is a finite list at all. Install \`typescript\`, or list the members.`;
  throw new Refusal(reason).at(type, frame);
}

function keysOfMembers(members: readonly t.Node[], place: TypePlace): Keys {
  const keys: Keys = new Map();
  for (const member of members) {
    const { accessibility, kind, optional, computed } = member as t.ClassMethod;
    const isHidden =
      fields(member).static ||
      /^(private|protected)$/.test(accessibility ?? '') ||
      isOneOf(member.type, 'ClassPrivateMethod', 'ClassPrivateProperty');
    if (kind === 'constructor') {
      const { params } = member as t.ClassMethod;
      const shown = params.filter(
        (param) => param.type === 'TSParameterProperty' && (param.accessibility ?? 'public') === 'public',
      );
      for (const { name } of shown.flatMap((param) =>
        declaredNames((param as t.TSParameterProperty).parameter),
      ))
        keys.set(name, undefined);
    }
    if (
      isHidden ||
      kind === 'constructor' ||
      isOneOf(member.type, 'StaticBlock', 'TSCallSignatureDeclaration', 'TSConstructSignatureDeclaration')
    )
      continue;
    const key = keyOf(member);
    const name = key && staticKey(key, computed);
    if (!key || name === undefined || mayHavePlaceholder(name)) return refuse(member, place);
    const own = member.type === 'TSPropertySignature' ? member.typeAnnotation?.typeAnnotation : undefined;
    const type =
      own && optional
        ? n.make(own, { type: 'TSUnionType', types: [own, n.make(own, { type: 'TSUndefinedKeyword' })] })
        : own;
    keys.set(key.type === 'NumericLiteral' ? key.value : name, type && { type, place });
  }
  return keys;
}

/** Known only where all the parts are written in one place, as in a union of object literals. */
function unionOf(at: t.Node, parts: readonly (PlacedType | undefined)[]): PlacedType | undefined {
  const [first] = parts;
  const isSimple = (part: PlacedType | undefined): part is PlacedType =>
    part !== undefined && (part.place === first?.place || part.type.type === 'TSLiteralType');
  return first && parts.every(isSimple)
    ? { type: n.make(at, { type: 'TSUnionType', types: parts.map(({ type }) => type) }), place: first.place }
    : undefined;
}

function primitiveOf({ type }: t.Node): string | undefined {
  return PRIMITIVES[type];
}

function literalOf(node: t.Node): UnionMember {
  if (node.type === 'UnaryExpression') return -(literalOf(node.argument) as number);
  return node.type === 'BigIntLiteral' ? BigInt(node.value) : (node as t.StringLiteral).value;
}

function withoutParentheses(type: t.Node): t.Node {
  return type.type === 'TSParenthesizedType' ? withoutParentheses(type.typeAnnotation) : type;
}

function isLiteralData(node: t.Node | null | undefined): boolean {
  if (node?.type === 'TSSatisfiesExpression' || isAsConst(node))
    return isLiteralData((node as t.TSAsExpression).expression);
  if (node?.type === 'ArrayExpression') return node.elements.every(isLiteralData);
  if (node?.type === 'ObjectExpression')
    return node.properties.every((each) => each.type === 'ObjectProperty' && isLiteralData(each.value));
  return node?.type === 'StringLiteral' || node?.type === 'NumericLiteral' || node?.type === 'BooleanLiteral';
}

function isAsConst(node: t.Node | null | undefined): boolean {
  if (node?.type === 'TSSatisfiesExpression') return isAsConst(node.expression);
  const type = node?.type === 'TSAsExpression' ? node.typeAnnotation : undefined;
  return (
    type?.type === 'TSTypeReference' && type.typeName.type === 'Identifier' && type.typeName.name === 'const'
  );
}
