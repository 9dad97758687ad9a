import type * as t from '@babel/types';
import { MacroError } from '../../support/errors.js';
import type { Binding } from '../../syntax/analysis.js';
import { mayHavePlaceholder } from '../../syntax/names.js';
import { declaredNames, statementsOf } from '../../syntax/tree.js';
import { isRepeating, type CallFacts, type RepeatingVariable } from './facts.js';

/** Finds each `const verb = each(list)`, and lets placeholders name it. */
export function findRepeatingVariables({
  analysis,
  calls,
  templates,
  mutations,
  file,
}: CallFacts): Map<t.Node, RepeatingVariable> {
  const variables = new Map<t.Node, RepeatingVariable>();
  const repeating = [...calls.values()]
    .filter(isRepeating)
    .sort((a, b) => (a.node.start ?? 0) - (b.node.start ?? 0));
  for (const call of repeating) {
    const declarator = analysis.parent(analysis.wrapped(call.node));
    if (declarator?.type !== 'VariableDeclarator') continue;
    const declaration = analysis.parent(declarator) as t.VariableDeclaration;
    const outer = analysis.parent(declaration);
    const ids = declaredNames(declarator);
    const bindings = ids.map((id) => analysis.binding(id) as Binding);
    const refuse = (at: t.Node, reason: string): MacroError => new MacroError(reason, file, at);
    const pasted = ids.find(({ name }) => mayHavePlaceholder(name));
    if (pasted)
      throw refuse(
        call.node,
        `${call.name}() needs a template here, to give the value of each \`${pasted.name}\`. Write \`${call.macro.usage}\`.`,
      );
    if (outer?.type === 'ExportNamedDeclaration') {
      throw refuse(
        declarator.id,
        'A repeating variable leaves no code, so it cannot be exported. Export its list, and repeat over that in each file.',
      );
    }
    if (declaration.kind !== 'const' || !statementsOf(outer)) {
      throw refuse(
        declarator.id,
        `A repeating variable needs a \`const\` statement, as in \`const item = ${call.name}(list);\`.`,
      );
    }
    const [assignment] = bindings.flatMap((binding) => mutations.assignments(binding));
    if (assignment)
      throw refuse(
        assignment,
        'A repeating variable stands for a value, so it cannot be assigned to. Copy it first.',
      );
    for (const binding of bindings) templates.addRepeating(binding);
    variables.set(declarator, { call, pattern: declarator.id, bindings, dependencies: new Set() });
  }
  return variables;
}
