// The constants, functions, types and imports that only the build uses. The output lacks them, but the user
// wrote them, and so a type checker has to see them.
import type * as t from '@babel/types';
import { getOrCreate } from '../maps.js';
import type { Binding } from '../syntax/analysis.js';
import type { Editor } from '../syntax/editor.js';
import { declarationOf, declaredNames, statementsOf, walk } from '../syntax/tree.js';
import { mayHavePlaceholder } from '../template/placeholders.js';
import { type Edit, editsOf } from '../text/edits.js';
import type { ExpandedText } from '../text/index.js';

/** A written statement that the output has lost, or of which it has lost some names. */
export interface BuildStatement {
  readonly node: t.Node;
  readonly parent: t.Node;
  /** The edit that removes or shortens it. */
  readonly edit: Edit;
  /** The names that are lost. */
  readonly bindings: Binding[];
  /** The names that occur in their declarations. */
  readonly mentions: Set<string>;
}

/** Those that can be put back, in the order of the text. One cannot if generated code has taken its name. */
export function buildStatementsOf(expanded: ExpandedText): BuildStatement[] {
  const { expansion, editor, output, hygiene, program } = expanded;
  const { analysis, templates } = expansion;
  const lists = new Map<t.Node, Set<string>>();
  const namesIn = (parent: t.Node): Set<string> =>
    getOrCreate(lists, parent, () => new Set(statementsOf(parent)?.flatMap(namesDeclaredBy)));
  const found = new Map<t.Node, BuildStatement>();
  const unfit = new Set<t.Node>();
  const lost = new Set<string>();

  for (const binding of analysis.bindings) {
    for (const { owner, kind } of binding.declarations) {
      const isVariable = owner.type === 'VariableDeclarator';
      const node = isVariable ? (analysis.parent(owner) as t.Node) : owner;
      const parent = analysis.parent(node) as t.Node;
      if (kind === 'param' || !editor.replacements.has(node) || !statementsOf(parent)) continue;
      if (analysis.closest(parent, (each) => editor.replacements.has(each))) continue;
      const current = editor.current(node);
      if (current.flatMap(namesDeclaredBy).includes(binding.name)) continue;
      if (templates.isBound(binding) || (isVariable && templates.isBuildTime(owner))) {
        unfit.add(node);
        continue;
      }
      if (isVariable && current[0] === node && mayHavePlaceholder(binding.name)) continue;
      lost.add(binding.name);
      const edit = output.edits.find(({ start, end }) => start <= startOf(node) && endOf(node) - 1 <= end);
      const isTaken = mayHavePlaceholder(binding.name) || namesIn(parent).has(binding.name);
      if (!edit || isTaken || current.some((each) => each !== node)) {
        unfit.add(node);
        continue;
      }
      const statement = getOrCreate(found, node, () => ({
        node,
        parent,
        edit,
        bindings: [],
        mentions: new Set<string>(),
      }));
      if (!statement.bindings.includes(binding)) statement.bindings.push(binding);
      if (kind !== 'import')
        walk(owner, (each) => each.type !== 'Identifier' || statement.mentions.add(each.name));
    }
  }
  const statements = [...found.values()].filter(({ node }) => !unfit.has(node));
  if (statements.some(({ mentions }) => mentions.size > 0)) {
    // A generated declaration may be lost too.
    for (const { scope, name } of hygiene.bindings)
      if (!scope.parent && !namesIn(program).has(name)) lost.add(name);
    for (const { name } of analysis.bindings.filter((each) => isExpandedAway(each, expanded)))
      lost.delete(name);
  }
  return selfContained(statements, lost).sort((a, b) => startOf(a.node) - startOf(b.node));
}

/** Leaves out the statements that mention a lost name which none of the remaining ones declares. */
export function selfContained(statements: BuildStatement[], lost: ReadonlySet<string>): BuildStatement[] {
  const declared = new Set(statements.flatMap(namesOf));
  const rest = statements.filter(({ mentions }) =>
    [...mentions].every((name) => declared.has(name) || !lost.has(name)),
  );
  return rest.length === statements.length ? rest : selfContained(rest, lost);
}

export function namesOf({ bindings }: BuildStatement): string[] {
  return bindings.map(({ name }) => name);
}

/** The expansions of the macro calls inside the statements, which the output never printed. */
export function editsInside(expanded: ExpandedText, statements: readonly BuildStatement[]): Edit[] {
  const { editor } = expanded;
  const nodes = statements.map(({ node }) => node);
  const isInside = ({ start, end }: { start?: number | null; end?: number | null }): boolean =>
    nodes.some((node) => startOf(node) < (start ?? 0) && (end ?? Infinity) <= endOf(node));
  const inner = Object.assign(Object.create(editor) as Editor, {
    replacements: new Map([...editor.replacements].filter(([target]) => isInside(target))),
    insertions: new Map([...editor.insertions].filter(([target]) => isInside(target))),
    current: (node: t.Node) => editor.current(node),
  });
  return editsOf({ ...expanded, editor: inner }).filter(isInside);
}

/** A file whose only import was that of the macros would become a script, and its names global. */
export function stopsBeingModule({ program, expansion }: ExpandedText): boolean {
  if (/\.[cm][jt]s$/.test(expansion.file.path ?? '')) return false;
  if (expansion.imports.some(({ style }) => style === 'commonjs')) return false;
  return !program.body.some(({ type }) => /^(Import|Export|TSExportAssignment)/.test(type));
}

/** Whether each use of the name has given way to what it stands for, as that of a defined macro has. */
function isExpandedAway(binding: Binding, { expansion: { templates } }: ExpandedText): boolean {
  const { owner } = binding.declarations[0];
  return !binding.scope.parent && owner.type === 'VariableDeclarator' && templates.isBuildTime(owner);
}

function namesDeclaredBy(statement: t.Node): string[] {
  if (statement.type === 'ImportDeclaration') return statement.specifiers.map(({ local }) => local.name);
  if (statement.type === 'TSImportEqualsDeclaration') return [statement.id.name];
  return declaredNames(declarationOf(statement)).map(({ name }) => name);
}

export const startOf = (node: t.Node): number => node.start as number;
export const endOf = (node: t.Node): number => node.end as number;
