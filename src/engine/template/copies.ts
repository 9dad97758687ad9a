// Data and functions that are written in place become a fresh copy at each use. This finds the uses to which that
// makes a difference: a change would be lost, or one copy would be taken for another.
import type * as t from '@babel/types';
import { toCase } from '../../case/index.js';
import { isDeferred } from '../../effects/code.js';
import { excerpt } from '../../support/errors.js';
import { isAtom } from '../../syntax/node-types.js';
import { isContainer, partsOf } from '../evaluate/data.js';
import type { Frame } from '../evaluate/frame.js';
import { Refusal } from '../evaluate/refusal.js';
import type { Mutation } from '../../effects/flow/changes.js';
import { isChangedAt } from '../../effects/flow/confinement.js';
import { globalPathOf, type Binding, type ScopeAnalysis } from '../../syntax/analysis.js';
import {
  fields,
  isAccess,
  isCall,
  isLoop,
  methodName,
  rootOf,
  staticKey,
  unwrap,
  type CallNode,
} from '../../syntax/tree.js';
import type { Build, TemplateContext } from './context.js';

/**
 * Refuses a change that nothing would see, and warns of one that the next call of a function would not:
 *
 *     paste([], (rows) => { fill(rows); log(rows.length); });   // refused
 *     paste([], (rows) => () => fill(rows));                    // a warning
 */
export function guardMutation(context: TemplateContext, node: t.Node, build: Build): Build {
  const { analysis, templates } = context;
  const root = rootOf(node);
  const binding = analysis.binding(root);
  if (!binding || !templates.isBound(binding)) return build;
  const around = analysis.parent(analysis.wrapped(node));
  const isDirect = isChangedAt(analysis, node) && (!isAccess(around) || !isChangedAt(analysis, around));
  const call = callTaking(analysis, node);
  const isHandedOn = call && analysis.binding(rootOf(call.callee)) && !context.macroUse(call);
  const isReadAgain = binding.references.some(
    (other) => other.node !== root && overlap(analysis, root, other.node),
  );
  const runsAgain = (each: t.Node): boolean =>
    isDeferred(each) && !templates.isTemplate(each) && !analysis.contains(each, binding.declarations[0].node);
  if (!isDirect && !(isHandedOn && (isReadAgain || analysis.closest(node, runsAgain)))) return build;

  let isChanged: boolean | undefined = isDirect || undefined;
  return (frame) => {
    const built = build(frame);
    const { type } = rootOf(built);
    const isObject =
      type === 'ArrayExpression' ||
      type === 'ObjectExpression' ||
      (type === 'NewExpression' && rootOf(built).start === undefined);
    if (!isObject && !(isDirect && (isAtom({ type }) || type === 'TemplateLiteral'))) return built;
    if (!(isChanged ??= isChangedByCallee(context, node, binding, frame))) return built;
    const reason = `\`${binding.name}\` holds data, which is written out afresh at each use, so this change would be lost. ${remedyFor(context, binding)}`;
    if (isDirect || isReadAgain) throw frame.error(node, reason);
    context.warnings.add(node, reason);
    return built;
  };
}

function isChangedByCallee(context: TemplateContext, node: t.Node, binding: Binding, frame: Frame): boolean {
  const { evaluator, templates } = context;
  const { value } = frame.variable(binding);
  if (!isContainer(value)) return false;
  let handed: unknown = value;
  try {
    handed = evaluator.codes.behind(evaluator.fold(node, frame));
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
  }
  const isInCallee = ({ node: at, file, objects }: Mutation): boolean =>
    (file !== context.file ||
      templates.around(at) !== templates.owner(binding) ||
      templates.isRepeating(binding)) &&
    objects.some((object) => holds(handed, object));
  return evaluator.constancy.changesOf(value, { source: context, nodes: [rootOf(node)] }).some(isInCallee);
}

/** One variable has to stand for the item in all that uses it. A copy at the use would lose the change as well. */
function remedyFor({ templates }: TemplateContext, binding: Binding): string {
  const where = templates.isRepeating(binding)
    ? 'below the repeating variable'
    : 'at the top of the template';
  const own = templates.isRepeating(binding) ? `own${toCase(binding.name, 'capitalize')}` : 'copy';
  return `Declare \`const ${own} = ${binding.name}\` ${where}, and use \`${own}\` in its place everywhere.`;
}

/**
 * Warns where the copy that stands for `at` is likely to be taken for an earlier one:
 *
 *     seen.add(item); seen.has(item);
 *     on('click', handler); off('click', handler);
 */
export function warnOfCopy(context: TemplateContext, at: t.Node, isFunction: boolean): void {
  const { analysis, warnings, file } = context;
  const binding = analysis.binding(at);
  const isPassedAgain = (): boolean =>
    callTaking(analysis, at) !== undefined &&
    Boolean(
      binding?.references.some(
        ({ node }) => (node.start ?? 0) < (at.start ?? 0) && callTaking(analysis, node),
      ),
    );
  if (!isLookup(analysis, at) && !(isFunction && isPassedAgain())) return;
  const remedy =
    binding && context.templates.isRepeating(binding)
      ? remedyFor(context, binding)
      : 'Declare it as a constant, and pass that.';
  warnings.add(
    at,
    `\`${excerpt(file, at)}\` is written out afresh at each use, so here it equals no other. ${remedy}`,
  );
}

function isLookup(analysis: ScopeAnalysis, node: t.Node): boolean {
  const parent = analysis.parent(analysis.wrapped(node));
  if (parent?.type === 'BinaryExpression') return /^[=!]==$/.test(parent.operator);
  const call = callTaking(analysis, node);
  const name = call && unwrap(call.arguments[0] as t.Node) === node ? methodName(call) : undefined;
  if (!call || !name) return false;
  // `api.get(options)` is no lookup.
  const owner = analysis.binding(rootOf(call.callee))?.declarations[0].owner;
  const init = owner && (fields(owner).init as t.Node | undefined);
  const isTable =
    init?.type === 'NewExpression' && /^(Weak)?(Map|Set)$/.test(globalPathOf(analysis, init.callee) ?? '');
  return /^(has|includes|indexOf|lastIndexOf)$/.test(name) || (isTable && /^(get|delete)$/.test(name));
}

/** The call of which the expression is an argument. */
function callTaking(analysis: ScopeAnalysis, expression: t.Node): CallNode | undefined {
  const node = analysis.wrapped(expression);
  const parent = analysis.parent(node);
  return isCall(parent) && parent.callee !== node ? parent : undefined;
}

function holds(value: unknown, object: object, seen = new Set<unknown>()): boolean {
  if (seen.has(value)) return false;
  seen.add(value);
  return value === object || partsOf(value).some(([, part]) => holds(part, object, seen));
}

/** Whether the paths that start at two uses of a name may lead to one object, as `t.rows` and `t.rows.length` do. */
function overlap(analysis: ScopeAnalysis, a: t.Node, b: t.Node): boolean {
  const [first, second] = [a, b].map((node) => {
    const parent = analysis.parent(analysis.wrapped(node));
    return isAccess(parent) && unwrap(parent.object) === node ? parent : undefined;
  });
  if (!first || !second) return true;
  const [key, other] = [first, second].map(({ property, computed }) => staticKey(property, computed));
  return (key ?? other) === (other ?? key) && overlap(analysis, first, second);
}

/** Whether the copy of `at` in a frame is in a function or a loop that `declaration` is not in. */
export function runsMoreOften(
  { analysis, templates }: TemplateContext,
  at: t.Node,
  frame: Frame,
  declaration: t.Node,
): boolean {
  const repeats = (node: t.Node): boolean =>
    (isDeferred(node) || isLoop(node)) &&
    !templates.isTemplate(node) &&
    !analysis.contains(node, declaration);
  const places = [at, ...frame.stack().flatMap(({ invocation }) => invocation?.node ?? [])];
  return places.some((place) => analysis.closest(analysis.parent(place), repeats));
}
