import type * as t from '@babel/types';
import { mayHavePlaceholder } from '../../../syntax/names.js';
import type { Facts, RepeatingVariable } from '../../analyze/facts.js';
import { MacroError, sourceText } from '../../../support/errors.js';
import { keyOf } from '../../../syntax/members.js';
import { fields, isAccess } from '../../../syntax/tree.js';
import type { RepeatPosition } from '../position.js';

/** A member of a class, an interface, a type literal, an enum, an object or a pattern, or a JSX attribute. */
export const namedMember: RepeatPosition = {
  triggers(node, parent) {
    if (parent.type === 'ArrayPattern') return [boundName(node)];
    if (node.type === 'JSXAttribute' && node.name.type === 'JSXNamespacedName')
      return [node.name.namespace, node.name.name];
    if (node.type === 'TSMappedType') return undefined;
    const key = fields(node).computed ? undefined : keyOf(node);
    // In `const { [field]: $field$ } = user`, the name is on the right.
    return [
      key,
      node.type === 'ObjectProperty' && parent.type === 'ObjectPattern' ? boundName(node.value) : undefined,
    ];
  },
  emit({ facts }, { node, levels }, repeat, plain) {
    const pattern = facts.analysis.parent(node) as t.Node;
    const repeatsAlike = (other: t.Node | null): boolean =>
      other !== node &&
      Boolean(
        facts.repetitions.byNode
          .get(other as t.Node)
          ?.levels.some(({ variable }) => variable === levels[0]?.variable),
      );
    if (pattern.type === 'ArrayPattern' && pattern.elements.some(repeatsAlike))
      throw twoElements(facts, pattern, levels[0]?.variable as RepeatingVariable);
    return repeat(plain());
  },
};

/** Among parameters or in the head of a loop, there is no statement to repeat instead. */
function twoElements({ file }: Facts, pattern: t.Node, variable: RepeatingVariable): MacroError {
  return new MacroError(
    `Several elements of this pattern repeat for \`${sourceText(file, variable.pattern)}\`, so it could mean two things.\n` +
      'For one pattern for each item, take the value apart in a `const` statement.\n' +
      'For one long pattern, give each of those elements a repeating variable of its own.',
    file,
    pattern,
  );
}

function boundName(target: t.Node): t.Node | undefined {
  const node = target.type === 'AssignmentPattern' ? target.left : target;
  if (isAccess(node)) return node.computed ? undefined : node.property;
  return node.type === 'Identifier' && mayHavePlaceholder(node.name) ? node : undefined;
}
