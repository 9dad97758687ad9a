// The arguments of macros that the build uses up. The output has no trace of `pick<User>('nmae')` in
// `each(pick<User>('nmae'), …)`, so a type checker has to be shown it apart.
import type * as t from '@babel/types';
import type { Call } from '../engine/analyze/facts.js';
import { isForeign } from '../support/errors.js';
import { getOrCreate } from '../support/maps.js';
import type { Binding, ScopeAnalysis } from '../syntax/analysis.js';
import { isAtom, isContainerLiteral, isOneOf, type NodeType } from '../syntax/node-types.js';
import { fields, find, isFunctionLiteral, statementsOf, walk } from '../syntax/tree.js';
import type { ExpandedText } from '../text/index.js';
import {
  editsInside,
  endOf,
  lostNames,
  selfContained,
  startOf,
  type BuildCode,
  type BuildStatement,
} from './build-code.js';

export interface BuildArgument extends BuildCode {
  /** The text of the type that a defined macro gives to its parameter. */
  readonly type?: string | undefined;
}

interface Candidate {
  readonly node: t.Node;
  readonly type?: t.Node;
  /** Follows the type, for a rest parameter or an optional one. */
  readonly suffix?: string;
}

const isDataSyntax = (node: t.Node): boolean =>
  isAtom(node) || isContainerLiteral(node) || node.type === 'ObjectProperty';

/** These would mean something else in the function that holds the check. */
const TIED_TO_PLACE = new Set<NodeType>([
  'ThisExpression',
  'Super',
  'AwaitExpression',
  'YieldExpression',
  'PrivateName',
]);

/** `statements` are those that the checker gets too. The `parent` of each result is the outermost block that can hold it. */
export function buildArgumentsOf(
  expanded: ExpandedText,
  statements: readonly BuildStatement[],
): BuildArgument[] {
  const { analysis, calls, needsExpansion } = expanded.expansion;
  const candidates = [...calls.values()]
    .filter((call) => !isForeign(call.node))
    .flatMap((call): Candidate[] => [
      ...typedArgumentsOf(call, expanded),
      ...call.args.flatMap((arg) => partsOf(arg, expanded)).map((node) => ({ node })),
    ])
    .filter(({ node }) => !needsExpansion.has(node) && !find(node, ({ type }) => TIED_TO_PLACE.has(type)));
  if (candidates.length === 0) return [];

  // An argument that is passed on as code is checked in the output, where it has its context.
  const typesInOutput = new Map<unknown, Set<string>>();
  walk(expanded.program, ({ loc, type }) => getOrCreate(typesInOutput, loc, () => new Set()).add(type));
  const isInOutput = ({ loc, type }: t.Node): boolean => typesInOutput.get(loc)?.has(type) ?? false;
  const isPassed = ({ node, type }: Candidate): boolean =>
    type ? Boolean(find(node, (each) => !isDataSyntax(each) && isInOutput(each))) : isInOutput(node);
  const expansions = editsInside(expanded, statements);
  const isInStatement = (node: t.Node): boolean =>
    statements.some((each) => analysis.contains(each.node, node)) &&
    !expansions.some(({ start, end }) => start <= startOf(node) && endOf(node) <= end);

  const conditions = new Map<Binding, t.Node[]>();
  const found: BuildArgument[] = [];
  // The sort is stable, so an argument with its type comes before its parts.
  for (const candidate of candidates.sort((a, b) => startOf(a.node) - startOf(b.node))) {
    const { node } = candidate;
    const last = found.at(-1)?.node;
    if ((last && startOf(node) < endOf(last)) || isPassed(candidate) || isInStatement(node)) continue;
    const argument = asBuildArgument(candidate, expanded, conditions);
    if (argument) found.push(argument);
  }
  const usable = new Set<BuildCode>(selfContained([...statements, ...found], lostNames(expanded)));
  return found.filter((each) => usable.has(each));
}

/** The arguments of a macro that is defined in this file, where their parameters have types. */
function typedArgumentsOf({ template, args }: Call, { expansion }: ExpandedText): Candidate[] {
  const isOwn = template?.definition && !isForeign(template.node) && !template.node.typeParameters;
  if (!isOwn || !expansion.dialect.isTypeScript || args.some(({ type }) => type === 'SpreadElement'))
    return [];
  return args.flatMap((node, index) => {
    const parameter = template.params[Math.min(index, template.params.length - 1)];
    const isRest = parameter?.type === 'RestElement';
    if (!parameter || (index >= template.params.length && !isRest)) return [];
    const pattern = parameter.type === 'AssignmentPattern' ? parameter.left : parameter;
    const type = (fields(pattern).typeAnnotation as t.TSTypeAnnotation | undefined)?.typeAnnotation;
    const isOptional = pattern !== parameter || (pattern as t.Identifier).optional;
    const suffix = isRest ? '[number]' : isOptional ? ' | undefined' : '';
    return type && !expansion.needsExpansion.has(type) ? { node, type, suffix } : [];
  });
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
      return isAtom(node) || isOneOf(node.type, 'Identifier', 'ObjectMethod') || isFunctionLiteral(node)
        ? []
        : [node];
  }
}

function isConstAssertion({ typeAnnotation: type }: t.TSAsExpression): boolean {
  return type.type === 'TSTypeReference' && (type.typeName as t.Identifier).name === 'const';
}

/** Gives nothing if a name in the node would not mean the same in a check. `conditions` is a cache. */
function asBuildArgument(
  { node, type, suffix }: Candidate,
  expanded: ExpandedText,
  conditions: Map<Binding, t.Node[]>,
): BuildArgument | undefined {
  const { editor, hygiene, program } = expanded;
  const { analysis, file, templates } = expanded.expansion;
  const mentions = new Set<string>();
  const outer = new Set<Binding>();
  let isMovable = true;
  for (const root of type ? [node, type] : [node])
    walk(root, (each) => {
      const name = analysis.occurrence(each)?.node.name;
      const binding = analysis.binding(each);
      if (name === undefined || (binding && analysis.contains(root, binding.scope.node))) return;
      mentions.add(name);
      if (binding) outer.add(binding);
      // There is no telling which block has generated the name.
      else if (hygiene.bindings.some((other) => other.scope.parent && other.name === name)) isMovable = false;
    });

  const isRenamed = ({ declarations }: Binding): boolean =>
    editor.patches.some(({ start }) => start === startOf(declarations[0].node));
  // In `if (EXTRA) each(EXTRA.slice(1), …)`, the condition gives the name a narrower type than a check would see.
  const mayBeNarrowed = (binding: Binding): boolean =>
    getOrCreate(conditions, binding, () => conditionsOf(binding, analysis)).some(
      (each) =>
        endOf(each) <= startOf(node) &&
        analysis.contains(analysis.closest(each, statementsOf) ?? program, node),
    );
  const isUnfit = (binding: Binding): boolean =>
    templates.isBound(binding) || isRenamed(binding) || mayBeNarrowed(binding);
  const scopes = new Set([...outer].map(({ scope }) => scope.node));
  const parent = analysis.closest(node, (each) => scopes.has(each)) ?? program;
  const isWritten =
    statementsOf(parent) && !analysis.closest(parent, (each) => editor.replacements.has(each));
  if (!isMovable || !isWritten || [...outer].some(isUnfit)) return undefined;
  const text = type && `(${file.text.slice(startOf(type), endOf(type))})${suffix}`;
  return { node, parent, bindings: [], mentions, type: text };
}

/** The tests of `if`, `?:`, `&&` and the like that mention a name. */
function conditionsOf({ references }: Binding, analysis: ScopeAnalysis): t.Node[] {
  const isCondition = (each: t.Node): boolean => {
    const parent = analysis.parent(each) ?? each;
    const { test, discriminant, left } = fields(parent);
    return each === (parent.type === 'LogicalExpression' ? left : (test ?? discriminant));
  };
  return references.flatMap(({ node }) => analysis.closest(node, isCondition) ?? []);
}
