// Passed code is written out at each use. That is wrong for code with an effect, which has to run once,
// and for `this`, which a function in the template would capture. A constant holds those.
import type * as t from '@babel/types';
import type { SourceCode } from '../evaluate/code.js';
import { type Run, Variable } from '../evaluate/frame.js';
import { getOrCreate } from '../maps.js';
import { isDeferred } from '../syntax/effects.js';
import * as n from '../syntax/nodes.js';
import { bindsThis, forEachChild, isLoop } from '../syntax/tree.js';
import type { Context } from '../template/context.js';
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

/**
 * Settles the code that a run was passed, in what it added to `out` from `start` on.
 * If `canHold`, statements may be inserted there.
 */
export function holdPassedCode(
  context: Context,
  run: Run,
  out: t.Node[],
  start: number,
  canHold: boolean,
): void {
  const { marks, passedThis } = context;
  const codes = run.effects.filter(({ holder }) => holder);
  if (codes.length === 0 && (passedThis.size === 0 || run.effects.length === 0)) return;

  const uses = new Map<Variable | undefined, Use[]>(codes.map(({ holder }) => [holder, []]));
  const captured = new Map<t.Node, SourceCode>();
  let order = 0;
  let isPlacing = false;
  const scan = (node: t.Node, isCertain: boolean, isInFunction: boolean): void => {
    uses.get(marks.get(node)?.variable)?.push({ node, isCertain, order: isPlacing ? -1 : order++ });
    const code = isInFunction && passedThis.get(node);
    if (code && run.effects.includes(code)) captured.set(node, code);
    // The arrow that stands for a block body is called at once.
    const body =
      node.type === 'CallExpression' && node.callee.type === 'ArrowFunctionExpression' && node.callee.body;
    forEachChild(node, (child, _, key) => {
      if (body && key === 'callee') scan(body, isCertain, isInFunction);
      else
        scan(child, isCertain && !isUncertain(node, key), isInFunction || (bindsThis(node) && key !== 'key'));
    });
  };
  for (let index = start; index < out.length; index++) scan(out[index] as t.Node, true, false);

  const constants: t.Node[] = [];
  const declare = ({ node, frame }: SourceCode, variable: Variable, name: string, value: t.Node): void => {
    const id = n.identifier(node, name);
    marks.set(id, { frame, variable });
    constants.push(n.declaration(node, 'const', id, value));
  };
  let later = Infinity;
  // Later code can use earlier code, so it has to be placed first.
  for (const code of codes.reverse()) {
    const found = getOrCreate(uses, code.holder, () => []);
    if (found.length === 0 && !code.isRequired) continue;
    const write = (): t.Node => {
      const value = writeSource(context, code, code.frame);
      isPlacing = true;
      scan(value, true, false);
      return value;
    };
    const [only] = found;
    const isOnce = only?.isCertain === true && found.length === 1;
    if (code.mayRepeat && (isOnce || !canHold)) {
      for (const { node } of found) n.become(node, write());
    } else if (canHold) {
      if (only) declare(code, code.holder as Variable, 'value', write());
      else constants.push(n.statement(code.node, write()));
    } else {
      if (!isOnce) throw notOnce(code, run, misuse(found.length));
      if (only.order > later) throw notOnce(code, run, 'uses it after code that is passed later');
      if (only.order >= 0) later = only.order;
      n.become(only.node, write());
    }
  }

  let self: Variable | undefined;
  for (const [node, code] of captured) {
    if (!canHold || node.type !== 'ThisExpression') {
      throw code.frame.error(
        node,
        `This would mean something else inside the function where ${run.name}() puts it. ` +
          'Put it in a constant first, as in `const self = this`, and pass that.',
      );
    }
    if (!self) declare(code, (self = new Variable(code.frame)), 'self', { ...node });
    n.become(node, n.identifier(node, 'self'));
    marks.set(node, { frame: code.frame, variable: self });
    passedThis.delete(node);
  }
  const made = out.splice(start);
  for (const node of [...constants.reverse(), ...made]) out.push(node);
}

function misuse(count: number): string {
  if (count === 1) return 'uses it in a function or a branch';
  return count === 0 ? 'never uses it' : `uses it ${count} times`;
}

function notOnce({ node, frame }: SourceCode, run: Run, how: string): Error {
  return frame.error(
    node,
    `This code has an effect, so it has to run exactly once and in turn, but ${run.name}() ${how}, and no constant can be put here ` +
      'to hold it. Put it in a constant before the call, and pass that.',
  );
}
