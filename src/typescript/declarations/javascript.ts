// In a declaration file, TypeScript ignores JSDoc types and its other rules for JavaScript. This says the
// same in TypeScript's syntax.
import * as t from '@babel/types';
import type { NodeType } from '../../syntax/node-types.js';
import { bindsThis, forEachChild, walk } from '../../syntax/tree.js';
import type { ExpandedText } from '../../text/index.js';
import type { Imports } from './imports.js';
import { respell, resultTypeOf, tagsOf, typeOf, type DocTag } from './jsdoc.js';
import { exported, statements } from './snippets.js';

/** The nodes whose comment also documents the declaration or the value in them. */
const HANDS_DOWN = new Set<NodeType>([
  'ExportNamedDeclaration',
  'VariableDeclaration',
  'VariableDeclarator',
  'ObjectProperty',
  'ClassProperty',
  'ClassPrivateProperty',
]);

/** Changes the tree in place. */
export function annotate(node: t.Node, inherited: readonly DocTag[] = []): void {
  const own = tagsOf(node.leadingComments);
  const tags = own.length > 0 ? own : inherited;
  if (t.isFunction(node)) annotateFunction(node, tags);
  if (t.isFunctionDeclaration(node)) setWholeType(node, find(tags, 'type')?.type);
  if (t.isClass(node)) annotateClass(node, tags);
  if (t.isVariableDeclarator(node)) setType(node.id, find(tags, 'type')?.type);
  if (t.isClassProperty(node) || t.isClassPrivateProperty(node)) setType(node, find(tags, 'type')?.type);
  if (t.isClassProperty(node) && find(tags, 'readonly')) node.readonly = true;
  forEachChild(node, (child) => annotate(child, HANDS_DOWN.has(node.type) ? tags : []));
  if (t.isParenthesizedExpression(node)) node.expression = cast(node.expression, own);
  if (t.isVariableDeclarator(node) && node.init) node.init = withCast(node.init);
  if (t.isObjectProperty(node) && t.isExpression(node.value) && own.length > 0)
    Object.assign(node, { value: cast(node.value, own), shorthand: false });
  if (t.isReturnStatement(node) && node.argument) node.argument = withCast(node.argument);
  if (t.isArrowFunctionExpression(node) && t.isExpression(node.body)) node.body = withCast(node.body);
}

/** Takes in the `@import` tags of a file. */
export function addImportTags(text: string, imports: Imports): void {
  for (const [, clause] of text.matchAll(/@import\s+([^@]*?\bfrom\s*(['"])[^'"\n]+\2)/g)) {
    const [node] = tolerantly(`import ${clause?.replace(/\n[ \t]*\*(?! as\b)/g, '')};`);
    if (t.isImportDeclaration(node)) for (const each of node.specifiers) imports.add(each, node.source.value);
  }
}

/** The aliases of the `@typedef` tags that templates have made. TypeScript sees the others in the source. */
export function generatedTypedefs({ program, expansion }: ExpandedText): t.Statement[] {
  const comments = program.body.flatMap((each) => [
    ...(each.leadingComments ?? []),
    ...(each.trailingComments ?? []),
  ]);
  return [...new Set(comments)].flatMap((comment) => {
    const tags = tagsOf([comment]);
    const typedef = find(tags, 'typedef');
    if (!typedef || expansion.comments.isOriginal(comment) || !t.isValidIdentifier(typedef.name)) return [];
    const { name } = typedef;
    const properties = tags
      .filter(({ tag }) => /^prop(erty)?$/.test(tag))
      .map((tag) => ({ ...tag, name: `${name}.${tag.name}` }));
    const type = typeOf(withProperties(typedef, properties) ?? 'any');
    const id = { ...t.identifier(name), loc: comment.loc };
    const alias = t.tsTypeAliasDeclaration(id, typeParametersOf(tags), type);
    return [exported({ ...alias, leadingComments: [{ ...comment }] })];
  });
}

/** A mistake in a comment is TypeScript's to report, in the source. */
function tolerantly(code: string): t.Statement[] {
  try {
    return statements(code);
  } catch {
    return [];
  }
}

function find(tags: readonly DocTag[], ...names: string[]): DocTag | undefined {
  return tags.find(({ tag }) => names.includes(tag));
}

function setType(node: t.Node, jsdoc: string | undefined): void {
  if (jsdoc) Object.assign(node, { typeAnnotation: t.tsTypeAnnotation(typeOf(jsdoc)) });
}

/** A function takes over a signature that is spelled out. Only a variable can be given any other type. */
function setWholeType(node: t.FunctionDeclaration, jsdoc: string | undefined): void {
  if (!jsdoc || !node.id) return;
  const whole = typeOf(jsdoc);
  if (t.isTSFunctionType(whole)) {
    const { typeParameters, parameters: params, typeAnnotation: returnType } = whole;
    Object.assign(node, { typeParameters, params, returnType });
  } else {
    Object.assign(node, t.variableDeclaration('const', [t.variableDeclarator(node.id)]));
  }
}

/** In written code, the parentheses of a cast have no node of their own. */
function withCast(node: t.Expression): t.Expression {
  return node.extra?.parenthesized ? cast(node, tagsOf(node.leadingComments)) : node;
}

/** Before parentheses, `@type` means `as`, and `@satisfies` what it says. */
function cast(node: t.Expression, tags: readonly DocTag[]): t.Expression {
  const { tag, type: jsdoc } = find(tags, 'type', 'satisfies') ?? {};
  if (!jsdoc) return node;
  const type = jsdoc === 'const' ? t.tsTypeReference(t.identifier(jsdoc)) : typeOf(jsdoc);
  const build = tag === 'type' ? t.tsAsExpression : t.tsSatisfiesExpression;
  return build({ ...node, leadingComments: null }, type);
}

function typeParametersOf(tags: readonly DocTag[]): t.TSTypeParameterDeclaration | undefined {
  const parameters = tags
    .filter(({ tag }) => tag === 'template')
    .flatMap(({ type, name, rest }) => {
      const bound = type ? ` extends ${respell(type)}` : '';
      const fallback = /^\[[^=]+=(.+)\]/.exec(rest)?.[1];
      if (fallback) return `${name}${bound} = ${fallback}`;
      const [first, ...others] = /^[\w$]+(\s*,\s*[\w$]+)*/.exec(rest)?.[0].split(',') ?? [];
      return [`${first}${bound}`, ...others];
    });
  const [alias] = parameters.length > 0 ? tolerantly(`type T<${parameters.join()}> = 0;`) : [];
  return (alias as t.TSTypeAliasDeclaration | undefined)?.typeParameters ?? undefined;
}

function annotateFunction(node: t.Function, tags: readonly DocTag[]): void {
  const documented = tags.filter(({ tag }) => ['param', 'arg', 'argument'].includes(tag));
  const direct = documented.filter(({ name }) => !name.includes('.'));
  const isUntyped = documented.every(({ type }) => !type) && !find(tags, 'type');
  node.params.forEach((parameter, index) => {
    const target = t.isAssignmentPattern(parameter) ? parameter.left : parameter;
    const id = t.isRestElement(target) ? target.argument : target;
    const tag = t.isIdentifier(id) ? direct.find(({ name }) => name === id.name) : direct[index];
    const inline = find(tagsOf(parameter.leadingComments), 'type');
    setType(target, tag ? withProperties(tag, documented) : inline?.type);
    // A function of JavaScript that has no types may be called with fewer arguments.
    const isOptional = tag?.isOptional || (isUntyped && !inline && !t.isMethod(node, { kind: 'set' }));
    if (t.isIdentifier(parameter) && isOptional) parameter.optional = true;
  });
  const result =
    find(tags, 'returns', 'return') ?? (t.isMethod(node, { kind: 'get' }) ? find(tags, 'type') : undefined);
  if (result?.type) node.returnType = t.tsTypeAnnotation(resultTypeOf(result.type));
  node.typeParameters = typeParametersOf(tags);
}

/** The type of a parameter, whose properties may have tags of their own, as `options.size` does. */
function withProperties(parent: DocTag, tags: readonly DocTag[]): string | undefined {
  const properties = tags
    .filter(({ name }) => name.slice(0, name.lastIndexOf('.') + 1) === `${parent.name}.`)
    .map((tag) => {
      const key = tag.name.slice(parent.name.length + 1) + (tag.isOptional ? '?' : '');
      return `${key}: ${respell(withProperties(tag, tags) ?? 'any')}`;
    });
  return properties.length > 0 ? `{ ${properties.join('; ')} }` : parent.type;
}

/** In JavaScript, an assignment in a method declares a field. */
function annotateClass(node: t.Class, tags: readonly DocTag[]): void {
  node.typeParameters = typeParametersOf(tags);
  const base = typeOf(find(tags, 'extends', 'augments')?.type ?? 'any');
  if (t.isTSTypeReference(base)) node.superTypeParameters = base.typeParameters;

  const members = node.body.body;
  const declared = new Set(members.map((each) => 'key' in each && t.isIdentifier(each.key) && each.key.name));
  const visit = (statement: t.Node): boolean => {
    const field = assignedField(statement);
    if (field && !declared.has(field.name)) {
      declared.add(field.name);
      const leadingComments = statement.leadingComments?.map((each) => ({ ...each, start: undefined }));
      members.unshift({ ...t.classProperty(field), leadingComments });
    }
    return !bindsThis(statement) && !t.isClass(statement);
  };
  const methods = members.filter((each) => t.isClassMethod(each)).filter((each) => !each.static);
  for (const { kind, body } of methods) if (kind === 'constructor') walk(body, visit);
  // Elsewhere in a subclass, an assignment is likely to an inherited member, whose type is to stay.
  if (node.superClass) return;
  for (const { kind, body } of methods) if (kind !== 'constructor') walk(body, visit);
}

function assignedField(node: t.Node): t.Identifier | undefined {
  const left =
    t.isExpressionStatement(node) && t.isAssignmentExpression(node.expression) && node.expression.left;
  if (!left || !t.isMemberExpression(left, { computed: false }) || !t.isThisExpression(left.object)) return;
  return t.isIdentifier(left.property) ? left.property : undefined;
}
