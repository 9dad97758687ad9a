import type * as t from '@babel/types';
import { MacroError } from '../../support/errors.js';
import type { Binding } from '../../syntax/analysis.js';
import { isModulePath } from '../../syntax/exports.js';
import { mayHavePlaceholder } from '../../syntax/names.js';
import { isPlainStatement } from '../../syntax/node-types.js';
import type { NameNode } from '../../syntax/scope.js';
import { declarationOf, isAccess } from '../../syntax/tree.js';
import { explainUnknown, fixOfWord, parsePattern, PATH_IN_COMMENT } from '../template/placeholders.js';
import type { Template } from '../template/template.js';
import type { Call, CallFacts, RepeatedDeclaration, Repetitions, Suppliers } from './facts.js';
import { isNameWithPlaceholder, nameFor, namesWithPlaceholders } from './repeated-declarations.js';
import { nestedTemplates, resultTemplates } from './results.js';

/**
 * Checks every placeholder, also in code that no item reaches, and binds the constants that they name.
 * Gives the identifiers that have one.
 */
export function readPlaceholders(
  facts: CallFacts,
  repeated: ReadonlyMap<t.Node, RepeatedDeclaration>,
  repetitions: Repetitions,
): t.Node[] {
  const { analysis, templates, calls, file } = facts;
  const pasted = new Set<t.Node>();
  const checked = new Set<t.Node>();
  const use = (binding: Binding, node: t.Node): void => {
    templates.named.add(binding);
    templates.bindConstant(binding);
    pasted.add(node);
  };
  /** Gives false if a `$word$` names nothing. */
  const read = (node: NameNode, suppliers: readonly Template[]): boolean => {
    const { placeholders, unknown } = parsePattern(node.name, templates.namesAt(node, suppliers));
    for (const { binding } of placeholders) use(binding, node);
    return unknown === undefined;
  };
  /** `chains` are the lists of templates that may supply the name. A suggestion is taken from those of `call`. */
  const check = (node: NameNode, chains: (readonly Template[])[], call?: Call): void => {
    if (checked.has(node)) return;
    checked.add(node);
    if (chains.map((chain) => read(node, chain)).includes(true)) return;
    const problem = templates.whyUnknown(node, call ? nestedTemplates(facts, call) : []);
    if (problem) throw new MacroError(problem.reason, file, node, fixOfWord(file, node, problem));
  };

  const repeatedAt = (node: t.Node): RepeatedDeclaration | undefined => {
    const declaration = declarationOf(node);
    return repeated.get(
      declaration.type === 'VariableDeclaration' ? (declaration.declarations[0] as t.Node) : node,
    );
  };

  for (const { node, call, suppliers } of new Set(repeated.values())) {
    const chains = chainsOf(facts, suppliers);
    for (const name of namesWithPlaceholders(node, call)) check(name, chains, calls.get(call));
  }
  // `const $feild$ = each(…)` is a slip, and not a name that happens to have dollar signs.
  for (const call of calls.values()) {
    let value: t.Node = call.node;
    for (let node = analysis.parent(value); node; node = analysis.parent((value = node))) {
      if (isPlainStatement(node) || templates.isTemplate(node)) break;
      const name = nameFor(node, value);
      const isDirect = analysis.wrapped(call.node) === value;
      for (const each of name ? namesWithPlaceholders(name) : [])
        check(each, [[]], isDirect ? call : undefined);
    }
  }
  for (const { node } of templates.all()) {
    if (!templates.around(node)) for (const name of namesWithPlaceholders(node)) check(name, [[]]);
  }
  // A repeating variable reaches all of its scope. Of the names there, those of globals and properties are not ours.
  for (const name of repetitions.variables.size > 0
    ? analysis.withDollar.filter(isNameWithPlaceholder)
    : []) {
    const isRepeated = analysis.closest(name, (node) => repetitions.byNode.has(node));
    const isInReach = templates.namesAt(name).some((binding) => templates.isRepeating(binding));
    if (isRepeated || (isInReach && !isAccess(analysis.parent(name)))) check(name, [[]]);
  }
  for (const node of analysis.withDollar) {
    if (isModulePath(node, analysis.parent(node)) && mayHavePlaceholder(node.value)) {
      const names = templates.namesAt(node);
      const { placeholders, unknown } = parsePattern(node.value, names);
      const problem =
        unknown && names.some((binding) => templates.isRepeating(binding)) && explainUnknown(unknown, names);
      if (problem) throw new MacroError(problem.reason, file, node, fixOfWord(file, node, problem));
      for (const { binding } of placeholders) use(binding, node);
    }
  }
  for (const node of analysis.commented) {
    for (const { value } of [...(node.leadingComments ?? []), ...(node.trailingComments ?? [])]) {
      if (!mayHavePlaceholder(value)) continue;
      const names = templates
        .namesAt(node, repeatedAt(node)?.suppliers.templates)
        .filter((name) => templates.isBound(name));
      // What a comment pastes must not change the code, so a constant is evaluated for it apart.
      for (const { binding } of parsePattern(value.replace(PATH_IN_COMMENT, '$$$1$$'), names).placeholders)
        if (!templates.isRepeating(binding) || repetitions.variables.has(binding.declarations[0].owner))
          templates.named.add(binding);
    }
  }
  return [...pasted];
}

/** The chain and all that go on from it. A recursive macro is followed once. */
function chainsOf(facts: CallFacts, suppliers: Suppliers | undefined): (readonly Template[])[] {
  if (!suppliers) return [];
  const { templates } = suppliers;
  const last = templates.at(-1) as Template;
  const inner = templates.indexOf(last) < templates.length - 1 ? [] : resultTemplates(facts, last);
  return [templates, ...inner.flatMap((template) => chainsOf(facts, suppliers.through(template)))];
}
