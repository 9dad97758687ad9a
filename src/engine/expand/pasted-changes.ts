import type * as t from '@babel/types';
import type { Variable } from '../evaluate/frame.js';
import { getOrCreate } from '../../support/maps.js';
import type { TemplateContext } from '../template/context.js';

/**
 * Finds the pasted references that may change an object whose value the build has used. Which object one means
 * shows only once it is pasted:
 *
 *     const list = ['list']; each(list, (x) => { $x$.push(1); });
 *
 * Gives the variables that each may change, should it turn out to refer to them.
 */
export function findPastedChanges(unit: TemplateContext): Map<t.Node, Set<Variable>> {
  const { analysis, root, evaluator, pastedReferences } = unit;
  const changes = new Map<t.Node, Set<Variable>>();
  const used = new Map<string, Variable[]>();
  for (const binding of pastedReferences.size > 0 ? analysis.bindings : []) {
    const variable = root.variable(binding);
    if (typeof variable.value === 'object' && variable.value !== null)
      getOrCreate(used, binding.name, () => []).push(variable);
  }
  for (const [node, names] of pastedReferences) {
    for (const variable of [...names].flatMap((name) => used.get(name) ?? [])) {
      const found = evaluator.constancy.changesOf(variable.value as object, { source: unit, nodes: [node] });
      if (found.length > 0) getOrCreate(changes, node, () => new Set()).add(variable);
    }
  }
  return changes;
}
