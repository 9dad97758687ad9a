// Each call of a function has its own `var`s. Among the statements of a loop, all the rounds would share one:
//
//   for (const x of xs) paste(() => { var seen; log(seen); seen = x; });
import type * as t from '@babel/types';
import { isDeferred } from '../../effects/code.js';
import { mayHavePlaceholder } from '../../syntax/names.js';
import type { Facts } from '../analyze/facts.js';
import type { Frame } from '../evaluate/frame.js';
import type { Binding } from '../../syntax/analysis.js';
import { isLoop } from '../../syntax/tree.js';
import type { Template } from '../template/template.js';

/** A plain `var` of the template that could carry a value from one round to another, if the item is in a loop. */
export function varSharedByRounds(facts: Facts, template: Template, item: Frame): Binding | undefined {
  for (const bindings of template.privates.values()) {
    for (const binding of bindings) {
      const isPlainVar = binding.declarations[0].kind === 'var' && !mayHavePlaceholder(binding.name);
      if (isPlainVar && isInLoop(facts, item) && !isSetBeforeUse(facts, binding)) return binding;
    }
  }
  return undefined;
}

/** Whether the code inside runs at another time. That of a template goes where the template is called. */
function runsLater({ templates }: Facts, node: t.Node): boolean {
  return isDeferred(node) && !templates.isTemplate(node);
}

function isInLoop(facts: Facts, item: Frame): boolean {
  return item.stack().some(({ invocation }) => {
    const around = facts.analysis.closest(invocation?.node, (node) => isLoop(node) || runsLater(facts, node));
    return around !== undefined && isLoop(around);
  });
}

/** Whether its declaration always gives it a value before any use, and no function can keep it past the round. */
function isSetBeforeUse(facts: Facts, { declarations: [{ owner }], references, scope }: Binding): boolean {
  const { analysis } = facts;
  const around = analysis.parent(analysis.parent(owner) as t.Node) as t.Node;
  const block = around.type === 'ForStatement' ? analysis.parent(around) : around;
  const functionOf = (node: t.Node): t.Node | undefined =>
    analysis.closest(node, (each) => runsLater(facts, each));
  const home = functionOf(owner);
  return (
    Boolean((owner as t.VariableDeclarator).init) &&
    block === scope.node &&
    references.every(({ node }) => (node.start ?? 0) >= (owner.end ?? 0) && functionOf(node) === home)
  );
}
