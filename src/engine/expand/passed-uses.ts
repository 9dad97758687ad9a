// Finds where the output of an invocation uses the code that it was passed, and what has run by then.
import type * as t from '@babel/types';
import { isAssignment, isDeferred, isEffect, readsObject } from '../../effects/code.js';
import { isOneOf, isOptionalChain } from '../../syntax/node-types.js';
import type { Invocation, SourceCode, Unit, Variable } from '../evaluate/frame.js';
import { getOrCreate } from '../../support/maps.js';
import { ownerOf, type Binding } from '../../syntax/analysis.js';
import {
  bindsThis,
  fields,
  find,
  forEachChild,
  isAccess,
  isFunction,
  isLoop,
  staticKey,
  unwrap,
  walk,
  type Child,
} from '../../syntax/tree.js';
import type { TemplateContext } from '../template/context.js';

export interface Use {
  readonly node: t.Node;
  /** Whether it runs once whenever the expansion does. */
  readonly isCertain: boolean;
  /** Its rank among the uses in the templates, or -1 inside other passed code. */
  readonly order: number;
  /** Whether the template has done something by then that may change what the code gives or does. */
  readonly isLate: boolean;
  /** Whether the source shows such a change. */
  readonly isOvertaken: boolean;
}

interface PassedPlace {
  /** Whether this is passed code itself, and no part of a template. */
  readonly isPassed: boolean;
  readonly isCertain: boolean;
  /** Whether it is in a function or a loop, and so may run at any later time. */
  readonly isDeferred: boolean;
  readonly hasOwnThis: boolean;
}

/** Whether the child under `key` may run any number of times when `parent` runs once. */
function isUncertain(parent: t.Node, key: string): boolean {
  if (isDeferred(parent) || isLoop(parent) || isOptionalChain(parent))
    return key !== 'object' && key !== 'callee';
  if (parent.type === 'LogicalExpression' || parent.type === 'AssignmentPattern') return key === 'right';
  return key === 'consequent' || key === 'alternate' || key === 'handler';
}

export class PassedUses {
  /** The uses of `this` and its like that stand inside a function, with the code that they came from. */
  readonly captured = new Map<t.Node, SourceCode>();
  private readonly byCode = new Map<SourceCode | undefined, Use[]>();
  private readonly byTemporary = new Map<Variable | undefined, SourceCode>();
  private count = 0;
  /** What the output has done so far. */
  private hasCalled = false;
  private hasReadState = false;
  private hasUsedEffect = false;
  private readonly assigned = new Set<string>();

  constructor(
    private readonly context: TemplateContext,
    { effects }: Invocation,
  ) {
    for (const code of effects) {
      this.byCode.set(code, []);
      if (code.temporary) this.byTemporary.set(code.temporary, code);
    }
  }

  of(code: SourceCode): readonly Use[] {
    return this.byCode.get(code) ?? [];
  }

  scan(node: t.Node, isPassed: boolean): void {
    this.visit(node, { isPassed, isCertain: true, isDeferred: false, hasOwnThis: false });
  }

  private visit(node: t.Node, place: PassedPlace, isCallee = false): void {
    const { marks, passedThis, passedReads, mutations } = this.context;
    const variable = marks.get(node)?.variable;
    const code =
      this.byTemporary.get(variable) ?? (node.type === 'JSXIdentifier' ? undefined : passedReads.get(node));
    const uses = this.byCode.get(code);
    if (code && uses)
      uses.push({
        node,
        isCertain: place.isCertain,
        order: place.isPassed ? -1 : this.count++,
        ...this.timing(code, node, place),
      });
    if (code?.isRequired) this.hasUsedEffect = true;
    const owner = place.hasOwnThis ? passedThis.get(node) : undefined;
    if (owner && this.byCode.has(owner)) this.captured.set(node, owner);
    if (node.type === 'TSTypeQuery') return;
    // Inside, the passed code would no longer throw to the caller.
    if (node.type === 'TryStatement' && !place.isDeferred) this.hasCalled = true;

    // The arrow that stands for a block body is called at once.
    const body =
      node.type === 'CallExpression' && node.callee.type === 'ArrowFunctionExpression' && node.callee.body;
    forEachChild(node, (child, _, key) => {
      if (body && key === 'callee') return this.visit(body, place);
      const inner = {
        isPassed: place.isPassed,
        isCertain: place.isCertain && !isUncertain(node, key),
        isDeferred:
          place.isDeferred ||
          (isLoop(node) && key !== 'right' && key !== 'init') ||
          (isDeferred(node) && key !== 'key'),
        hasOwnThis: place.hasOwnThis || (bindsThis(node) && key !== 'key'),
      };
      this.visit(child, inner, key === 'callee');
    });
    if (place.isPassed || (place.isDeferred && !isAssignment(node))) return;
    if (isAssignment(node))
      for (const name of namesIn(fields(node).left ?? fields(node).argument)) this.assigned.add(name);
    else if (
      (isEffect(node) && !body) ||
      isOneOf(node.type, 'BreakStatement', 'ContinueStatement', 'ReturnStatement')
    )
      this.hasCalled = true;
    if ((isAccess(node) && !isCallee) || (variable?.binding && mutations.assignment(variable.binding)))
      this.hasReadState = true;
  }

  private timing(
    code: SourceCode,
    copy: t.Node,
    { isDeferred }: PassedPlace,
  ): Pick<Use, 'isLate' | 'isOvertaken'> {
    const hasActed = this.hasCalled || this.assigned.size > 0;
    if (code.isAssigned && partsOfPlace(copy).length === 0) return { isLate: false, isOvertaken: false };
    if (code.temporary)
      return { isLate: !code.mayRepeat && (hasActed || this.hasReadState), isOvertaken: false };
    const { analysis } = code.frame.unit;
    const here = ownerOf(analysis, code.node);
    const reads = code.isAssigned ? partsOfPlace(copy) : [copy];
    let isOvertaken = reads.flatMap(namesIn).some((name) => this.assigned.has(name));
    walk(code.node, (node) => {
      const binding = analysis.binding(node);
      if (!binding) return;
      const { owners, last, isInLoop } = summaryOf(this.context, code.frame.unit, binding);
      const isElsewhere = owners.size > Number(owners.has(here));
      const isLater = isInLoop || last > (node.start ?? 0);
      if (isDeferred ? isElsewhere || isLater : isElsewhere && (this.hasCalled || this.hasUsedEffect))
        isOvertaken = true;
    });
    const readsProperty = code.isLive || reads.some((part) => find(part, readsObject, isFunction));
    const hasRun = hasActed || this.hasUsedEffect;
    const isLate = isOvertaken || (readsProperty && (isDeferred || hasRun));
    return { isLate, isOvertaken };
  }
}

/** Where a variable is assigned to. */
interface Assignments {
  /** The functions that do it, other than templates. */
  readonly owners: ReadonlySet<t.Node | undefined>;
  /** The offset of the last. */
  readonly last: number;
  readonly isInLoop: boolean;
}

const summaries = new WeakMap<Binding, Assignments>();

function summaryOf(
  { templates }: TemplateContext,
  { analysis, mutations }: Unit,
  binding: Binding,
): Assignments {
  return getOrCreate(summaries, binding, () => {
    const all = mutations.assignments(binding);
    return {
      owners: new Set(
        all.map((node) => ownerOf(analysis, node)).filter((owner) => !templates.isTemplate(owner)),
      ),
      last: all.reduce((most, { start }) => Math.max(most, start ?? 0), -1),
      isInLoop: all.some((node) => analysis.closest(node, isLoop)),
    };
  });
}

/** What says which place `object[key]` is. A variable is always the same place. */
export function partsOfPlace(place: t.Node): t.Node[] {
  const node = unwrap(place);
  if (!isAccess(node)) return [];
  const isFixed = ({ type }: t.Node): boolean =>
    isOneOf(type, 'StringLiteral', 'NumericLiteral', 'ThisExpression', 'Super');
  return [node.object, ...(node.computed ? [node.property] : [])].filter((part) => !isFixed(part));
}

/** The variables that the code names, and with a dot in front the properties: `a.b + c` has `.b` and `c`. */
function namesIn(root: Child): string[] {
  const names: string[] = [];
  walk(root as t.Node, (node) => {
    if (isAccess(node)) names.push(`.${staticKey(node.property, node.computed) ?? ''}`);
    else if (node.type === 'Identifier') names.push(node.name);
    return !isAccess(node);
  });
  return names;
}
