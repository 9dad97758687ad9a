// What repeats because its own name has the placeholder of a repeating variable.
import type * as t from '@babel/types';
import { MacroError, sourceText } from '../../../support/errors.js';
import { keyOf } from '../../../syntax/members.js';
import { mayHavePlaceholder } from '../../../syntax/names.js';
import { isDeclaration } from '../../../syntax/node-types.js';
import {
  declarationOf,
  declaredNames,
  fields,
  find,
  isAccess,
  isFunction,
  statementsOf,
  unwrap,
  walk,
} from '../../../syntax/tree.js';
import type { Facts, RepeatingVariable, Survey } from '../../analyze/facts.js';
import { namesWithPlaceholders } from '../../analyze/repeated-declarations.js';
import type { RepeatPosition } from '../position.js';

/** Any declaration of one name, with its `export`. Of a statement that declares several, the declarator. */
export const namedDeclaration: RepeatPosition = {
  triggers(node, parent, survey) {
    if (node.type === 'VariableDeclarator') return isAlone(parent) ? undefined : namesOf(node, survey);
    if (!statementsOf(parent) || !isDeclaration(node) || node.type === 'ExportDefaultDeclaration')
      return undefined;
    const declaration = declarationOf(node);
    if (declaration.type !== 'VariableDeclaration') return declaredNames(declaration);
    return isAlone(declaration)
      ? declaration.declarations.flatMap((each) => namesOf(each, survey))
      : undefined;
  },
};

function isAlone(declaration: t.Node): boolean {
  return (declaration as t.VariableDeclaration).declarations.length === 1;
}

function namesOf({ id, init }: t.VariableDeclarator, survey: Survey): t.Node[] {
  return id.type === 'Identifier' ? [id] : namesThatRepeatAll(id, init, survey);
}

/**
 * The elements of a pattern repeat, and make it longer. These are the names for which that cannot be meant, so that
 * the whole statement repeats:
 *
 *     const [$field$, set$Field$] = useState();     two elements repeat alike
 *     const { data: $name$ } = useQuery();          an element has a plain key
 *     const { $name$ } = load(name);                the value mentions the variable
 */
function namesThatRepeatAll(
  pattern: t.Node,
  value: t.Node | null | undefined,
  { mentions, repeats }: Survey,
): t.Node[] {
  const names: t.Node[] = [];
  walk(pattern, (element, parent) => {
    const variables = [...repeats(element)];
    if (variables.length === 0 || !parent)
      return element !== fields(pattern).typeAnnotation && fields(parent ?? pattern).right !== element;
    const shares = (others: ReadonlySet<RepeatingVariable>): boolean =>
      variables.some((each) => others.has(each));
    const hasTwin =
      parent.type === 'ArrayPattern' &&
      parent.elements.some((other) => other && other !== element && shares(repeats(other)));
    const hasPlainKey = element.type === 'ObjectProperty' && !shares(mentions(element.key));
    const target = element.type === 'ObjectProperty' ? element.value : element;
    if (hasTwin || hasPlainKey || (value && shares(mentions(value))))
      names.push(...namesWithPlaceholders(target.type === 'AssignmentPattern' ? target.left : target));
    return false;
  });
  return names;
}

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

/** A statement that assigns to a pasted name or member: `this.$axis$ = $axis$;`. */
export const assignment: RepeatPosition = {
  triggers(node, _parent, survey) {
    const expression = node.type === 'ExpressionStatement' ? unwrap(node.expression) : undefined;
    if (expression?.type === 'UpdateExpression') return pastedParts(expression.argument);
    if (expression?.type !== 'AssignmentExpression') return undefined;
    const { left, right } = expression;
    const isPattern = left.type === 'ArrayPattern' || left.type === 'ObjectPattern';
    return isPattern ? namesThatRepeatAll(left, right, survey) : pastedParts(left);
  },
};

function pastedParts(target: t.Node): t.Node[] {
  const node = unwrap(target);
  if (node.type === 'PrivateName') return [node.id];
  if (isAccess(node))
    return [...pastedParts(node.object), ...(node.computed ? [] : pastedParts(node.property))];
  return node.type === 'Identifier' && mayHavePlaceholder(node.name) ? [node] : [];
}

/** `$name$: if (!input[name]) return name;` The label goes, unless a `break` or a `continue` uses it. */
export const labelledStatement: RepeatPosition = {
  triggers: (node) => (node.type === 'LabeledStatement' ? [node.label] : undefined),
  emit({ preparer }, repetition, repeat, plain) {
    const node = repetition.node as t.LabeledStatement;
    const isJump = (each: t.Node): boolean =>
      (each.type === 'BreakStatement' || each.type === 'ContinueStatement') &&
      each.label?.name === node.label.name;
    return repeat(
      find(node.body, isJump, isFunction)
        ? plain()
        : preparer.withCommentsAround(node, preparer.many(node.body)),
    );
  },
};
