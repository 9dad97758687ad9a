// Making nodes. Each takes its position from the node that it stands for: without one, it would vanish
// from source maps and coverage. Babel's own builders are slower, and differ between 7 and 8.
import type * as t from '@babel/types';
import { isIdentifierName } from './names.js';

export type Quote = '"' | "'";

/** How the language and the Babel in use want their nodes. */
export interface Dialect {
  readonly isTypeScript: boolean;
  readonly isBabel8: boolean;
  /** Set for a file that is sure not to take JSX. */
  readonly lacksJsx?: boolean | undefined;
  /** Whether a type checker reads the output, so that JavaScript of our own making needs JSDoc types. */
  readonly isChecked?: boolean | undefined;
}

export function make<const T extends { type: t.Node['type']; [field: string]: unknown }>(
  at: t.Node,
  node: T,
): Extract<t.Node, { type: T['type'] }> {
  (node as Record<string, unknown>).loc = at.loc;
  return node as never;
}

export function identifier(at: t.Node, name: string): t.Identifier {
  return { type: 'Identifier', name, loc: at.loc };
}

export function quoted(text: string, quote: Quote): string {
  const json = JSON.stringify(text).replace(/[\u2028\u2029]/g, unicodeEscape);
  if (quote === '"') return json;
  const body = json
    .slice(1, -1)
    .replace(/\\.|'/g, (part) => (part === '\\"' ? '"' : part === "'" ? "\\'" : part));
  return `'${body}'`;
}

export function unicodeEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\\': '\\\\', '`': '\\`' };
const NEEDS_ESCAPE = /[\\`\p{Cc}\u2028\u2029\p{Surrogate}]|\$(?=\{)/gu;

/** How a template literal spells the text. */
export function templateRaw(text: string): string {
  return text.replace(NEEDS_ESCAPE, (unit) =>
    unit === '$' ? '\\$' : (ESCAPES[unit] ?? unicodeEscape(unit)),
  );
}

export function string(at: t.Node, value: string, quote: Quote): t.StringLiteral {
  return { type: 'StringLiteral', value, extra: { raw: quoted(value, quote), rawValue: value }, loc: at.loc };
}

/** For a finite number that is not negative: the others have no literal. */
export function number(at: t.Node, value: number): t.NumericLiteral {
  return { type: 'NumericLiteral', value, loc: at.loc };
}

export function unary(operator: t.UnaryExpression['operator'], argument: t.Expression): t.UnaryExpression {
  return make(argument, { type: 'UnaryExpression', operator, prefix: true, argument });
}

export function array(at: t.Node, elements: t.ArrayExpression['elements']): t.ArrayExpression {
  return { type: 'ArrayExpression', elements, loc: at.loc };
}

export function spread(argument: t.Node): t.SpreadElement {
  return make(argument, { type: 'SpreadElement', argument });
}

/** `name` or `'odd name'`, to stand as a key or after an object. */
export function key(at: t.Node, name: string, quote: Quote): t.Identifier | t.StringLiteral {
  return isIdentifierName(name) ? identifier(at, name) : string(at, name, quote);
}

export function property(at: t.Node, name: string, value: t.Node, quote: Quote): t.ObjectProperty {
  // Only as a computed key does `__proto__` make a property. Otherwise it sets the prototype.
  const computed = name === '__proto__';
  const id = computed ? string(at, name, quote) : key(at, name, quote);
  return make(at, { type: 'ObjectProperty', key: id, value, computed, shorthand: false });
}

export function access(at: t.Node, object: t.Node, property: t.Node): t.MemberExpression {
  const computed = property.type !== 'Identifier' && property.type !== 'PrivateName';
  return make(at, { type: 'MemberExpression', object, property, computed });
}

export function call(at: t.Node, callee: t.Node, args: t.Node[] = []): t.CallExpression {
  return make(at, { type: 'CallExpression', callee, arguments: args });
}

/** Tells bundlers that the call may go if its value is unused. */
export function pure<T extends t.CallExpression | t.NewExpression>(node: T): T {
  return { ...node, leadingComments: [{ type: 'CommentBlock', value: '#__PURE__' }] };
}

export function arrow(at: t.Node, body: t.Node, params: t.Node[] = []): t.ArrowFunctionExpression {
  const expression = body.type !== 'BlockStatement';
  return make(at, {
    type: 'ArrowFunctionExpression',
    params,
    body,
    expression,
    async: false,
    generator: false,
  });
}

export function block(at: t.Node, body: t.Node[]): t.BlockStatement {
  return make(at, { type: 'BlockStatement', body, directives: [] });
}

export function statement(at: t.Node, expression: t.Node): t.ExpressionStatement {
  return make(at, { type: 'ExpressionStatement', expression });
}

export function returning(at: t.Node, argument: t.Node): t.ReturnStatement {
  return make(at, { type: 'ReturnStatement', argument });
}

export function assignment(at: t.Node, left: t.Node, right: t.Node): t.ExpressionStatement {
  return statement(at, make(at, { type: 'AssignmentExpression', operator: '=', left, right }));
}

export function declaration(
  at: t.Node,
  kind: t.VariableDeclaration['kind'],
  id: t.Node,
  init: t.Node | null,
): t.VariableDeclaration {
  const declarator = make(at, { type: 'VariableDeclarator', id, init });
  return make(at, { type: 'VariableDeclaration', kind, declarations: [declarator] });
}

/** `export declaration`, or `export { specifiers }`. */
export function exporting(at: t.Node, what: t.Node | t.ExportSpecifier[]): t.ExportNamedDeclaration {
  const specifiers = Array.isArray(what) ? what : [];
  const declaration = Array.isArray(what) ? null : what;
  const isType =
    declaration &&
    (declaration.type === 'TSInterfaceDeclaration' ||
      declaration.type === 'TSTypeAliasDeclaration' ||
      ('declare' in declaration && declaration.declare));
  const exportKind = isType ? 'type' : 'value';
  const node = {
    type: 'ExportNamedDeclaration',
    declaration,
    specifiers,
    source: null,
    exportKind,
    loc: at.loc,
  };
  return node as t.ExportNamedDeclaration;
}

export function exportSpecifier(local: t.Identifier, exported: string, isType = false): t.ExportSpecifier {
  const exportKind = isType ? 'type' : 'value';
  return make(local, { type: 'ExportSpecifier', local, exported: identifier(local, exported), exportKind });
}

export function annotation(type: t.TSType): t.TSTypeAnnotation {
  return make(type, { type: 'TSTypeAnnotation', typeAnnotation: type });
}

/** Turns `target` into `source` in place, so that whatever holds `target` needs no update. */
export function become(target: t.Node, source: t.Node): void {
  const { leadingComments, trailingComments } = target;
  for (const field of Reflect.ownKeys(target)) Reflect.deleteProperty(target, field);
  Object.assign(target, source);
  if (leadingComments) target.leadingComments = [...leadingComments, ...(source.leadingComments ?? [])];
  if (trailingComments) target.trailingComments = trailingComments;
}
