// A macro's arguments are evaluated once, before its template, as those of a function are. Passed code is written
// out at each use, so a temporary constant has to hold it wherever that would make a difference:
//
//   paste(next(), (id) => { log(id, id); });        const value_1 = next(); log(value_1, value_1);
//   paste(count, (n) => { count++; log(n); });      const value_1 = count; count++; log(value_1);
//   paste(xs[i], (x) => { i++; x = 0; });           const value_1 = i; i++; xs[value_1] = 0;
//   paste(this, (x) => { function f() { x; } });    const self_1 = this; function f() { self_1; }
import type * as t from '@babel/types';
import { isAwait } from '../../effects/code.js';
import { Variable, type Invocation, type SourceCode } from '../evaluate/frame.js';
import { Refusal } from '../evaluate/refusal.js';
import * as n from '../../syntax/nodes.js';
import { find, isFunction, unwrap } from '../../syntax/tree.js';
import type { TemplateContext } from '../template/context.js';
import { writeSource, writeValue } from '../template/values.js';
import { partsOfPlace, PassedUses, type Use } from './passed-uses.js';

/** Where the output of an invocation stands, as far as temporaries care. */
export type Room =
  | 'statements'
  /** Among expressions that one call can replace. Given the statements, `call` makes `(() => { …; return value; })()`. */
  | ((nodes: t.Node[], call: (value: t.Node) => t.Node) => t.Node)
  | 'none';

/** Settles the code that an invocation was passed, in what it added to `out` from `start` on. */
export function placeTemporaries(
  context: TemplateContext,
  invocation: Invocation,
  out: t.Node[],
  start: number,
  room: Room,
): void {
  const { effects } = invocation;
  if (
    !effects.some((code) => code.temporary ?? code.readsState) &&
    (context.passedThis.size === 0 || effects.length === 0)
  )
    return;
  const made = out.splice(start);
  const uses = new PassedUses(context, invocation);
  for (const node of made) uses.scan(node, false);
  if (room !== 'statements') for (const code of effects) computeIfMisused(context, code, uses);

  // Two copies of `/a/g` would each have a `lastIndex` of their own.
  const isShared = (code: SourceCode): boolean =>
    Boolean(code.mayRepeat) && !isFunction(unwrap(code.node)) && uses.of(code).length > 1;
  const wantsConstant = effects.some(
    (code) => isShared(code) || missesItsRead(code, uses) || uses.of(code).some((use) => use.isLate),
  );
  const suspends = (node: t.Node): boolean =>
    find(node, (each) => isAwait(each) || each.type === 'YieldExpression', isFunction) !== undefined;
  const wraps =
    typeof room === 'function' &&
    wantsConstant &&
    ![...made, ...effects.map(({ node }) => node)].some(suspends);
  const mayDeclare = room === 'statements' || wraps;
  // Placing the effects may bring more uses of `this` to light, and their constants may need its own.
  const constants = placeEffects(context, invocation, uses, mayDeclare);
  const statements = [...placeThis(context, invocation, uses, mayDeclare), ...constants];
  const at = invocation.node;
  const call = (value: t.Node): t.Node =>
    n.call(at, n.arrow(at, n.block(at, [...statements, n.returning(at, value)])));
  for (const node of wraps ? [room(made, call)] : [...statements, ...made]) out.push(node);
}

/** Whether code that only reads would give something else where the template has it. */
function isReadTooLate(code: SourceCode, uses: PassedUses, isBeforeEffect: boolean): boolean {
  const found = uses.of(code);
  if (!code.readsState || found.length === 0) return false;
  return (isBeforeEffect && !code.isAssigned) || found.some(({ isLate }) => isLate);
}

/** Whether the output would run a getter more or less often than once. */
function missesItsRead(code: SourceCode, uses: PassedUses): boolean {
  const [first, second] = uses.of(code);
  return (
    Boolean(code.runsGetter) &&
    !code.isAssigned &&
    !code.temporary &&
    (second !== undefined || !first?.isCertain)
  );
}

/** Where no constant can hold a call that is used twice, its value is needed. */
function computeIfMisused(context: TemplateContext, code: SourceCode, uses: PassedUses): void {
  const found = uses.of(code);
  if (!code.isRequired || (found.length === 1 && found[0]?.isCertain) || code.captured) return;
  const { evaluator } = context;
  try {
    const value = evaluator.codes.known(evaluator.evaluate(code.node, code.frame, 'value'));
    if (evaluator.codes.hasOrphan(value, code.frame)) return;
    for (const { node } of found) n.become(node, writeValue(context, value, code.node, code.frame));
    code.temporary = undefined;
    code.isRequired = false;
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
  }
}

/** Gives the statements that run the passed code, in order. Where there can be none, writes each at its one use. */
function placeEffects(
  context: TemplateContext,
  invocation: Invocation,
  uses: PassedUses,
  mayDeclare: boolean,
): t.Node[] {
  const { effects } = invocation;
  const statements: t.Node[] = [];
  const required = effects.filter(({ isRequired }) => isRequired).length;
  const lastRequired = effects.findLastIndex(({ isRequired }) => isRequired);
  let later = Infinity;
  // Later code can use earlier code, so it has to be placed first.
  for (let index = effects.length - 1; index >= 0; index--) {
    const code = effects[index] as SourceCode;
    const found = uses.of(code);
    const write = (): t.Node => {
      const value = writeSource(context, code, code.receiver ?? code.frame);
      uses.scan(value, true);
      return value;
    };
    if (isReadTooLate(code, uses, mayDeclare && index < lastRequired) || missesItsRead(code, uses)) {
      if (mayDeclare && found.length === 0) statements.push(n.statement(code.node, write()));
      else if (mayDeclare) statements.push(...snapshot(context, code, found, write).reverse());
      else if (found.some(({ isOvertaken }) => isOvertaken)) throw readTooLate(code, invocation);
      else if (found.length > 1 && missesItsRead(code, uses))
        context.warnings.add(code.node, readAgain(invocation, found.length));
    }
    if (!code.temporary || (found.length === 0 && !code.isRequired)) continue;
    const [only] = found;
    // A function has no state, so one copy of it may stand anywhere.
    const isOnce = found.length === 1 && (only?.isCertain === true || isFunction(unwrap(code.node)));
    const isFirstThing =
      isOnce && !only?.isLate && only?.order === 0 && required === 1 && statements.length === 0;
    if (isFirstThing || (code.mayRepeat && (isOnce || !mayDeclare))) {
      for (const { node } of found) n.become(node, write());
    } else if (mayDeclare) {
      statements.push(
        only ? constant(context, code, code.temporary, 'value', write()) : n.statement(code.node, write()),
      );
    } else {
      if (!only || !isOnce) throw notOnce(code, invocation, misuse(found.length));
      if (only.order > later) throw notOnce(code, invocation, 'uses it after code that is passed later');
      if (only.order >= 0) later = only.order;
      n.become(only.node, write());
    }
  }
  return statements.reverse();
}

/** Gives the constants that take the place of all the copies of the code, or of their parts if it is assigned to. */
function snapshot(
  context: TemplateContext,
  code: SourceCode,
  copies: readonly Use[],
  write: () => t.Node,
): t.Node[] {
  const partsOf = (copy: t.Node): t.Node[] => (code.isAssigned ? partsOfPlace(copy) : [copy]);
  return partsOf(write()).flatMap((value, index) => {
    const binding = code.isAssigned ? context.marks.get(value)?.variable?.binding : undefined;
    if (binding && binding.declarations[0].kind !== 'import' && !context.mutations.assignment(binding))
      return [];
    const variable = new Variable(code.frame);
    for (const copy of copies) {
      const node = partsOf(copy.node)[index] as t.Node;
      n.become(node, n.identifier(node, 'value'));
      context.marks.set(node, { frame: code.frame, variable });
      context.passedReads.delete(copy.node);
    }
    return constant(context, code, variable, 'value', value);
  });
}

function readAgain({ name }: Invocation, count: number): string {
  return `${name}() reads this ${count} times, as no constant can be put here to hold it, and a getter would run each time. Put it in a constant before the call, and pass that.`;
}

function readTooLate({ node, frame }: SourceCode, { name }: Invocation): Error {
  return frame.error(
    node,
    `This may have changed by the time that ${name}() uses it, and no constant can be put here to hold it. Put it in a constant before the call, and pass that.`,
  );
}

/** Gives `const self = this`, if a function would capture a passed `this`. */
function placeThis(
  context: TemplateContext,
  invocation: Invocation,
  { captured }: PassedUses,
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
