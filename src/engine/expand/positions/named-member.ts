import type * as t from '@babel/types';
import { mayHavePlaceholder } from '../../../syntax/names.js';
import type { Facts, RepeatingVariable } from '../../analyze/facts.js';
import { excerpt, MacroError } from '../../../support/errors.js';
import { keyOf } from '../../../syntax/members.js';
import { fields, isAccess, statementsOf } from '../../../syntax/tree.js';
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

/** `const [$field$, set$Field$] = useState()` would take all the fields and then all the setters from one array. */
function twoElements({ analysis, file }: Facts, pattern: t.Node, variable: RepeatingVariable): MacroError {
  const text = (node: t.Node | undefined): string => (node && excerpt(file, node)) ?? '…';
  const statement = analysis.closest(pattern, (node) => statementsOf(analysis.parent(node)));
  const { name, args } = variable.call;
  return new MacroError(
    `Several elements of this pattern repeat for \`${text(variable.pattern)}\`, so it could mean two things.\n` +
      `For one statement for each item, write \`${name}(${text(args[0])}, (${text(variable.pattern)}) => { ${text(statement)} });\`.\n` +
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
