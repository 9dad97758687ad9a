// Small pieces of TypeScript that read better as text than as calls of builders.
import { parse } from '@babel/parser';
import * as t from '@babel/types';

/** The nodes have no positions, so the map takes no notice of them. */
export function statements(code: string): t.Statement[] {
  const options = { sourceType: 'module', allowUndeclaredExports: true, attachComment: false } as const;
  const { program } = parse(code, { ...options, plugins: ['typescript'] });
  return (t.removePropertiesDeep(program) as t.Program).body;
}

export function type(code: string): t.TSType {
  return (statements(`type T = ${code};`)[0] as t.TSTypeAliasDeclaration).typeAnnotation;
}

/** `export declaration`, with the comments where TypeScript looks for them. */
export function exported(declaration: t.Declaration): t.ExportNamedDeclaration {
  const { leadingComments, loc } = declaration;
  const bare = { ...declaration, leadingComments: null };
  return { ...t.exportNamedDeclaration(bare), leadingComments, loc };
}

/** An export or an import may have any string for its name. */
export function moduleName(name: string): t.Identifier | t.StringLiteral {
  return t.isValidIdentifier(name, false) ? t.identifier(name) : t.stringLiteral(name);
}

export function exportAs(local: t.Identifier, name: string): t.ExportNamedDeclaration {
  const { loc } = local;
  const specifier = t.exportSpecifier({ ...t.identifier(local.name), loc }, { ...moduleName(name), loc });
  return t.exportNamedDeclaration(null, [specifier]);
}
