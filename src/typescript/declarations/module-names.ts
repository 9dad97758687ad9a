// Generated imports and re-exports. An augmentation may name no other module in a specifier, so each name is
// imported above it, under an alias.
import * as t from '@babel/types';
import { nameOf } from '../../syntax/exports.js';
import type { ExpandedText } from '../../text/index.js';
import type { Imports } from './imports.js';
import type { Outline } from './outline.js';
import { exportAs, statements } from './snippets.js';

export function generatedModuleNames(
  { program, expansion }: ExpandedText,
  outline: Outline,
  imports: Imports,
): t.Statement[] {
  let count = 0;
  const namespaceOf = (module: string): string => {
    const alias = `module$${count++}`;
    imports.add(t.importNamespaceSpecifier(t.identifier(alias)), module);
    return alias;
  };

  /** Only an export of the augmentation is in scope in the source, so only what the source names gets one. */
  const declare = (specifier: t.ImportDeclaration['specifiers'][number], module: string): t.Statement[] => {
    const { name } = specifier.local;
    if (outline.isWritten(specifier) || !expansion.analysis.free.has(name)) return [];
    const imported = t.isImportSpecifier(specifier) ? nameOf(specifier.imported) : 'default';
    if (!t.isValidIdentifier(imported, false)) return [];
    const path = t.isImportNamespaceSpecifier(specifier) ? '' : `.${imported}`;
    return statements(`export import ${name} = ${namespaceOf(module)}${path};`);
  };

  const reexport = (
    specifier: t.ExportNamedDeclaration['specifiers'][number],
    module: string,
  ): t.Statement[] => {
    if (outline.isWritten(specifier)) return [];
    const alias = t.isExportSpecifier(specifier) ? `export$${count++}` : namespaceOf(module);
    if (t.isExportSpecifier(specifier)) imports.addNamed(alias, nameOf(specifier.local), module);
    return [exportAs({ ...t.identifier(alias), loc: specifier.exported.loc }, nameOf(specifier.exported))];
  };

  return program.body.flatMap((node) => {
    if (t.isExportAllDeclaration(node))
      return outline.isWritten(node) ? [] : { ...node, leadingComments: null, trailingComments: null };
    if (t.isImportDeclaration(node))
      return node.specifiers.flatMap((each) => declare(each, node.source.value));
    if (!t.isExportNamedDeclaration(node) || !node.source) return [];
    const module = node.source.value;
    return node.specifiers.flatMap((each) => reexport(each, module));
  });
}
