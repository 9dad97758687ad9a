// What a module imports and exports, read from its syntax.
import type * as t from '@babel/types';
import type { Binding } from './analysis.js';
import { isOneOf } from './node-types.js';
import { declaredNames, isAccess, rootOf, staticKey } from './tree.js';

export type Export =
  /** A name of the module, or any expression. */
  | { readonly kind: 'local'; readonly node: t.Node }
  /** `name` is `*` for the namespace. */
  | { readonly kind: 'forwarded'; readonly source: t.StringLiteral; readonly name: string }
  /** It is set at `node`, perhaps not only there. */
  | { readonly kind: 'unknown'; readonly node: t.Node };

export interface Exports {
  readonly named: Map<string, Export>;
  /** The sources of `export *`. */
  readonly stars: t.StringLiteral[];
  /** What `module.exports` or `export =` is set to. */
  whole?: t.Node;
  isCommonJs: boolean;
  /** Set if the file uses `exports` in a way that may give any name any value. */
  obscuredAt?: t.Node;
}

export function nameOf(node: t.Identifier | t.StringLiteral): string {
  return node.type === 'Identifier' ? node.name : node.value;
}

/** Whether the node is the path of a module, where only a plain string can stand. */
export function isModulePath(node: t.Node, parent: t.Node | undefined): node is t.StringLiteral {
  return (
    node.type === 'StringLiteral' &&
    isOneOf(
      parent?.type,
      'ExportAllDeclaration',
      'ExportNamedDeclaration',
      'ImportDeclaration',
      'TSImportType',
      'TSExternalModuleReference',
    )
  );
}

/** The `'x'` of `require('x')`. */
export function requiredBy(node: t.Node | null | undefined): t.StringLiteral | undefined {
  if (node?.type !== 'CallExpression' || node.callee.type !== 'Identifier' || node.callee.name !== 'require')
    return;
  return node.arguments[0]?.type === 'StringLiteral' ? node.arguments[0] : undefined;
}

export function isExportsObject(node: t.Node): boolean {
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

/** The values that `export` statements export. Types are left out, unless `withTypes`. */
export function exportsOf(statements: readonly t.Node[], withTypes = false): Exports {
  const exports: Exports = { named: new Map(), stars: [], isCommonJs: false };
  const local = (name: string, node: t.Node): unknown => exports.named.set(name, { kind: 'local', node });
  for (const statement of statements) {
    if (!withTypes && 'exportKind' in statement && statement.exportKind === 'type') continue;
    if (statement.type === 'ExportAllDeclaration') exports.stars.push(statement.source);
    if (statement.type === 'ExportDefaultDeclaration') {
      local('default', declaredNames(statement.declaration)[0] ?? statement.declaration);
    }
    if (statement.type === 'ExportNamedDeclaration') {
      for (const id of declaredNames(statement.declaration)) local(id.name, id);
      for (const specifier of statement.specifiers) {
        const isNamed = specifier.type === 'ExportSpecifier';
        if (!withTypes && isNamed && specifier.exportKind === 'type') continue;
        const { source } = statement;
        const name = isNamed ? nameOf(specifier.local) : '*';
        if (source) exports.named.set(nameOf(specifier.exported), { kind: 'forwarded', source, name });
        else if (isNamed) local(nameOf(specifier.exported), specifier.local);
      }
    }
  }
  return exports;
}

/** The name that a specifier of an import asks for. It is `*` for the namespace. */
export function importedName(specifier: t.Node): string {
  if (specifier.type === 'ImportSpecifier') return nameOf(specifier.imported);
  return specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*';
}

/** A name that a top-level `import` or `require` declares. */
export interface ImportedName {
  readonly local: t.Identifier;
  readonly source: t.StringLiteral;
  /** As the other file exports it. */
  readonly name: string;
}

/** The imports of values. */
export function importsOf({ body }: t.Program): ImportedName[] {
  return body.flatMap((statement): ImportedName[] => {
    if (statement.type === 'ImportDeclaration') {
      const { source, specifiers } = statement;
      const values = isTypeImport(statement) ? [] : specifiers.filter((each) => !isTypeImport(each));
      return values.map((each) => ({ local: each.local, source, name: importedName(each) }));
    }
    return (statement.type === 'VariableDeclaration' ? statement.declarations : []).flatMap(
      ({ id, init }) => {
        const source = requiredBy(init);
        if (!source) return [];
        if (id.type === 'Identifier') return { local: id, source, name: '*' };
        return (id.type === 'ObjectPattern' ? id.properties : []).flatMap((item) => {
          const name = item.type === 'ObjectProperty' && staticKey(item.key, item.computed);
          return name && item.value.type === 'Identifier' ? { local: item.value, source, name } : [];
        });
      },
    );
  });
}

/** Whether an import, or one of its specifiers, says `type`. */
export function isTypeImport(node: t.Node | undefined): boolean {
  return node !== undefined && 'importKind' in node && node.importKind === 'type';
}

/** The path of the module that an import or a `require` takes the binding from. */
export function sourceOfImport(binding: Binding | undefined): t.StringLiteral | undefined {
  const owner = binding?.declarations[0].owner;
  if (owner?.type === 'ImportDeclaration') return owner.source;
  return owner?.type === 'VariableDeclarator' && owner.init ? requiredBy(rootOf(owner.init)) : undefined;
}

export const MODULE_SPECIFIERS: ReadonlySet<t.Node['type']> = new Set([
  'ImportSpecifier',
  'ImportDefaultSpecifier',
  'ImportNamespaceSpecifier',
  'ExportSpecifier',
  'ExportNamespaceSpecifier',
]);
