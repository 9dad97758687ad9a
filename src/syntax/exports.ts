// What a module imports and exports, read from its syntax.
import type * as t from '@babel/types';
import { declaredNames, isAccess, staticKey, unwrap } from './tree.js';

export type Export =
  /** A name of the module, or any expression. */
  | { readonly kind: 'local'; readonly node: t.Node }
  /** `name` is `*` for the namespace. */
  | { readonly kind: 'forwarded'; readonly source: t.StringLiteral; readonly name: string };

export interface Exports {
  readonly named: Map<string, Export>;
  /** The sources of `export *`. */
  readonly stars: t.StringLiteral[];
  /** What `module.exports` or `export =` is set to. */
  whole?: t.Node;
  isCommonJs: boolean;
}

export function nameOf(node: t.Identifier | t.StringLiteral): string {
  return node.type === 'Identifier' ? node.name : node.value;
}

/** The `'x'` of `require('x')`. */
export function requiredBy(node: t.Node | null | undefined): t.StringLiteral | undefined {
  if (node?.type !== 'CallExpression' || node.callee.type !== 'Identifier' || node.callee.name !== 'require')
    return;
  return node.arguments[0]?.type === 'StringLiteral' ? node.arguments[0] : undefined;
}

function isExportsObject(node: t.Node): boolean {
  if (node.type === 'Identifier') return node.name === 'exports';
  const isModule = isAccess(node) && node.object.type === 'Identifier' && node.object.name === 'module';
  return isModule && staticKey(node.property, node.computed) === 'exports';
}

/** Whether the node is `module.exports = …` or `exports.name = …`. */
export function isCommonJsExport(
  node: t.Node,
): node is t.AssignmentExpression & { left: t.MemberExpression } {
  if (node.type !== 'AssignmentExpression' || node.operator !== '=' || !isAccess(node.left)) return false;
  return isExportsObject(node.left) || isExportsObject(node.left.object);
}

/** The values that the statements export. Types are left out. */
export function exportsOf(statements: readonly t.Node[]): Exports {
  const exports: Exports = { named: new Map(), stars: [], isCommonJs: false };
  const local = (name: string, node: t.Node): unknown => exports.named.set(name, { kind: 'local', node });
  const setWhole = (node: t.Node): void => {
    exports.whole = node;
    exports.named.clear();
    const object = unwrap(node);
    if (object.type !== 'ObjectExpression' || object.properties.some(({ type }) => type !== 'ObjectProperty'))
      return;
    for (const { key, computed, value } of object.properties as t.ObjectProperty[]) {
      const name = staticKey(key, computed);
      if (name !== undefined) local(name, value);
    }
  };

  for (const statement of statements) {
    if ('exportKind' in statement && statement.exportKind === 'type') continue;
    if (statement.type === 'ExportAllDeclaration') exports.stars.push(statement.source);
    if (statement.type === 'ExportDefaultDeclaration') {
      local('default', declaredNames(statement.declaration)[0] ?? statement.declaration);
    }
    if (statement.type === 'ExportNamedDeclaration') {
      for (const id of declaredNames(statement.declaration)) local(id.name, id);
      for (const specifier of statement.specifiers) {
        const isNamed = specifier.type === 'ExportSpecifier';
        if (isNamed && specifier.exportKind === 'type') continue;
        const { source } = statement;
        const name = isNamed ? nameOf(specifier.local) : '*';
        if (source) exports.named.set(nameOf(specifier.exported), { kind: 'forwarded', source, name });
        else if (isNamed) local(nameOf(specifier.exported), specifier.local);
      }
    }
    if (statement.type === 'TSExportAssignment') {
      exports.isCommonJs = true;
      setWhole(statement.expression);
    }
    if (statement.type === 'ExpressionStatement' && isCommonJsExport(statement.expression)) {
      const { left, right } = statement.expression;
      const name = staticKey(left.property, left.computed);
      exports.isCommonJs = true;
      if (isExportsObject(left)) setWhole(right);
      else if (name !== undefined) local(name, right);
    }
  }
  return exports;
}
