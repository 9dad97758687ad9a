// The constants, functions, types and imports that only the build uses. The output lacks them, but the user
// wrote them, and so a type checker has to see them.
import type * as t from '@babel/types';
import { isForeign } from '../support/errors.js';
import type { Binding, ScopeAnalysis } from '../syntax/analysis.js';
import { isExport, isOneOf } from '../syntax/node-types.js';
import { declarationOf, declaredNames, walk } from '../syntax/tree.js';
import { editsOf, type Edit } from '../text/edits.js';
import type { ExpandedText } from '../text/index.js';

/** A statement or an argument that is written in the source, and that the output lacks. */
export interface BuildCode {
  readonly node: t.Node;
  /** The block in which it is to be checked. */
  readonly parent: t.Node;
  /** The names that it declares. */
  readonly bindings: readonly Binding[];
  /** The names that it uses. */
  readonly mentions: ReadonlySet<string>;
}

/** The output may have kept some of its names. `bindings` and `mentions` are those of the lost ones. */
export interface BuildStatement extends BuildCode {
  /** The edit that removes or shortens it. */
  readonly edit: Edit;
}

/** The lost statements that can be put back without a name that is missing, in the order of the text. */
export function buildStatementsOf(expanded: ExpandedText): BuildStatement[] {
  const { expansion, editor, output } = expanded;
  const { analysis } = expansion;
  const statements = [...expanded.pruned.statements].flatMap(([node, bindings]) => {
    const parent = analysis.parent(node) as t.Node;
    // In code without semicolons, the last sign of a statement may belong to the next line, and stay.
    const edit = output.edits.find(({ start, end }) => start <= startOf(node) && endOf(node) - 1 <= end);
    if (!edit || analysis.closest(parent, (each) => editor.replacements.has(each))) return [];
    return { node, parent, edit, bindings, mentions: mentionsOf(bindings, expanded) };
  });
  const lost = statements.some(({ mentions }) => mentions.size > 0) ? lostNames(expanded) : new Set<string>();
  return selfContained(statements, lost).sort((a, b) => startOf(a.node) - startOf(b.node));
}

/** Leaves out the statements that mention a lost name which none of the remaining ones declares. */
export function selfContained<T extends BuildCode>(statements: T[], lost: ReadonlySet<string>): T[] {
  const declared = new Set(statements.flatMap(namesOf));
  const rest = statements.filter(({ mentions }) =>
    [...mentions].every((name) => declared.has(name) || !lost.has(name)),
  );
  return rest.length === statements.length ? rest : selfContained(rest, lost);
}

/** The bindings of the file itself. Those in the definitions of shared macros have offsets in other files. */
export function ownBindings({ bindings }: ScopeAnalysis): Binding[] {
  return bindings.filter(({ declarations }) => !isForeign(declarations[0].node));
}

export function namesOf({ bindings }: BuildCode): string[] {
  return bindings.map(({ name }) => name);
}

/** The expansions of the macro calls inside the statements, which the output never printed. */
export function editsInside(expanded: ExpandedText, statements: readonly BuildStatement[]): Edit[] {
  const isInside = ({ start, end }: { start?: number | null; end?: number | null }): boolean =>
    statements.some(({ node }) => startOf(node) < (start ?? 0) && (end ?? Infinity) <= endOf(node));
  return editsOf(expanded, {
    only: (node) => isInside(node) && !expanded.pruned.statements.has(node),
  }).filter(isInside);
}

/** The names that the output no longer declares: written ones in any block, and generated ones at the top level. */
export function lostNames({ pruned }: ExpandedText): Set<string> {
  const topLevel = [...pruned.bindings].filter(({ scope, isDisplaced }) => !scope.parent && !isDisplaced);
  return new Set([...topLevel, ...[...pruned.statements.values()].flat()].map(({ name }) => name));
}

function mentionsOf(bindings: readonly Binding[], { expansion: { analysis } }: ExpandedText): Set<string> {
  const owners = bindings.flatMap(({ declarations }) =>
    declarations.flatMap(({ kind, owner }) => (kind === 'import' ? [] : owner)),
  );
  const mentions = new Set<string>();
  // The tree has what the macros made, and the analysis has what was pruned from it.
  for (const owner of owners) walk(owner, (node) => node.type !== 'Identifier' || mentions.add(node.name));
  for (const references of [
    ...ownBindings(analysis).map((each) => each.references),
    ...analysis.free.values(),
  ]) {
    for (const { node } of references)
      if (
        !isForeign(node) &&
        owners.some((owner) => startOf(owner) <= startOf(node) && endOf(node) <= endOf(owner))
      )
        mentions.add(node.name);
  }
  return mentions;
}

/** What has to be appended to a file whose only import was that of the macros, or its names would become global. */
export function moduleMarkerOf({ program, expansion }: ExpandedText): string {
  const needsNone =
    /\.[cm][jt]s$/.test(expansion.file.path ?? '') ||
    expansion.imports.some(({ style }) => style === 'commonjs') ||
    program.body.some(
      (node) => isExport(node) || isOneOf(node.type, 'ImportDeclaration', 'TSExportAssignment'),
    );
  return needsNone ? '' : '\nexport {};';
}

export function namesDeclaredBy(statement: t.Node): string[] {
  if (statement.type === 'ImportDeclaration') return statement.specifiers.map(({ local }) => local.name);
  if (statement.type === 'TSImportEqualsDeclaration') return [statement.id.name];
  return declaredNames(declarationOf(statement)).map(({ name }) => name);
}

export const startOf = (node: t.Node): number => node.start as number;
export const endOf = (node: t.Node): number => node.end as number;
