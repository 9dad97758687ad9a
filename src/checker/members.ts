// The members of a union, in an order of our own. The compiler's depends on its version, and on what it met first.
import path from 'node:path';
import type ts from 'typescript';
import type { UnionMember, TypeAnswer } from '../inputs/types/question.js';
import type { CheckedProgram } from './compilers.js';

/** The most names that one search for the order looks up. */
const MAX_NAMES = 500;

export async function membersOfAlias(
  program: CheckedProgram,
  file: string,
  name: string,
): Promise<TypeAnswer> {
  const { SyntaxKind } = program.enums;
  const find = (node: ts.Node): ts.TypeNode | undefined => {
    const alias = node.kind === SyntaxKind.TypeAliasDeclaration && (node as ts.TypeAliasDeclaration);
    return alias && alias.name.text.startsWith(name) ? alias.type : node.forEachChild(find);
  };
  const node = find((await program.sourceFile(file)) as ts.SourceFile) as ts.TypeNode;
  const { members, others } = await split(program, await program.checker.getTypeFromTypeNode(node));
  if (others.length === 0) return { members: await inOrder(program, node, members) };
  // A name that cannot be found is `any`, though it prints as itself.
  const textOf = (type: ts.Type) =>
    type.flags & program.enums.TypeFlags.Any ? 'any' : program.checker.typeToString(type);
  return { refusal: refusalOf((await Promise.all(others.map(textOf))).sort().join(' | ')) };
}

function refusalOf(text: string): string {
  if (text === 'any' || text === 'number | string | symbol')
    return `TypeScript takes it for \`${text}\`, as it does if a name cannot be found. Check the names and their imports.`;
  const shown = text.length > 80 ? `${text.slice(0, 79)}…` : text;
  return `TypeScript says that it has \`${shown}\`, which is no literal. Leave that out with \`Exclude\` or \`Extract\`, or list the members.`;
}

/** The literals of a union, and its other parts. */
async function split(
  program: CheckedProgram,
  type: ts.Type,
): Promise<{ members: UnionMember[]; others: ts.Type[] }> {
  const { TypeFlags } = program.enums;
  const members = new Set<UnionMember>();
  const others: ts.Type[] = [];
  for (const part of type.flags & TypeFlags.Union ? await program.partsOf(type) : [type]) {
    if (part.flags & TypeFlags.Never) continue;
    const literal = await literalOf(program, part);
    if (literal) members.add(literal.value);
    else others.push(part);
  }
  return { members: [...members], others };
}

async function literalOf(
  program: CheckedProgram,
  type: ts.Type,
): Promise<{ value: UnionMember } | undefined> {
  const { TypeFlags } = program.enums;
  const { flags } = type;
  if (flags & (TypeFlags.StringLiteral | TypeFlags.NumberLiteral))
    return { value: (type as ts.StringLiteralType).value };
  if (flags & TypeFlags.Null) return { value: null };
  if (flags & TypeFlags.Undefined) return { value: undefined };
  if (flags & TypeFlags.BooleanLiteral)
    return { value: (await program.checker.typeToString(type)) === 'true' };
  if (flags & TypeFlags.BigIntLiteral) {
    const value = (type as ts.BigIntLiteralType).value as ts.PseudoBigInt | bigint;
    return {
      value: typeof value === 'object' ? BigInt((value.negative ? '-' : '') + value.base10Value) : value,
    };
  }
  // A brand, as in `'usd' & Currency`, leaves the value as it is.
  const parts = flags & TypeFlags.Intersection ? await program.partsOf(type) : [];
  return (await Promise.all(parts.map((part) => literalOf(program, part)))).find(Boolean);
}

/** First the members that the source spells, as it does. Then the others, by value. */
async function inOrder(
  program: CheckedProgram,
  node: ts.Node,
  members: UnionMember[],
): Promise<UnionMember[]> {
  const ranks = new Map<string, number>();
  const texts = new Set(members.map(String));
  for await (const text of members.length > 1 ? new Spellings(program).in(node) : []) {
    if (texts.delete(text)) ranks.set(text, ranks.size);
    if (texts.size === 0) break;
  }
  const keyOf = (member: UnionMember) => [ranks.get(String(member)) ?? Infinity, typeof member, member];
  return members.sort((a, b) => compare(keyOf(a), keyOf(b)));
}

/** Reads a type from left to right, and goes into each declaration that it names. Only the order comes of this. */
class Spellings {
  private readonly seen = new Set<ts.Node>();
  private names = 0;

  constructor(private readonly program: CheckedProgram) {}

  /** The text of each literal and key. */
  async *in(node: ts.Node): AsyncIterable<string> {
    if (this.seen.has(node)) return;
    this.seen.add(node);
    const { checker, enums } = this.program;
    const { SyntaxKind: Kind } = enums;
    switch (node.kind) {
      case Kind.StringLiteral:
      case Kind.NoSubstitutionTemplateLiteral:
      case Kind.NumericLiteral:
        return yield (node as ts.StringLiteral).text;
      case Kind.PrefixUnaryExpression:
        return yield `-${((node as ts.PrefixUnaryExpression).operand as ts.NumericLiteral).text}`;
      case Kind.NullKeyword:
        return yield 'null';
      case Kind.TrueKeyword:
      case Kind.FalseKeyword:
        return yield String(node.kind === Kind.TrueKeyword);
      case Kind.UndefinedKeyword:
      case Kind.BooleanKeyword:
      case Kind.EnumMember:
        return yield* await this.literalsAt(node);
      case Kind.Identifier:
        return yield* this.named(node);
      case Kind.TypeReference: {
        // In `Exclude<Level, 'debug'>` or `z.infer<typeof Role>`, the arguments say more than the generic type.
        const { typeArguments = [], typeName } = node as ts.TypeReferenceNode;
        return yield* this.inAll([...typeArguments, typeName]);
      }
      case Kind.InterfaceDeclaration:
      case Kind.ClassDeclaration:
        return yield* this.keysOf(await checker.getTypeAtLocation(node));
      case Kind.TypeOperator:
        if ((node as ts.TypeOperatorNode).operator !== Kind.KeyOfKeyword) break;
        yield* this.keysOf(await checker.getTypeFromTypeNode((node as ts.TypeOperatorNode).type));
        break;
      case Kind.IndexedAccessType: {
        const { objectType, indexType } = node as ts.IndexedAccessTypeNode;
        const keys = new Set(await this.literalsAt(indexType));
        const properties = await checker.getPropertiesOfType(await checker.getTypeFromTypeNode(objectType));
        const used = await this.declared(properties.filter(({ name }) => keys.has(name)));
        yield* this.inAll(used.map(({ declaration }) => declaration));
        break;
      }
      case Kind.PropertySignature:
      case Kind.PropertyAssignment: {
        // The value comes first, as it may be what was asked for. The key may be too, by way of a mapped type.
        const { name } = node as ts.PropertyAssignment;
        yield* this.inAll(childrenOf(node).filter((child) => child !== name));
        return yield (name as ts.Identifier).text;
      }
    }
    yield* this.inAll(childrenOf(node));
  }

  private async *inAll(nodes: readonly ts.Node[]): AsyncIterable<string> {
    for (const node of nodes) yield* this.in(node);
  }

  private async literalsAt(node: ts.Node): Promise<string[]> {
    const { members } = await split(this.program, await this.program.checker.getTypeAtLocation(node));
    return members.map(String).sort();
  }

  private async *named(name: ts.Node): AsyncIterable<string> {
    if (++this.names > MAX_NAMES) return;
    const { checker, enums } = this.program;
    const { Alias, Type, Variable, Property, Function } = enums.SymbolFlags;
    let symbol = await checker.getSymbolAtLocation(name);
    if (symbol && symbol.flags & Alias) symbol = await checker.getAliasedSymbol(symbol);
    if (!symbol || !(symbol.flags & (Type | Variable | Property | Function))) return;
    for (const { declaration } of await this.declared([symbol])) {
      // In `z.enum(['b', 'a'])`, the signature of the function says nothing of the order.
      if (symbol.flags & Function && declaration.getSourceFile().isDeclarationFile) continue;
      yield* this.in(declaration);
    }
  }

  private async *keysOf(type: ts.Type): AsyncIterable<string> {
    const { program } = this;
    const parts = type.flags & program.enums.TypeFlags.Intersection ? await program.partsOf(type) : [type];
    for (const part of parts) {
      const properties = await this.declared(await program.checker.getPropertiesOfType(part));
      yield* properties.map(({ name }) => name);
    }
  }

  /** The declarations of symbols, by where they stand. */
  private async declared(symbols: readonly ts.Symbol[]) {
    const all = [];
    for (const symbol of symbols) {
      for (const declaration of await this.program.declarationsOf(symbol))
        all.push({ name: symbol.name, declaration, place: [...this.placeOf(declaration), symbol.name] });
    }
    return all.sort((a, b) => compare(a.place, b.place));
  }

  /** The compiler's own files come before those of packages, and those before the project's. Augmentations come last. */
  private placeOf(declaration: ts.Node): unknown[] {
    const { SyntaxKind: Kind } = this.program.enums;
    let isAugmentation = false;
    for (let node = declaration; node.parent; node = node.parent) {
      const name = node.kind === Kind.ModuleDeclaration && (node as ts.ModuleDeclaration).name;
      isAugmentation ||= name && (name.kind === Kind.StringLiteral || name.text === 'global');
    }
    const file = declaration.getSourceFile().fileName;
    const [, inPackage] = /.*\/node_modules\/(.*)/s.exec(file) ?? [];
    const isLibrary = /(^bundled:|\/node_modules\/@?typescript).*\/lib\.[\w.]+$/.test(file);
    const rank = isLibrary ? [0, path.basename(file)] : inPackage ? [1, inPackage] : [2, file];
    return [isAugmentation, ...rank, declaration.end];
  }
}

function childrenOf(node: ts.Node): ts.Node[] {
  const children: ts.Node[] = [];
  node.forEachChild((child) => void children.push(child));
  return children;
}

/** Compares lists by their first parts that differ. Texts compare by code units, as on every machine. */
function compare(a: readonly unknown[], b: readonly unknown[]): number {
  const index = a.findIndex((part, at) => part !== b[at]);
  return index < 0 ? 0 : (a[index] as number) < (b[index] as number) ? -1 : 1;
}
