// What imports, exports and TypeScript's namespaces add to the graph.
import type * as t from '@babel/types';
import { importedName, nameOf } from '../../syntax/exports.js';
import { mayHavePlaceholder } from '../../syntax/names.js';
import { declaredNames } from '../../syntax/tree.js';
import type { Cell } from './graph.js';
import { PlainObject } from './objects.js';
import type { Owner, Reader } from './reader.js';

/** Gives false for a node that is no import or export. */
export function readModuleSyntax(reader: Reader, node: t.Node, owner: Owner): boolean {
  const { graph, linker, names } = reader;
  // `export` puts a declaration in the namespace around it, or else in the file's.
  const exports = owner.exports ?? linker.exports;
  const value = (child: t.Node | null | undefined): Cell => reader.value(child, owner);
  switch (node.type) {
    case 'ImportDeclaration':
      for (const specifier of node.importKind === 'type' ? [] : node.specifiers) {
        const name = importedName(specifier);
        names.declared(
          specifier.local,
          name === '*' ? linker.load(node.source, false) : linker.loadExport(node.source, name),
        );
      }
      return true;
    case 'TSImportEqualsDeclaration':
      if (node.moduleReference.type === 'TSExternalModuleReference')
        names.declared(node.id, linker.load(node.moduleReference.expression, true));
      return true;
    case 'TSModuleDeclaration': {
      const members = new PlainObject(graph);
      names.declared(declaredNames(node)[0], graph.cell(members));
      reader.value(node.body, { ...owner, exports: members });
      return true;
    }
    case 'ExportAllDeclaration':
      linker.exports.inherit(linker.load(node.source, false));
      return true;
    case 'ExportDefaultDeclaration':
      linker.exports.store('default', value(node.declaration));
      return true;
    case 'TSExportAssignment':
      graph.flow(value(node.expression), linker.whole);
      return true;
    case 'ExportNamedDeclaration':
      value(node.declaration);
      for (const id of declaredNames(node.declaration)) exports.store(keyOf(id), names.name(id));
      for (const specifier of node.specifiers) {
        const from = node.source && linker.load(node.source, false);
        const local = specifier.type === 'ExportSpecifier' ? specifier.local : undefined;
        const cell = from ? (local ? graph.load(from, nameOf(local)) : from) : value(local);
        linker.exports.store(keyOf(specifier.exported), cell);
      }
      return true;
    default:
      return false;
  }
}

/** Nothing for a pasted name, which may be any. */
function keyOf(node: t.Identifier | t.StringLiteral): string | undefined {
  return mayHavePlaceholder(nameOf(node)) ? undefined : nameOf(node);
}
