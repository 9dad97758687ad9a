// Computing, during the build, the expressions of a template that depend on nothing but its item.
import type * as t from '@babel/types';
import type { Code } from '../evaluate/code.js';
import { hasIdentity, isContainer } from '../evaluate/data.js';
import type { Frame } from '../evaluate/frame.js';
import { Refusal } from '../evaluate/refusal.js';
import { findThis } from '../syntax/effects.js';
import { callOf, isMutated } from '../syntax/mutation.js';
import * as n from '../syntax/nodes.js';
import * as tree from '../syntax/tree.js';
import { OTHER, PARAMETERS } from './constant-expressions.js';
import type { Build, TemplateContext } from './context.js';
import { mayHavePlaceholder } from './placeholders.js';
import { writeValue } from './values.js';

export const UNDECIDED: unique symbol = Symbol('undecided');

/** Wraps the builder of an expression so that it gives the expression's value, whenever that is known. */
export function folding(context: TemplateContext, node: t.Node, build: Build): Build {
  const { analysis, evaluator } = context;
  if (context.constants.makeup(node) !== PARAMETERS || continuesChain(analysis.parent(node), node))
    return build;
  const isCallee = callOf(analysis, node) !== undefined;
  return (frame) => {
    const value = attempt(() => evaluator.fold(node, frame));
    // A method that the build lacks may be there at run time.
    if (value === UNDECIDED || (isCallee && !hasIdentity(value) && tree.isAccess(node))) return build(frame);
    if (hasIdentity(value)) {
      const code = evaluator.codes.of(value, frame);
      if (evaluator.codes.hasOrphan(value, frame) || (isCallee && usesThis(code))) return build(frame);
    }
    return writeValue(context, value, node, frame);
  };
}

/** Returns what gives the value of a test, or `UNDECIDED` if only the running program can tell. */
export function prepareTest(context: TemplateContext, test: t.Node, isTop: boolean): Build<unknown> {
  const { evaluator } = context;
  const locals = isTop ? localsOfTopTest(context, test) : undefined;
  if (!locals && context.constants.makeup(test) === OTHER) return () => UNDECIDED;
  return (frame) =>
    attempt(() => {
      if (!locals) return evaluator.codes.known(evaluator.fold(test, frame));
      // An object that the template makes at run time may well have changed by now.
      if (locals.some((local) => hasIdentity(evaluator.evaluate(local, frame, 'value')))) return UNDECIDED;
      return evaluator.codes.known(evaluator.evaluate(test, frame, 'value'));
    });
}

/** If the test is on a parameter, and otherwise on constants: the run-time constants of templates in it. */
function localsOfTopTest(context: TemplateContext, test: t.Node): t.Node[] | undefined {
  const { analysis, mutations, templates } = context;
  const locals: t.Node[] = [];
  let isOnItem = false;
  let isConstant = true;
  tree.walk(test, (node) => {
    const isPasted = node.type === 'Identifier' && mayHavePlaceholder(node.name);
    const binding = analysis.binding(node);
    if (isPasted) isOnItem = true;
    if (isPasted && analysis.occurrence(node)) isConstant = false;
    if (!binding?.scope.parent || analysis.contains(test, binding.scope.node)) return;
    const isBound = templates.isBound(binding);
    if (mutations.isChanged(binding)) isConstant = false;
    if (templates.owner(binding)) isOnItem = true;
    if (!isBound) locals.push(node);
  });
  return isOnItem && isConstant ? locals : undefined;
}

/** Refuses to change data that is written out afresh at each use, since nothing would see the change. */
export function guardMutation(context: TemplateContext, node: t.Node, build: Build): Build {
  const { analysis, templates } = context;
  const root = tree.rootOf(node);
  if (!templates.isBound(analysis.binding(root)) || !isMutated(analysis, node)) return build;
  const { name } = root as t.Identifier;
  return (frame) => {
    const built = build(frame);
    if (!/^(Array|Object)Expression$|Literal$/.test(tree.rootOf(built).type)) return built;
    throw frame.error(
      node,
      `\`${name}\` holds data, which is written out afresh at each use, so this change would be lost. ` +
        `Copy it first, as in \`const copy = ${name}\`, and change the copy.`,
    );
  };
}

/** Writes `value.a.b`, going into the value for as long as it is data. */
export function writePath(
  context: TemplateContext,
  value: unknown,
  keys: readonly t.Node[],
  at: t.Node,
  frame: Frame,
): t.Expression {
  const [key, ...rest] = keys;
  const name = key && tree.staticKey(key);
  const isOpen = isContainer(value) && !context.evaluator.codes.of(value, frame);
  if (name !== undefined && isOpen && Object.hasOwn(value, name)) {
    return writePath(context, Reflect.get(value, name), rest, at, frame);
  }
  return keys.reduce<t.Expression>(
    (object, each) => n.access(at, object, each),
    writeValue(context, value, at, frame),
  );
}

function attempt(task: () => unknown): unknown {
  try {
    return task();
  } catch (thrown) {
    if (thrown instanceof Refusal) return UNDECIDED;
    throw thrown;
  }
}

/** In `a?.b.c`, the `.c` is skipped along with `?.b`, which a value in place of `a?.b` would not do. */
function continuesChain(parent: t.Node | undefined, node: t.Node): boolean {
  if (!node.type.startsWith('Optional')) return false;
  if (parent?.type === 'OptionalMemberExpression') return parent.object === node;
  return parent?.type === 'OptionalCallExpression'
    ? parent.callee === node
    : parent?.type === 'TSNonNullExpression';
}

/** Whether the code is a function that needs to be called on its object. */
function usesThis(code: Code | undefined): boolean {
  if (code?.kind !== 'source') return false;
  const definition = code.variable?.binding?.declarations.at(-1)?.owner ?? code.node;
  const node = tree.unwrap(
    definition.type === 'VariableDeclarator' ? (definition.init ?? definition) : definition,
  );
  return tree.isFunction(node) && tree.bindsThis(node) && findThis(node.body) !== undefined;
}
