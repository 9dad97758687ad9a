// Adds generated members to the classes, enums and interfaces that the source exports, and
// overloads to its functions, by declaration merging.
import * as t from '@babel/types';
import { declarationOf, declaredNames, staticKey } from '../../syntax/tree.js';
import type { TopLevel, TopDeclaration } from './top-level.js';
import { exportAs, exported, type } from './snippets.js';

type ClassMember = t.ClassMethod | t.ClassProperty | t.ClassAccessorProperty | t.TSDeclareMethod;

/** What has to merge with the export `name`, which is the written declaration of `unit`. */
export function mergedMembers(
  { node }: Pick<TopDeclaration, 'node'>,
  name: string,
  topLevel: TopLevel,
): t.Statement[] {
  if (name !== 'default' && !t.isValidIdentifier(name)) return [];
  if (t.isClassDeclaration(node)) return classMembers(node, name, topLevel);
  if (name === 'default') return [];
  const renamed = { id: t.identifier(name), leadingComments: null };
  const isGenerated = (each: t.Node): boolean => !topLevel.isWritten(each);
  if (t.isTSEnumDeclaration(node) && node.members.some(isGenerated)) {
    return [exported({ ...node, ...renamed, members: node.members.filter(isGenerated) })];
  }
  if (t.isTSInterfaceDeclaration(node)) {
    const body = node.body.body.filter((each) => isGenerated(each) || topLevel.hasRepeatedParameters(each));
    return body.length > 0
      ? [exported({ ...node, ...renamed, extends: null, body: t.tsInterfaceBody(body) })]
      : [];
  }
  if ((t.isFunctionDeclaration(node) || t.isTSDeclareFunction(node)) && topLevel.hasRepeatedParameters(node))
    return functionOverload(node, name);
  if (t.isTSModuleDeclaration(node) && t.isTSModuleBlock(node.body) && topLevel.isEdited(node)) {
    // What the namespace exports already is in scope. What it keeps to itself has to come along.
    const body = node.body.body.filter((each) => isGenerated(each) || !t.isExportNamedDeclaration(each));
    const inner = node.body.body.flatMap((each) =>
      body.includes(each) ? [] : membersOfExport(each, topLevel),
    );
    if (!body.some(isGenerated) && inner.length === 0) return [];
    return [exported({ ...node, ...renamed, body: t.tsModuleBlock([...body, ...inner]) })];
  }
  return [];
}

function membersOfExport(statement: t.Statement, topLevel: TopLevel): t.Statement[] {
  const node = declarationOf(statement) as t.Declaration;
  const [id] = declaredNames(node);
  return id ? mergedMembers({ node }, id.name, topLevel) : [];
}

/**
 * Only an interface merges with a class, and it cannot infer a type from a body. So it inherits from a copy
 * of the expanded class, which can.
 */
function classMembers(node: t.ClassDeclaration, name: string, topLevel: TopLevel): t.Statement[] {
  const members = node.body.body.filter(
    (each): each is ClassMember => isNamed(each) && !topLevel.isWritten(each),
  );
  const methods = node.body.body.filter(
    (each): each is t.ClassMethod =>
      isPublicMethod(each) && topLevel.isWritten(each) && topLevel.hasRepeatedParameters(each),
  );
  if (members.length + methods.length === 0) return [];
  // The written class will inherit from the copy, and could not use its private members.
  for (const member of members) if (member.accessibility === 'private') member.accessibility = 'protected';

  const local = node.id?.name ?? `${name}$`;
  const copy = `${local}$expanded`;
  const parameters = node.typeParameters as t.TSTypeParameterDeclaration | null | undefined;
  const typeArguments =
    parameters && t.tsTypeParameterInstantiation(parameters.params.map((each) => type(each.name)));
  const heir = t.tsInterfaceDeclaration(
    t.identifier(name === 'default' ? local : name),
    parameters,
    [t.tsExpressionWithTypeArguments(t.identifier(copy), typeArguments)],
    t.tsInterfaceBody(
      methods.map((each) => overloadOf(each, t.tsTypeReference(t.identifier(copy), typeArguments))),
    ),
  );
  const result: t.Statement[] = [
    { ...node, id: t.identifier(copy), decorators: null, leadingComments: null },
  ];
  if (name === 'default')
    return [...result, { type: 'ExportDefaultDeclaration', declaration: heir as never }];

  const statics = members.filter((member) => member.static);
  if (statics.length < members.length + methods.length) result.push(exported(heir));
  if (statics.length > 0) {
    result.push(
      exported(t.tsModuleDeclaration(t.identifier(name), t.tsModuleBlock(variablesOf(statics, copy)))),
    );
  }
  return result;
}

/** A second body would be an error, so the overload takes an inferred result from a copy. */
function functionOverload(node: t.FunctionDeclaration | t.TSDeclareFunction, name: string): t.Statement[] {
  const { params, typeParameters, returnType, loc } = node;
  const copy = `${name}$expanded`;
  const result = returnType ?? t.tsTypeAnnotation(type(`ReturnType<typeof ${copy}>`));
  const id = { ...t.identifier(name), loc: node.id?.loc };
  const overload = exported({
    type: 'TSDeclareFunction',
    id,
    params,
    typeParameters,
    returnType: result,
    loc,
  } as t.TSDeclareFunction);
  return returnType ? [overload] : [overload, { ...node, id: t.identifier(copy), leadingComments: null }];
}

function isPublicMethod(member: t.Node): boolean {
  return (
    t.isClassMethod(member, { kind: 'method', static: false, computed: false }) &&
    !/^pr/.test(member.accessibility ?? '')
  );
}

/** The written method hides the inherited one, but an interface can give it another signature. */
function overloadOf(method: t.ClassMethod, copy: t.TSType): t.TSMethodSignature {
  const { key, params, typeParameters, returnType, loc } = method;
  const inCopy = t.tsIndexedAccessType(copy, type(JSON.stringify(staticKey(key))));
  const result = t.tsTypeReference(t.identifier('ReturnType'), t.tsTypeParameterInstantiation([inCopy]));
  const typeAnnotation = returnType ?? t.tsTypeAnnotation(result);
  return {
    type: 'TSMethodSignature',
    kind: 'method',
    key,
    parameters: params,
    typeParameters,
    typeAnnotation,
    loc,
  } as t.TSMethodSignature;
}

function isNamed(member: t.Node): member is ClassMember {
  return 'key' in member && !t.isPrivateName(member.key);
}

/** A namespace merges with the static side of a class. */
function variablesOf(statics: readonly ClassMember[], copy: string): t.Statement[] {
  const keyOf = (member: ClassMember): string | undefined => staticKey(member.key, member.computed ?? false);
  const writable = new Set(statics.filter(isWritable).map(keyOf));
  const done = new Set<string>();
  return statics.flatMap((member) => {
    const key = keyOf(member);
    if (key === undefined || done.has(key)) return [];
    done.add(key);
    const id = {
      ...t.identifier(t.isValidIdentifier(key) ? key : `static$${done.size}`),
      loc: member.key.loc,
    };
    const typeAnnotation = t.tsTypeAnnotation(type(`(typeof ${copy})[${JSON.stringify(key)}]`));
    const declarator = t.variableDeclarator({ ...id, typeAnnotation });
    const variable = t.variableDeclaration(writable.has(key) ? 'let' : 'const', [declarator]);
    variable.leadingComments = member.leadingComments?.map((comment) => ({ ...comment, start: undefined }));
    return id.name === key ? [exported(variable)] : [variable, exportAs(id, key)];
  });
}

function isWritable(member: ClassMember): boolean {
  return t.isClassMethod(member) || t.isTSDeclareMethod(member) ? member.kind === 'set' : !member.readonly;
}
