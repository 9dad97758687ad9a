// Finds the declarations, properties and members whose name has a placeholder of the template in their value:
// `const $x$ = each(xs, (x) => …)`. Each is repeated once for each item.
import type * as t from '@babel/types';
import { getOrCreate } from '../../support/maps.js';
import { mayHavePlaceholder } from '../../syntax/names.js';
import type { NameNode } from '../../syntax/scope.js';
import { fields, isField, walk } from '../../syntax/tree.js';
import { parsePattern } from '../template/placeholders.js';
import type { Template } from '../template/template.js';
import type { CallFacts, RepeatedDeclaration, Suppliers } from './facts.js';
import { resultTemplates } from './results.js';

/** The part of `node` that names `value`, if `value` is the value of something with a name. */
export function nameFor(node: t.Node, value: t.Node): t.Node | undefined {
  if (node.type === 'VariableDeclarator') return node.init === value ? node.id : undefined;
  if (node.type === 'TSEnumMember') return node.id;
  if (node.type === 'JSXAttribute') return node.name;
  if (node.type === 'AssignmentExpression') return node.right === value ? node.left : undefined;
  return (node.type === 'ObjectProperty' || isField(node)) && node.value === value ? node.key : undefined;
}

export function isNameWithPlaceholder(node: t.Node): node is NameNode {
  const { name } = node as { name?: unknown };
  return typeof name === 'string' && mayHavePlaceholder(name);
}

export function namesWithPlaceholders(root: t.Node, except?: t.Node): NameNode[] {
  const names: NameNode[] = [];
  walk(root, (node) => {
    if (isNameWithPlaceholder(node)) names.push(node);
    return node !== except;
  });
  return names;
}

export function findRepeatedDeclarations(facts: CallFacts): Map<t.Node, RepeatedDeclaration> {
  const { analysis, calls } = facts;
  const found = new Map<t.Node, RepeatedDeclaration>();
  for (const { node: call, macro, template } of calls.values()) {
    if (macro.kind !== 'template' || !template) continue;
    let value = analysis.wrapped(call);
    if (analysis.parent(value)?.type === 'JSXExpressionContainer') value = analysis.parent(value) as t.Node;
    const owner = analysis.parent(value) as t.Node;
    const name = nameFor(owner, value);
    const node = owner.type === 'AssignmentExpression' ? analysis.parent(owner) : owner;
    if (!name || !node || (owner !== node && node.type !== 'ExpressionStatement')) continue;
    const names = namesWithPlaceholders(name, fields(name).typeAnnotation as t.Node | undefined);
    const suppliers = names.length > 0 && suppliersOf(facts, names, []).through(template);
    if (!suppliers) continue;
    const declaration = { node, call, names, suppliers };
    found.set(node, declaration).set(call, declaration);
  }
  return found;
}

/** Chains are made on demand, since a recursive macro has no end of them, and once, so that one can key a cache. */
function suppliersOf(
  facts: CallFacts,
  names: readonly NameNode[],
  templates: readonly Template[],
): Suppliers {
  const longer = new Map<Template, Suppliers | null>();
  const extend = (template: Template): Suppliers | null => {
    const chain = suppliersOf(facts, names, [...templates, template]);
    const isUsed = names.some((node) => {
      const { placeholders } = parsePattern(node.name, facts.templates.namesAt(node, chain.templates));
      return placeholders.some(({ binding }) => template.names.includes(binding));
    });
    const leadsOn = (): boolean =>
      !templates.includes(template) && resultTemplates(facts, template).some((inner) => chain.through(inner));
    return isUsed || leadsOn() ? chain : null;
  };
  return {
    templates,
    through: (template) => getOrCreate(longer, template, () => extend(template)) ?? undefined,
  };
}
