// The imports of a declaration file. They stand outside the augmentation, which may have none.
import * as t from '@babel/types';
import { requiredBy } from '../../syntax/exports.js';
import { staticKey } from '../../syntax/tree.js';
import type { TopLevel, TopDeclaration } from './top-level.js';
import { moduleName } from './snippets.js';

type Specifier = t.ImportDeclaration['specifiers'][number];

export class Imports {
  /** What brings each imported name into scope. */
  private readonly byName = new Map<string, t.Statement>();
  /** How the source resolves its imports, if its extension says so. That of a `.d.ts` file may differ. */
  private readonly mode: string | undefined;

  constructor(source: string, topLevel: TopLevel) {
    this.mode = /\.m[jt]s$/.test(source) ? 'import' : /\.c[jt]s$/.test(source) ? 'require' : undefined;
    for (const node of topLevel.imports) {
      if (t.isTSImportEqualsDeclaration(node)) {
        this.byName.set(node.id.name, {
          ...node,
          isExport: false,
          leadingComments: null,
          trailingComments: null,
        });
      } else {
        for (const specifier of node.specifiers) this.add(specifier, node.source.value, node.attributes);
      }
    }
    if (/\.[cm]?jsx?$/.test(source)) for (const unit of topLevel.units) this.addRequire(unit);
  }

  get(name: string): t.Statement | undefined {
    return this.byName.get(name);
  }

  /** `import { name as local } from 'module'` */
  addNamed(local: string, name: string, module: string): void {
    this.add(t.importSpecifier(t.identifier(local), moduleName(name)), module);
  }

  /** An import that can be exported again as a value. */
  addValue(
    specifier: Specifier,
    module: string,
    attributes?: t.ImportAttribute[] | null,
  ): t.ImportDeclaration {
    const node = t.importDeclaration([{ ...specifier }], t.stringLiteral(module));
    node.attributes = attributes;
    this.byName.set(specifier.local.name, node);
    return node;
  }

  add(specifier: Specifier, module: string, attributes?: t.ImportAttribute[] | null): void {
    const node = this.addValue(specifier, module, attributes);
    if (this.mode && !attributes?.length) {
      // Only an import of types may say how it resolves. Its values still have their types.
      node.importKind = 'type';
      for (const each of node.specifiers) if (t.isImportSpecifier(each)) each.importKind = 'value';
      node.attributes = [t.importAttribute(t.stringLiteral('resolution-mode'), t.stringLiteral(this.mode))];
    }
  }

  /** Only in JavaScript does TypeScript take `require` for an import. */
  private addRequire({ node }: TopDeclaration): void {
    const declarator = t.isVariableDeclaration(node) ? node.declarations[0] : undefined;
    const module = requiredBy(declarator?.init)?.value;
    if (!declarator || module === undefined) return;
    const { id } = declarator;
    if (t.isIdentifier(id)) {
      const reference = t.tsExternalModuleReference(t.stringLiteral(module));
      this.byName.set(id.name, t.tsImportEqualsDeclaration(t.identifier(id.name), reference));
    }
    for (const property of t.isObjectPattern(id) ? id.properties : []) {
      if (!t.isObjectProperty(property) || !t.isIdentifier(property.value)) continue;
      const name = staticKey(property.key, property.computed);
      if (name !== undefined) this.addNamed(property.value.name, name, module);
    }
  }
}
