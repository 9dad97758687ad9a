// Declares the names that generated imports and re-exports bring. An augmentation cannot name another module,
// so each is imported above it:
//
//   import { default as imported$0 } from './de.js';
//   declare module './locales.ts' { export { imported$0 as de }; }
import * as t from '@babel/types';
import { nameOf } from '../../syntax/exports.js';
import { type Occurrence, TYPE, VALUE } from '../../syntax/scope.js';
import type { ExpandedText } from '../../text/index.js';
import type { Imports } from './imports.js';
import type { TopLevel } from './top-level.js';
import { exportAs, moduleName, statements } from './snippets.js';

interface Alias {
  readonly name: string;
  readonly statement: t.ImportDeclaration | t.ExportNamedDeclaration;
  /** Absent for the whole module. */
  readonly member: string | undefined;
  /** Where the source spells out the name of a generated import. */
  readonly uses?: readonly Occurrence[];
}

export function forwardedNames(expanded: ExpandedText, topLevel: TopLevel, imports: Imports): t.Statement[] {
  const byName = new Map(aliasesOf(expanded, topLevel).map((alias) => [alias.name, alias]));
  const stars = expanded.program.body.flatMap((node) =>
    t.isExportAllDeclaration(node) && !topLevel.isWritten(node)
      ? { ...node, leadingComments: null, trailingComments: null }
      : [],
  );
  const named = [...byName.values()].flatMap(({ name, statement, member, uses }, index) => {
    const local = t.identifier(`imported$${index}`);
    const specifier =
      member === undefined ? t.importNamespaceSpecifier(local) : t.importSpecifier(local, moduleName(member));
    imports.addValue(specifier, (statement.source as t.StringLiteral).value, statement.attributes);
    if (!uses) return exportAs({ ...local, loc: statement.loc }, name);
    // The source sees the declarations that an augmentation exports, but not the names in its `export { … }`.
    if (member === undefined) return statements(`export import ${name} = ${local.name};`);
    const isUsedAs = (wanted: number): boolean => uses.some(({ space }) => space & wanted);
    return statements(`${isUsedAs(VALUE) ? `export var ${name}: typeof ${local.name};` : ''}
        ${isUsedAs(TYPE) ? `export type ${name} = ${local.name};` : ''}`);
  });
  return [...stars, ...named];
}

function aliasesOf({ program, expansion }: ExpandedText, topLevel: TopLevel): Alias[] {
  return program.body.flatMap((statement): Alias[] => {
    if (t.isExportNamedDeclaration(statement) && statement.source) {
      return statement.specifiers.flatMap((specifier) => {
        const name = nameOf(specifier.exported);
        const member = t.isExportSpecifier(specifier) ? nameOf(specifier.local) : undefined;
        return topLevel.isWritten(specifier) || name === 'default' ? [] : { name, statement, member };
      });
    }
    if (!t.isImportDeclaration(statement)) return [];
    return statement.specifiers.flatMap((specifier) => {
      const { local } = specifier;
      if (!topLevel.isNew(local)) return [];
      const imported = t.isImportSpecifier(specifier) ? nameOf(specifier.imported) : 'default';
      const member = t.isImportNamespaceSpecifier(specifier) ? undefined : imported;
      const exported = topLevel.exportsOf(local.name).filter(({ isWritten }) => !isWritten);
      const aliases: Alias[] = exported.map(({ name }) => ({ name, statement, member }));
      const uses = expansion.analysis.free.get(local.name);
      return uses ? [...aliases, { name: local.name, statement, member, uses }] : aliases;
    });
  });
}
