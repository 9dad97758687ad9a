// Passed code is written out at each use. That is wrong for code with an effect, which has to run once,
// and for `this`, which a function in the template would capture. A temporary constant holds those:
//
//   paste(next(), (id) => { log(id, id); });
//   const value_1 = next(); log(value_1, value_1);
import type * as t from '@babel/types';
import { type Invocation, type SourceCode, Variable } from '../evaluate/frame.js';
import { isDeferred } from '../syntax/effects.js';
import * as n from '../syntax/nodes.js';
import { bindsThis, forEachChild, isLoop } from '../syntax/tree.js';
import type { TemplateContext } from '../template/context.js';
import { writeSource } from '../template/values.js';

interface Use {
  readonly node: t.Node;
  /** Whether it runs once whenever the expansion does. */
  readonly isCertain: boolean;
  /** Its rank among the uses in the templates, or -1 inside other passed code. */
  readonly order: number;
}

/** Whether `child` may run any number of times when `parent` runs once. */
function isUncertain(parent: t.Node, key: string): boolean {
  if (isDeferred(parent) || isLoop(parent) || parent.type.startsWith('Optional'))
    return key !== 'object' && key !== 'callee';
  if (parent.type === 'LogicalExpression' || parent.type === 'AssignmentPattern') return key === 'right';
  return key === 'consequent' || key === 'alternate' || key === 'handler';
}

/** Finds, in the output of a invocation, where its passed code is used. */
class Uses {
  /** The uses of `this` and its like that stand inside a function, with the code that they came from. */
  readonly captured = new Map<t.Node, SourceCode>();
  private readonly byTemporary = new Map<Variable | undefined, Use[]>();
  private count = 0;

  constructor(
    private readonly context: TemplateContext,
    private readonly invocation: Invocation,
  ) {
    for (const { temporary } of invocation.effects) if (temporary) this.byTemporary.set(temporary, []);
  }

  of({ temporary }: SourceCode): readonly Use[] {
    return this.byTemporary.get(temporary) ?? [];
  }

  /** `isPassed` says that the node is passed code itself, and no part of a template. */
  scan(node: t.Node, isPassed: boolean, isCertain = true, isInFunction = false): void {
    const { marks, passedThis } = this.context;
    this.byTemporary
      .get(marks.get(node)?.variable)
      ?.push({ node, isCertain, order: isPassed ? -1 : this.count++ });
    const code = isInFunction && passedThis.get(node);
    if (code && this.invocation.effects.includes(code)) this.captured.set(node, code);
    // The arrow that stands for a block body is called at once.
    const body =
      node.type === 'CallExpression' && node.callee.type === 'ArrowFunctionExpression' && node.callee.body;
    forEachChild(node, (child, _, key) => {
      if (body && key === 'callee') return this.scan(body, isPassed, isCertain, isInFunction);
      const entersFunction = bindsThis(node) && key !== 'key';
      this.scan(child, isPassed, isCertain && !isUncertain(node, key), isInFunction || entersFunction);
    });
  }
}

/**
 * Settles the code that an invocation was passed, in what it added to `out` from `start` on.
 * If `mayDeclare`, statements may be inserted there.
 */
export function placeTemporaries(
  context: TemplateContext,
  invocation: Invocation,
  out: t.Node[],
  start: number,
  mayDeclare: boolean,
): void {
  const hasEffects = invocation.effects.some(({ temporary }) => temporary);
  if (!hasEffects && (context.passedThis.size === 0 || invocation.effects.length === 0)) return;

  const made = out.splice(start);
  const uses = new Uses(context, invocation);
  for (const node of made) uses.scan(node, false);
  // Placing the effects may bring more uses of `this` to light, and their constants may need its own.
  const effects = holdEffects(context, invocation, uses, mayDeclare);
  for (const node of [...holdThis(context, invocation, uses, mayDeclare), ...effects, ...made])
    out.push(node);
}

/** Gives the statements that run the effects, in order. Where there can be none, writes each at its one use. */
function holdEffects(
  context: TemplateContext,
  invocation: Invocation,
  uses: Uses,
  mayDeclare: boolean,
): t.Node[] {
  const statements: t.Node[] = [];
  let later = Infinity;
  // Later code can use earlier code, so it has to be placed first.
  for (const code of invocation.effects.toReversed()) {
    const found = uses.of(code);
    if (!code.temporary || (found.length === 0 && !code.isRequired)) continue;
    const write = (): t.Node => {
      const value = writeSource(context, code, code.frame);
      uses.scan(value, true);
      return value;
    };
    const [only] = found;
    const isOnce = only?.isCertain === true && found.length === 1;
    if (code.mayRepeat && (isOnce || !mayDeclare)) {
      for (const { node } of found) n.become(node, write());
    } else if (mayDeclare) {
      statements.push(
        only ? constant(context, code, code.temporary, 'value', write()) : n.statement(code.node, write()),
      );
    } else {
      if (!isOnce) throw notOnce(code, invocation, misuse(found.length));
      if (only.order > later) throw notOnce(code, invocation, 'uses it after code that is passed later');
      if (only.order >= 0) later = only.order;
      n.become(only.node, write());
    }
  }
  return statements.reverse();
}

/** Gives `const self = this`, if a function would capture a passed `this`. */
function holdThis(
  context: TemplateContext,
  invocation: Invocation,
  { captured }: Uses,
  mayDeclare: boolean,
): t.Node[] {
  const statements: t.Node[] = [];
  let self: Variable | undefined;
  for (const [node, code] of captured) {
    if (!mayDeclare || node.type !== 'ThisExpression') {
      throw code.frame.error(
        node,
        `This would mean something else inside the function where ${invocation.name}() puts it. ` +
          'Put it in a constant first, as in `const self = this`, and pass that.',
      );
    }
    if (!self)
      statements.push(constant(context, code, (self = new Variable(code.frame)), 'self', { ...node }));
    n.become(node, n.identifier(node, 'self'));
    context.marks.set(node, { frame: code.frame, variable: self });
    context.passedThis.delete(node);
  }
  return statements;
}

function constant(
  { marks }: TemplateContext,
  { node, frame }: SourceCode,
  variable: Variable,
  name: string,
  value: t.Node,
): t.Node {
  const id = n.identifier(node, name);
  marks.set(id, { frame, variable });
  return n.declaration(node, 'const', id, value);
}

function misuse(count: number): string {
  if (count === 1) return 'uses it in a function or a branch';
  return count === 0 ? 'never uses it' : `uses it ${count} times`;
}

function notOnce({ node, frame }: SourceCode, invocation: Invocation, how: string): Error {
  return frame.error(
    node,
    `This code has an effect, so it has to run exactly once and in turn, but ${invocation.name}() ${how}, and no constant can be put here ` +
      'to hold it. Put it in a constant before the call, and pass that.',
  );
}
