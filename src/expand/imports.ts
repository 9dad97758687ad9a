// Finds where a file imports the macros, in any of the ways that JavaScript and TypeScript have.
import type * as t from '@babel/types';
import { PACKAGE } from '../package.js';
import type { Analysis, Binding } from '../syntax/analysis.js';
import { requiredBy } from '../syntax/exports.js';
import type { Frame } from '../evaluate/frame.js';
import { isAccess, staticKey } from '../syntax/tree.js';

export interface MacroImport {
  readonly binding: Binding;
  /** Nothing, where the binding holds all the macros. */
  readonly imported: { readonly name: string; readonly node: t.Node } | undefined;
  readonly style: 'esm' | 'commonjs';
  readonly source: t.StringLiteral;
}

export function findImports(analysis: Analysis, sources: readonly string[], root: Frame): MacroImport[] {
  const isOurs = (source: t.StringLiteral | null | undefined): source is t.StringLiteral =>
    Boolean(source && sources.includes(source.value));
  const imports: MacroImport[] = [];
  const add = (
    local: t.Node,
    name: t.Node | undefined,
    style: MacroImport['style'],
    source: t.StringLiteral,
  ): void => {
    const binding = analysis.binding(local);
    const text = name && staticKey(name);
    if (!binding || (name && text === undefined)) {
      throw root.error(
        local,
        `Take the macros by their names, as in \`const { each } = require('${PACKAGE}')\`.`,
      );
    }
    const imported =
      name && text !== undefined && text !== 'default' ? { name: text, node: name } : undefined;
    imports.push({ binding, imported, style, source });
  };

  for (const statement of (analysis.root as t.Program).body) {
    if (statement.type === 'ImportDeclaration' && isOurs(statement.source)) {
      for (const specifier of statement.specifiers) {
        add(
          specifier.local,
          specifier.type === 'ImportSpecifier' ? specifier.imported : undefined,
          'esm',
          statement.source,
        );
      }
    } else if (statement.type === 'TSImportEqualsDeclaration') {
      const { moduleReference: reference } = statement;
      // TypeScript compiles `export` in such a file to CommonJS by itself.
      if (reference.type === 'TSExternalModuleReference' && isOurs(reference.expression)) {
        add(statement.id, undefined, 'esm', reference.expression);
      }
    } else if (
      'source' in statement &&
      isOurs(statement.source) &&
      !('exportKind' in statement && statement.exportKind === 'type')
    ) {
      throw root.error(
        statement,
        `Macros cannot be re-exported: they do not exist at run time. Import them from '${PACKAGE}' in each file.`,
      );
    }
  }

  for (const { parent: call } of analysis.free.get('require') ?? []) {
    const source = requiredBy(call);
    if (!isOurs(source)) continue;
    const value = analysis.wrapped(call);
    const access = analysis.parent(value);
    const picked = isAccess(access) && !access.computed ? access.property : undefined;
    const declarator = analysis.parent(picked && access ? access : value);
    if (declarator?.type !== 'VariableDeclarator') {
      throw root.error(
        call,
        `Put the macros in a constant first, as in \`const { each } = require('${PACKAGE}')\`.`,
      );
    }
    if (declarator.id.type !== 'ObjectPattern' || picked) {
      add(declarator.id, picked, 'commonjs', source);
      continue;
    }
    for (const item of declarator.id.properties) {
      if (item.type === 'RestElement' || item.computed) add(item, undefined, 'commonjs', source);
      else add(item.value, item.key, 'commonjs', source);
    }
  }
  return imports;
}
