// Finds where a file imports the macros, in any of the ways that JavaScript and TypeScript have.
import type * as t from '@babel/types';
import { isForeign, MacroError } from '../../support/errors.js';
import { PACKAGE } from '../../support/package.js';
import type { ScopeAnalysis } from '../../syntax/analysis.js';
import { requiredBy } from '../../syntax/exports.js';
import { isAccess, staticKey } from '../../syntax/tree.js';
import type { Facts, MacroImport, Source } from './facts.js';

export function findImports({ file, packages }: Source, analysis: ScopeAnalysis): MacroImport[] {
  const isOurs = (source: t.StringLiteral | null | undefined): source is t.StringLiteral =>
    Boolean(source && packages.includes(source.value));
  const error = (at: t.Node, reason: string): MacroError => new MacroError(reason, file, at);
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
      throw error(local, `Take the macros by their names, as in \`const { each } = require('${PACKAGE}')\`.`);
    }
    const imported =
      name && text !== undefined && text !== 'default' ? { name: text, node: name } : undefined;
    imports.push({ binding, imported, style, source });
  };

  for (const statement of analysis.roots.flatMap((root) => (root as t.Program).body)) {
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
      throw error(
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
    if (access?.type === 'ExpressionStatement' && analysis.parent(access) === analysis.root) continue;
    const picked = isAccess(access) && !access.computed ? access.property : undefined;
    const declarator = analysis.parent(picked && access ? access : value);
    if (declarator?.type !== 'VariableDeclarator') {
      throw error(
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

/** Whether the file gets the macros with `require`, and so cannot be given `import` or `export`. */
export function requiresMacros({ packages }: Source, analysis: ScopeAnalysis): boolean {
  const calls = analysis.free.get('require') ?? [];
  return calls.some(({ parent }) => packages.includes(requiredBy(parent)?.value ?? '') && !isForeign(parent));
}

/** The source of an `import` or a `require` of the macros that binds nothing. */
export function bareImportOf(statement: t.Node, packages: readonly string[]): t.StringLiteral | undefined {
  const isBare = statement.type === 'ImportDeclaration' && statement.specifiers.length === 0;
  const source = isBare
    ? statement.source
    : statement.type === 'ExpressionStatement' && requiredBy(statement.expression);
  return source && packages.includes(source.value) ? source : undefined;
}

/** Whether a name in a type refers to the one that this package exports as `exported`. */
export function namesOurType(
  { analysis, imports }: Facts,
  name: t.Node,
  exported: string,
  root = analysis.binding(name.type === 'TSQualifiedName' ? name.left : name),
): boolean {
  const isMember = name.type === 'TSQualifiedName';
  const found = imports.find(({ binding }) => binding === root);
  return found !== undefined && (isMember ? name.right.name : found.imported?.name) === exported;
}
