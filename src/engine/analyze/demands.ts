// Which arguments and conditions the build needs the value of. The others are computed only if they are certain:
//
//   paste(name(), size(), (x, n) => { const $x$ = n; });   // `name()` is run, and `size()` is passed on
import type * as t from '@babel/types';
import { isClassMember, isOneOf } from '../../syntax/node-types.js';
import type { Demand } from '../evaluate/frame.js';
import type { Binding } from '../../syntax/analysis.js';
import {
  declaredNames,
  fields,
  find,
  isAccess,
  isFunction,
  staticKey,
  unwrap,
  walk,
} from '../../syntax/tree.js';
import type { Template } from '../template/template.js';
import type { Call, CallFacts, Repetitions } from './facts.js';

type Branching = t.IfStatement | t.ConditionalExpression | t.LogicalExpression;

/** Gives the demand of each argument, item and condition that is less than `needed`. */
export function findDemands(
  facts: CallFacts,
  pastedNames: readonly t.Node[],
  repetitions: Repetitions,
): Map<t.Node, Demand> {
  const demands = new Map<t.Node, Demand>();
  const pasted = new Set(pastedNames);
  const tests = new Set<t.Node>();
  for (const { node: root } of facts.templates.all()) {
    walk(root, (node) => {
      if (node !== root && facts.templates.isTemplate(node)) return false;
      if (
        node.type !== 'IfStatement' &&
        node.type !== 'ConditionalExpression' &&
        node.type !== 'LogicalExpression'
      )
        return;
      const test = node.type === 'LogicalExpression' ? node.left : node.test;
      const demand = demandOfTest(facts, node, pasted);
      if (demand !== 'needed') demands.set(test, demand);
      if (demand !== 'certain') tests.add(test);
    });
  }

  const needed = neededBindings(facts, tests);
  const isNeeded = (pattern: t.Node | null | undefined): boolean =>
    declaredNames(pattern).some((id) => needed.has(facts.analysis.binding(id) as Binding));
  const assign = (
    argument: t.Node | null | undefined,
    pattern: t.Node | null | undefined,
    demand: Demand,
  ): void => {
    if (!argument || argument.type === 'SpreadElement') return;
    const parts = isNeeded(pattern) && matchedParts(unwrap(argument), pattern as t.Node);
    if (parts) for (const [part, inner] of parts) assign(part, inner, demand);
    else if (!isNeeded(pattern)) setWithParts(demands, argument, demand);
  };
  for (const call of facts.calls.values()) {
    const { macro, args, template } = call;
    if (macro.kind !== 'template' || !template) continue;
    args.forEach((argument, index) => {
      const pattern = parameterFor(call, index);
      const list = unwrap(argument);
      if (macro.isSingle) assign(argument, pattern, 'certain');
      else if (list.type === 'ArrayExpression')
        for (const item of list.elements) assign(item, pattern, 'computable');
    });
  }
  for (const declarator of repetitions.declarations.keys() as Iterable<t.VariableDeclarator>) {
    if (!repetitions.variables.has(declarator) && !isNeeded(declarator.id))
      demands.set(declarator, 'computable');
  }
  for (const { call, pattern } of repetitions.variables.values()) {
    const list = unwrap(call.args[0] as t.Node);
    if (list.type === 'ArrayExpression')
      for (const item of list.elements) assign(item, pattern, 'computable');
  }
  return demands;
}

/** The pattern that gets an argument. After a spread, or in a rest parameter, that may be any of several. */
function parameterFor({ args, template }: Call, index: number): t.Node | undefined {
  const params = template?.params ?? [];
  const isShifted = args.slice(0, index + 1).some(({ type }) => type === 'SpreadElement');
  if (isShifted)
    return { type: 'RestElement', argument: { type: 'ArrayPattern', elements: params } } as t.Node;
  return params[index] ?? params.find(({ type }) => type === 'RestElement');
}

/** The parts of a literal, each with the part of the pattern that gets it. */
function matchedParts(literal: t.Node, pattern: t.Node): [t.Node | null, t.Node | null | undefined][] {
  const isPlain = (items: readonly (t.Node | null)[]): boolean =>
    items.every(
      (item) => !item || (!isOneOf(item.type, 'RestElement', 'SpreadElement') && !fields(item).computed),
    );
  if (
    literal.type === 'ArrayExpression' &&
    pattern.type === 'ArrayPattern' &&
    isPlain([...literal.elements, ...pattern.elements])
  ) {
    return literal.elements.map((item, index) => [item, pattern.elements[index]]);
  }
  if (
    literal.type !== 'ObjectExpression' ||
    pattern.type !== 'ObjectPattern' ||
    !isPlain([...literal.properties, ...pattern.properties])
  )
    return [];
  const targets = pattern.properties as t.ObjectProperty[];
  return literal.properties.flatMap((item) => {
    if (item.type !== 'ObjectProperty') return [];
    const elements = targets
      .filter(({ key }) => staticKey(key) === staticKey(item.key))
      .map(({ value }) => value);
    return [
      [item.value, elements.length === 1 ? elements[0] : ({ type: 'ArrayPattern', elements } as t.Node)],
    ];
  });
}

/** The parts of a literal are evaluated one by one. */
function setWithParts(demands: Map<t.Node, Demand>, node: t.Node, demand: Demand): void {
  demands.set(node, demand);
  const literal = unwrap(node);
  const parts =
    literal.type === 'ArrayExpression'
      ? literal.elements
      : literal.type === 'ObjectExpression'
        ? literal.properties
        : [];
  for (const part of parts)
    if (part) setWithParts(demands, part.type === 'ObjectProperty' ? part.value : part, demand);
}

/** The parameters and constants whose values reach a name, a list, a helper or one of `tests`. */
function neededBindings({ analysis, templates, calls }: CallFacts, tests: ReadonlySet<t.Node>): Set<Binding> {
  const needed = new Set(templates.named);
  const isNeeded = (pattern: t.Node | undefined): boolean =>
    declaredNames(pattern).some((id) => needed.has(analysis.binding(id) as Binding));
  const isNeededAt = (reference: t.Node): boolean => {
    if (reference.type === 'JSXIdentifier') return true;
    for (
      let node: t.Node = reference, parent;
      (parent = analysis.parent(node)) && !templates.isTemplate(parent);
      node = parent
    ) {
      const call = calls.get(parent);
      if (
        tests.has(node) ||
        isOneOf(
          parent.type,
          'TSPropertySignature',
          'TSMethodSignature',
          'TSIndexSignature',
          'TSTypeQuery',
          'TSEnumMember',
        )
      )
        return true;
      if (isClassMember(parent) && fields(parent).key === node) return true;
      if (parent.type === 'VariableDeclarator' && isNeeded(parent.id)) return true;
      if (parent.type === 'AssignmentPattern' && isNeeded(parent.left)) return true;
      if (parent.type === 'TemplateLiteral' && calls.has(analysis.parent(parent) as t.Node)) return true;
      if (call?.macro.kind === 'join' && call.args[0] === node) return true;
      const index = call ? call.args.indexOf(node) : -1;
      if (
        call &&
        index >= 0 &&
        call.macro.kind !== 'join' &&
        (!call.macro.isSingle || isNeeded(parameterFor(call, index)))
      )
        return true;
    }
    return false;
  };
  const candidates = analysis.bindings.filter(
    (binding) => templates.owner(binding) ?? templates.isBound(binding),
  );
  for (let count = -1; count !== needed.size;) {
    count = needed.size;
    for (const binding of candidates)
      if (!needed.has(binding) && binding.references.some(({ node }) => isNeededAt(node)))
        needed.add(binding);
  }
  return needed;
}

/**
 * A test is needed if it decides whether a pasted name or a member exists, or ends a recursion. It is worth computing
 * if its branches have anything else to expand, which may be possible only for the items that pass it.
 */
function demandOfTest(facts: CallFacts, branching: Branching, pasted: ReadonlySet<t.Node>): Demand {
  const { analysis, templates, calls } = facts;
  const template = templates.around(branching) as Template;
  if (isRecursive(facts, template)) return 'needed';
  const isReturn = ({ type }: t.Node): boolean => type === 'ReturnStatement';
  let decided: readonly (t.Node | null | undefined)[] =
    branching.type === 'LogicalExpression' ? [branching.right] : [branching.consequent, branching.alternate];
  if (branching.type === 'IfStatement' && find(branching, isReturn, isFunction))
    decided = [(analysis.closest(branching, isFunction) as t.Function).body];

  let demand: Demand = 'certain';
  const seen = new Set<t.Node>();
  const visit = (node: t.Node): void => {
    const call = calls.get(node);
    const isMemberRead = pasted.has(node) && isAccess(analysis.parent(node)) && !analysis.occurrence(node);
    if ((pasted.has(node) && !isMemberRead) || node.type === 'ClassExpression') demand = 'needed';
    if (call && call.macro.kind !== 'helper' && call.macro.kind !== 'join' && !call.template)
      demand = 'needed';
    if (demand === 'certain' && (isMemberRead || (call && !call.macro.isSingle))) demand = 'computable';
    const defined = call?.template?.definition && call.template.node;
    if (defined && !seen.has(defined) && seen.add(defined)) walk(defined, visit);
  };
  for (const node of decided) if (node) walk(node, visit);
  return demand;
}

/** Whether the template is a defined macro, or a part of one, that calls itself. */
function isRecursive({ templates, calls }: CallFacts, inner: Template): boolean {
  let template: Template | undefined = inner;
  while (template && !template.definition) template = templates.around(template.node);
  const reached = new Set<Template>();
  const visit = (node: t.Node): void => {
    const called = calls.get(node)?.template;
    if (called?.definition && !reached.has(called) && reached.add(called)) walk(called.node, visit);
  };
  if (template) walk(template.node, visit);
  return template !== undefined && reached.has(template);
}
