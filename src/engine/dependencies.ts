// What an expansion rests on in its own file. An edit of any other statement cannot change it, as long as that
// statement mentions none of the names, so an editor need not expand again.
import type * as t from '@babel/types';
import { isReserved } from '../syntax/names.js';
import { VALUE } from '../syntax/scope.js';
import { Evaluator } from './evaluate/evaluator.js';
import { UNSET } from './evaluate/frame.js';
import type { Expansion } from './expand/expand-calls.js';
import { Hygiene } from './finalize/hygiene.js';

export interface OwnDependencies {
  /** The top-level statements that hold macros, and those that declare what these use, however indirectly. */
  readonly statements: ReadonlySet<t.Node | undefined>;
  /** The top-level and global values that they name. Any other use of one may change it, or keep it from being pruned. */
  readonly values: ReadonlySet<string>;
  /** The same for types, of which it matters only whether a statement uses them. */
  readonly types: ReadonlySet<string>;
}

export function ownDependenciesOf(
  expansion: Expansion,
  hygiene: Hygiene,
  evaluator: Evaluator,
): OwnDependencies | undefined {
  const { analysis, editor, marks, calls, undecided, repetitions, root } = expansion;
  // The search for changes follows objects anywhere. The type checker and `gensym` read the whole file.
  const readsAll = [...calls.values()].some(({ macro }) => macro.readsWholeFile);
  if (readsAll || evaluator.constancy.hasSearched || undecided.size > 0 || repetitions.module)
    return undefined;
  const statements = editor.changedStatements(analysis);
  for (const node of [...calls.keys(), ...editor.patches.flatMap(({ node }) => node ?? [])])
    statements.add(analysis.statementOf(node));
  for (const { node } of editor.comments) statements.add(analysis.statementOf(node));
  // A pasted name may lead to a constant that no statement spells.
  for (const binding of analysis.bindings) {
    if (!binding.scope.parent && root.variable(binding).value !== UNSET)
      statements.add(analysis.statementOf(binding.declarations[0].node));
  }
  const [values, types] = [new Set<string>(), new Set<string>()];
  for (const statement of statements) {
    for (const { occurrence, binding } of analysis.namesByStatement.get(statement as t.Node) ?? []) {
      if (binding?.scope.parent) continue;
      ((binding ?? occurrence).space & VALUE ? values : types).add(occurrence.node.name);
      for (const { node } of binding?.declarations ?? []) statements.add(analysis.statementOf(node));
    }
  }
  for (const { name, declarations, open, isDisplaced } of hygiene.bindings) {
    const mark = marks.get(declarations[0].node);
    // Whether such a generated name is used decides an error, a warning or its spelling.
    if (
      open &&
      (isDisplaced ||
        mark?.ifUnused ||
        mark?.isStranded ||
        mark?.isEvaluated ||
        name in globalThis ||
        isReserved(name) ||
        !mark?.pasted)
    )
      values.add(name);
  }
  return { statements, values, types };
}
