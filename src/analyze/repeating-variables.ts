import type * as t from '@babel/types';
import { excerpt, MacroError } from '../errors.js';
import type { Binding } from '../syntax/analysis.js';
import { declaredNames, fields, statementsOf } from '../syntax/tree.js';
import { mayHavePlaceholder } from '../template/placeholders.js';
import { type CallFacts, isRepeating, type RepeatingVariable } from './facts.js';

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

/** The error for a mention of a repeating variable in nothing that repeats. It shows what may have been meant. */
export function strayMention(
  { analysis, file }: CallFacts,
  at: t.Node,
  { call, pattern, bindings }: RepeatingVariable,
): MacroError {
  const text = (node: t.Node | undefined): string => (node && excerpt(file, node)) ?? '…';
  const each = (body: string): string => `${call.name}(${text(call.args[0])}, (${text(pattern)}) => ${body})`;
  const owner = analysis.binding(at)?.declarations[0].owner;
  const isComputed =
    owner?.type === 'VariableDeclarator' && owner.id !== pattern && !mayHavePlaceholder(text(at));
  const subject = isComputed
    ? `is computed from \`${text(pattern)}\`, so it has a value for each item`
    : `has a value for each item of \`${text(pattern)}\``;
  const problem = `\`${text(at)}\` ${subject}, but nothing around it has that in its name, so it could mean two things.`;
  const statement = analysis.closest(at, (node) => statementsOf(analysis.parent(node)));
  const placeholder = mayHavePlaceholder(text(at)) ? `$${bindings[0]?.name}$` : `$${text(at)}$`;
  const { key, computed } = fields(analysis.parent(at) as t.Node);
  let outer = `For one statement for each item, write \`${each(`{ ${text(statement)} }`)};\`.`;
  // In a template, a declaration would be out of sight, and a `return` would end the first copy.
  if (/Declaration$|^(Return|Throw)/.test(statement?.type ?? ''))
    outer = `For one declaration for each item, put a placeholder such as \`${placeholder}\` in its name.`;
  if (computed && key === at)
    outer = `For one member for each item, write \`${placeholder}\` in the place of \`[${text(at)}]\`.`;
  const isType = analysis.closest(at, ({ type }) => /^TSType(Annotation|Parameter)/.test(type));
  const inner = isType
    ? `For a union of all the items, name it first: \`type All = ${text(analysis.parent(at))}\`.`
    : `For all the items in this one place, spread them: \`...${each(isComputed ? '…' : text(at))}\`.`;
  const reason = `${problem}\n${outer}\n${inner}`;
  return new MacroError(reason, file, at);
}
