// Invokes a template macro: evaluates its items, keeps to the limits, and makes a frame for each item.
import type * as t from '@babel/types';
import { nearest } from '../../case/nearest.js';
import { replacing } from '../../support/errors.js';
import { isIdentifierName } from '../../syntax/names.js';
import { isOneOf } from '../../syntax/node-types.js';
import type { Call, Facts } from '../analyze/facts.js';
import { isContainer } from '../evaluate/data.js';
import { destructure } from '../evaluate/destructure.js';
import type { Evaluator } from '../evaluate/evaluator.js';
import { Frame, layoutOf, type FrameLayout, type Invocation, type SourceCode } from '../evaluate/frame.js';
import type { Scope } from '../../syntax/scope.js';
import { find, staticKey } from '../../syntax/tree.js';
import { HeapBudget } from '../evaluate/heap-budget.js';
import type { TemplateContext } from '../template/context.js';
import type { Items, MacroCall, TemplateMacro } from './macro.js';
import { CallContext, type MacroServices } from './macro-context.js';

const NO_TEMPLATE = layoutOf([]);
const ITEMS_PER_MEMORY_CHECK = 256;

/** What the frames of one invocation have in common. */
export interface ItemFrames {
  readonly layout: FrameLayout;
  /** The patterns that get an item's values. */
  readonly params: readonly t.Node[];
  readonly parent: Frame;
  /** Where the output lands. */
  readonly scope: Scope;
}

/** Invokes the template macros of one file, and counts their expansions against the limits. */
export class Invoker {
  /** How many expansions the calls so far ask for, and how many of those have started. */
  private requested = 0;
  private started = 0;

  constructor(
    private readonly facts: Facts,
    private readonly services: MacroServices,
    private readonly heap: HeapBudget,
  ) {}

  invoke(call: MacroCall<TemplateMacro>, caller: Frame, visit: (item: Frame) => void): Invocation {
    const { node, name, macro, template } = call;
    const { analysis, evaluator } = this.services.unit;
    const { maxDepth } = evaluator.limits;
    if (caller.depth + (caller.invocation ? 1 : 0) >= maxDepth) {
      throw caller.error(
        node,
        `${name}() is nested more deeply than \`maxDepth\` (${maxDepth}). ` +
          'Give the recursion a base case that the build can decide, or raise that option.',
      );
    }
    const context = new CallContext(this.services, call, caller);
    const items = macro.items(context);
    const parent = template?.definition ? caller.variable(template.definition).frame : caller;
    const shape = {
      layout: template ?? NO_TEMPLATE,
      params: template?.params ?? [],
      parent,
      scope: analysis.scopeOf(node),
    };
    return this.visitItems(call, caller, items, context.effects, shape, visit);
  }

  /** Makes a frame for each of the items, which have been evaluated. */
  visitItems(
    call: MacroCall<TemplateMacro>,
    caller: Frame,
    items: Items,
    effects: SourceCode[],
    { layout, params, parent, scope }: ItemFrames,
    visit: (item: Frame) => void,
  ): Invocation {
    const { node, name, macro } = call;
    const { evaluator } = this.services.unit;
    const { maxExpansions } = evaluator.limits;
    const outer = caller.invocation && isSameForEachItem(this.facts, call) ? caller.invocation.repeats : 1;
    const repeats = items.length * outer;
    const total = Math.max((this.requested += items.length), repeats);
    if (total > maxExpansions) {
      throw caller.error(
        node,
        `${name}() takes this file to ${total} expansions, more than \`maxExpansions\` (${maxExpansions}). ` +
          'Generate less, or raise that option.',
      );
    }

    const textOf = (value: unknown): string | undefined => evaluator.codes.textOf(value);
    const invocation: Invocation = {
      name,
      node,
      scope,
      effects,
      textOf,
      arity: macro.arity ?? Infinity,
      repeats,
    };
    for (let index = 0; index < items.length; index++) {
      const frame = new Frame(this.services.unit, layout, parent, caller);
      frame.invocation = invocation;
      frame.args = items.at(index);
      if (++this.started % ITEMS_PER_MEMORY_CHECK === 0 && this.heap.isSpent()) {
        throw caller.error(
          node,
          `${name}() would run out of memory after ${this.started} expansions, before reaching \`maxExpansions\` ` +
            `(${maxExpansions}). Generate less, or give Node more with --max-old-space-size.`,
        );
      }
      bindParameters(evaluator, params, frame, invocation);
      if (!macro.isSingle) noteFields(this.services.unit, params, frame.args);
      visit(frame);
    }
    return invocation;
  }

  /** For code that is expanded only to be evaluated. It is counted when it is expanded again for the output. */
  uncounted<T>(task: () => T): T {
    const { requested } = this;
    const result = task();
    this.requested = requested;
    return result;
  }
}

function bindParameters(
  evaluator: Evaluator,
  params: readonly t.Node[],
  frame: Frame,
  { effects }: Invocation,
): void {
  for (let index = 0; index < params.length; index++) {
    const param = params[index] as t.Node;
    const isRest = param.type === 'RestElement';
    const value = isRest ? evaluator.realm.array(frame.args.slice(index)) : frame.args[index];
    if (param.type === 'Identifier' && frame.layout.positions) {
      evaluator.seal(value);
      continue;
    }
    evaluator.orThrow(param, frame, 'This pattern needs the item', () =>
      destructure(evaluator, isRest ? param.argument : param, value, frame, effects, (variable, part) => {
        evaluator.seal(part);
        variable.value = part;
      }),
    );
  }
}

/** Whether a nested call is sure to give as many items each time. Its total is then known at its first run. */
function isSameForEachItem(
  { analysis, templates, needsExpansion }: Facts,
  { node, args, template }: Call,
): boolean {
  const around = templates.around(node);
  const decides = ({ type }: t.Node): boolean =>
    isOneOf(type, 'ConditionalExpression', 'IfStatement', 'LogicalExpression');
  const varies = (each: t.Node): boolean => {
    const binding = analysis.binding(each);
    return (
      needsExpansion.has(each) ||
      templates.isBound(binding) ||
      (binding !== undefined && templates.owner(binding) !== undefined)
    );
  };
  if (!around || !template || args.some((argument) => find(argument, varies))) return false;
  const statements = around.node.body.type === 'BlockStatement' ? around.node.body.body : [];
  return (
    !statements.some(decides) &&
    analysis.closest(node, (each) => each === around.node || decides(each)) === around.node
  );
}

/** Notes which of the fields that the parameters take out of an item it has. */
function noteFields(
  { absentFields }: TemplateContext,
  params: readonly t.Node[],
  args: readonly unknown[],
): void {
  params.forEach((pattern, index) => {
    if (pattern.type !== 'ObjectPattern') return;
    const item = args[index];
    for (const field of pattern.properties) {
      if (
        field.type !== 'ObjectProperty' ||
        field.value.type !== 'Identifier' ||
        absentFields.get(field) === null
      )
        continue;
      const key = staticKey(field.key, field.computed);
      absentFields.set(
        field,
        key !== undefined && isContainer(item) && !(key in item) ? Object.keys(item) : null,
      );
    }
  });
}

/** A field that no item has is most likely misspelled. */
export function warnOfAbsentFields({ absentFields, warnings }: TemplateContext): void {
  for (const [field, keys] of absentFields) {
    const name = staticKey(field.key) as string;
    const meant = keys && nearest(name, keys);
    const isClose =
      meant && (meant.toLowerCase() === name.toLowerCase() || meant.slice(0, 2) === name.slice(0, 2));
    const key = isClose && (isIdentifierName(meant) ? meant : JSON.stringify(meant));
    if (!keys) continue;
    warnings.add(
      field.key,
      `No item has the field \`${name}\`, so it is always \`undefined\`. ${key ? `Did you mean \`${meant}\`? If not, give` : 'Give'} it a default, as in \`${name} = undefined\`.`,
      { fix: key ? replacing(field.key, field.shorthand ? `${key}: ${name}` : key) : undefined },
    );
  }
}
