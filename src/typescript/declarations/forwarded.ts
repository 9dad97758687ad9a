// Declares the names that generated imports and re-exports bring. An augmentation cannot name another module,
// so each is imported above it:
//
//   import { default as imported$0 } from './de.js';
//   declare module './locales.ts' { export { imported$0 as de }; }
import * as t from '@babel/types';

import { nameOf } from '../../syntax/exports.js';

import type { ExpandedText } from '../../text/index.js';
import type { Imports } from './imports.js';
import type { Outline } from './outline.js';
import { exportAs, moduleName } from './snippets.js';

interface Alias {
  readonly name: string;
  readonly statement: t.ImportDeclaration | t.ExportNamedDeclaration;
  /** Absent for the whole module. */
  readonly member: string | undefined;
}

export function forwardedNames(expanded: ExpandedText, outline: Outline, imports: Imports): t.Statement[] {
  const byName = new Map(aliasesOf(expanded, outline).map((alias) => [alias.name, alias]));
  return [...byName.values()].map(({ name, statement, member }, index) => {
    const local = t.identifier(`imported$${index}`);
    const specifier =
      member === undefined ? t.importNamespaceSpecifier(local) : t.importSpecifier(local, moduleName(member));
    imports.add(specifier, (statement.source as t.StringLiteral).value, statement.attributes);
    return exportAs(local, name);
  });
}

function aliasesOf({ program, expansion }: ExpandedText, outline: Outline): Alias[] {
  return program.body.flatMap((statement): Alias[] => {
    if (t.isExportNamedDeclaration(statement) && statement.source) {
      return statement.specifiers.flatMap((specifier) => {
        const name = nameOf(specifier.exported);
        const member = t.isExportSpecifier(specifier) ? nameOf(specifier.local) : undefined;
        return outline.isWritten(specifier) || name === 'default' ? [] : { name, statement, member };
      });
    }
    if (!t.isImportDeclaration(statement)) return [];
    return statement.specifiers.flatMap((specifier) => {
      const { local } = specifier;
      if (!outline.isNew(local)) return [];
      const imported = t.isImportSpecifier(specifier) ? nameOf(specifier.imported) : 'default';
      const member = t.isImportNamespaceSpecifier(specifier) ? undefined : imported;
      const exported = outline.exportsOf(local.name).filter(({ isWritten }) => !isWritten);
      // The source sees only the exports of an augmentation, so a name that it spells out has to be one.
      const names = [...exported, ...(expansion.analysis.free.has(local.name) ? [local] : [])];
      return names.map(({ name }) => ({ name, statement, member }));
    });
  });
}
