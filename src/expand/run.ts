// Runs a template macro: evaluates its items, keeps to the limits, and makes a frame for each item.
import { getHeapStatistics } from 'node:v8';
import type * as t from '@babel/types';
import { destructure } from '../evaluate/destructure.js';
import { Frame, layoutOf, type Run, type Variable } from '../evaluate/frame.js';
import { find } from '../syntax/tree.js';
import type { Template } from '../template/template.js';
import type { Expansion } from './expansion.js';
import type { Call, TemplateMacro } from './macro.js';
import { Site } from './site.js';

const NO_TEMPLATE = layoutOf([]);
const ITEMS_PER_MEMORY_CHECK = 256;

export function runTemplate(
  expansion: Expansion,
  call: Call<TemplateMacro>,
  caller: Frame,
  visit: (item: Frame) => void,
): Run {
  const { node, name, macro, template } = call;
  const { maxDepth, maxExpansions } = expansion.evaluator.limits;
  if (caller.depth + (caller.run ? 1 : 0) >= maxDepth) {
    throw caller.error(
      node,
      `${name}() is nested more deeply than \`maxDepth\` (${maxDepth}). ` +
        'Give the recursion a base case that the build can decide, or raise that option.',
    );
  }
  const site = new Site(expansion, call, caller);
  const items = macro.items(site);
  const repeats = items.length * (caller.run && isSameForEachItem(expansion, call) ? caller.run.repeats : 1);
  const total = Math.max((expansion.expansions += items.length), repeats);
  if (total > maxExpansions) {
    throw caller.error(
      node,
      `${name}() takes this file to ${total} expansions, more than \`maxExpansions\` (${maxExpansions}). ` +
        'Generate less, or raise that option.',
    );
  }

  const scope = expansion.analysis.scopeOf(node);
  const { codes } = expansion.evaluator;
  const run: Run = {
    name,
    node,
    scope,
    effects: site.effects,
    codes,
    arity: macro.arity ?? Infinity,
    repeats,
  };
  const parent = template?.definition ? caller.variable(template.definition).frame : caller;
  for (let index = 0; index < items.length; index++) {
    const frame = new Frame(expansion, template ?? NO_TEMPLATE, parent, caller);
    frame.run = run;
    frame.args = items.at(index);
    if (++expansion.started % ITEMS_PER_MEMORY_CHECK === 0) checkMemory(expansion, call, caller);
    if (template) bindParameters(expansion, template, frame, run);
    visit(frame);
  }
  return run;
}

function setValue(variable: Variable, value: unknown): void {
  variable.value = value;
}

function bindParameters(
  { evaluator }: Expansion,
  { params }: Template,
  frame: Frame,
  { effects }: Run,
): void {
  for (let index = 0; index < params.length; index++) {
    const param = params[index] as t.Node;
    const isRest = param.type === 'RestElement';
    const value = isRest ? evaluator.realm.array(frame.args.slice(index)) : frame.args[index];
    if (param.type === 'Identifier') {
      evaluator.seal(value);
      continue;
    }
    evaluator.insist(param, frame, 'This pattern needs the item', () =>
      destructure(evaluator, isRest ? param.argument : param, value, frame, effects, setValue),
    );
  }
}

/** Whether a nested call is sure to give as many items each time. Its total is then known at its first run. */
function isSameForEachItem({ analysis, templates, expansive }: Expansion, { node, args }: Call): boolean {
  const around = templates.around(node);
  const decides = ({ type }: t.Node): boolean =>
    /^(IfStatement|ConditionalExpression|LogicalExpression)$/.test(type);
  const varies = (each: t.Node): boolean => {
    const binding = analysis.binding(each);
    return expansive.has(each) || (binding !== undefined && templates.owner(binding) !== undefined);
  };
  if (!around || args.some((argument) => find(argument, varies))) return false;
  const statements = around.node.body.type === 'BlockStatement' ? around.node.body.body : [];
  return (
    !statements.some(decides) &&
    analysis.closest(node, (each) => each === around.node || decides(each)) === around.node
  );
}

/** Large templates can fill the heap below the limit. An error is better than the end of the process. */
function checkMemory({ started, evaluator }: Expansion, { node, name }: Call, caller: Frame): void {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  if (started < 4 * ITEMS_PER_MEMORY_CHECK || used < limit * 0.8) return;
  throw caller.error(
    node,
    `${name}() would run out of memory after ${started} expansions, before reaching \`maxExpansions\` ` +
      `(${evaluator.limits.maxExpansions}). Generate less, or give Node more with --max-old-space-size.`,
  );
}
