// The arguments of macros that the build uses up. The output has no trace of `pick<User>('nmae')` in
// `each(pick<User>('nmae'), …)`, so a type checker has to be shown it apart.
import type * as t from '@babel/types';
import { isForeign } from '../errors.js';
import type { Binding } from '../syntax/analysis.js';
import { fields, find, isFunctionLiteral, statementsOf, walk } from '../syntax/tree.js';
import type { ExpandedText } from '../text/index.js';
import {
  type BuildCode,
  type BuildStatement,
  editsInside,
  endOf,
  lostNames,
  selfContained,
  startOf,
} from './build-code.js';

/** These would mean something else in the function that holds the check. */
const TIED_TO_PLACE = /^(ThisExpression|Super|AwaitExpression|YieldExpression|PrivateName)$/;

/** `statements` are those that the checker gets too. The `parent` of each result is the outermost block that can hold it. */
export function buildArgumentsOf(expanded: ExpandedText, statements: readonly BuildStatement[]): BuildCode[] {
  const { analysis, calls, needsExpansion } = expanded.expansion;
  const parts = [...calls.values()]
    .flatMap(({ node, args }) => (isForeign(node) ? [] : args.flatMap((arg) => partsOf(arg, expanded))))
    .filter((node) => !needsExpansion.has(node) && !find(node, ({ type }) => TIED_TO_PLACE.test(type)));
  if (parts.length === 0) return [];

  // An argument that is passed on as code is checked in the output, where it has its context.
  const passed = new Set<t.Node>();
  const byPlace = new Map(parts.map((node) => [node.loc, node]));
  walk(expanded.program, ({ loc, type }) => {
    const part = byPlace.get(loc);
    if (part?.type === type) passed.add(part);
  });
  const expansions = editsInside(expanded, statements);
  const isInStatement = (node: t.Node): boolean =>
    statements.some((each) => analysis.contains(each.node, node)) &&
    !expansions.some(({ start, end }) => start <= startOf(node) && endOf(node) <= end);

  const found = parts.flatMap((node) =>
    passed.has(node) || isInStatement(node) ? [] : (asBuildCode(node, expanded) ?? []),
  );
  const outermost = found.filter(
    (inner) => !found.some((outer) => outer !== inner && analysis.contains(outer.node, inner.node)),
  );
  return selfContained([...statements, ...outermost], lostNames(expanded))
    .filter((each) => outermost.includes(each))
    .sort((a, b) => startOf(a.node) - startOf(b.node));
}

/** The parts that can have a type error: `f(x)` of `['a', NAME, { key: f(x) }]`. Most lists have none. */
function partsOf(node: t.Node | null, expanded: ExpandedText): t.Node[] {
  const within = (nodes: readonly (t.Node | null)[]): t.Node[] =>
    nodes.flatMap((each) => partsOf(each, expanded));
  if (!node || expanded.expansion.calls.has(node)) return [];
  // In JavaScript, parentheses may belong to a JSDoc `@satisfies`.
  if (node.extra?.parenthesized && node.leadingComments) return [node];
  switch (node.type) {
    case 'ArrayExpression':
      return within(node.elements);
    case 'ObjectExpression':
      return within(node.properties);
    case 'ObjectProperty':
      return within([node.value]);
    case 'SpreadElement':
      return within([node.argument]);
    case 'TSAsExpression':
      return isConstAssertion(node) ? within([node.expression]) : [node];
    default:
      // Out of its place, a function would lose the types of its parameters.
      return /^(Identifier|ObjectMethod|(?!Template)\w+Literal)$/.test(node.type) || isFunctionLiteral(node)
        ? []
        : [node];
  }
}

function isConstAssertion({ typeAnnotation: type }: t.TSAsExpression): boolean {
  return type.type === 'TSTypeReference' && (type.typeName as t.Identifier).name === 'const';
}

/** Gives nothing if a name in the node would not mean the same in a check. */
function asBuildCode(node: t.Node, expanded: ExpandedText): BuildCode | undefined {
  const { editor, hygiene, program } = expanded;
  const { analysis, templates } = expanded.expansion;
  const mentions = new Set<string>();
  const outer = new Set<Binding>();
  let isMovable = true;
  walk(node, (each) => {
    const name = analysis.occurrence(each)?.node.name;
    const binding = analysis.binding(each);
    if (name === undefined || (binding && analysis.contains(node, binding.scope.node))) return;
    mentions.add(name);
    if (binding) outer.add(binding);
    // There is no telling which block has generated the name.
    else if (hygiene.bindings.some((other) => other.scope.parent && other.name === name)) isMovable = false;
  });

  const isRenamed = ({ declarations }: Binding): boolean =>
    editor.patches.some(({ start }) => start === startOf(declarations[0].node));
  const isUnfit = (binding: Binding): boolean =>
    templates.isBound(binding) || isRenamed(binding) || mayBeNarrowed(binding, node, expanded);
  const scopes = new Set([...outer].map(({ scope }) => scope.node));
  const parent = analysis.closest(node, (each) => scopes.has(each)) ?? program;
  const isWritten =
    statementsOf(parent) && !analysis.closest(parent, (each) => editor.replacements.has(each));
  return isMovable && isWritten && ![...outer].some(isUnfit)
    ? { node, parent, bindings: [], mentions }
    : undefined;
}

/** Whether an earlier condition mentions the name, as in `if (EXTRA) each(EXTRA.slice(1), …)`. */
function mayBeNarrowed({ references }: Binding, node: t.Node, { expansion }: ExpandedText): boolean {
  const { analysis } = expansion;
  const isCondition = (each: t.Node): boolean => {
    const parent = analysis.parent(each) ?? each;
    const { test, discriminant, left } = fields(parent);
    return each === (parent.type === 'LogicalExpression' ? left : (test ?? discriminant));
  };
  return references.some((reference) => {
    const condition = analysis.closest(reference.node, isCondition);
    const block = analysis.closest(condition, statementsOf);
    return condition && block && endOf(condition) <= startOf(node) && analysis.contains(block, node);
  });
}
