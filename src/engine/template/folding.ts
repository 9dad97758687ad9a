// Computing, during the build, the expressions of a template that depend on nothing but its item.
import type * as t from '@babel/types';
import { findThis } from '../../effects/code.js';
import { mayHavePlaceholder } from '../../syntax/names.js';
import { isOptionalChain } from '../../syntax/node-types.js';
import { hasIdentity, isContainer } from '../evaluate/data.js';
import type { Code, Frame } from '../evaluate/frame.js';
import { attempt, isRefusal, Refusal } from '../evaluate/refusal.js';
import { callOf } from '../../syntax/mutation.js';
import * as n from '../../syntax/nodes.js';
import * as tree from '../../syntax/tree.js';
import { OTHER, PARAMETERS } from './constant-expressions.js';
import type { Build, TemplateContext } from './context.js';
import { writeValue } from './values.js';

const AT_RUN_TIME = new Refusal('it is not a test on a parameter and constants.');

/** Wraps the builder of an expression so that it gives the expression's value, whenever that is known. */
export function folding(context: TemplateContext, node: t.Node, build: Build): Build {
  const { analysis, evaluator } = context;
  if (context.constants.makeup(node) !== PARAMETERS || continuesChain(analysis.parent(node), node))
    return build;
  const isCallee = callOf(analysis, node) !== undefined;
  const root = analysis.binding(tree.rootOf(tree.isCall(node) ? node.callee : node));
  return (frame) => {
    const value = attempt(() => evaluator.fold(node, frame));
    // A method that the build lacks may be there at run time.
    if (isRefusal(value) || (isCallee && !hasIdentity(value) && tree.isAccess(node))) return build(frame);
    if (hasIdentity(value)) {
      // A part of an item's own constant is reached through that.
      if (root && frame.variable(root).held && !frame.variable(root).held?.initial()?.standsForIt)
        return build(frame);
      const code = evaluator.codes.of(value, frame);
      if (evaluator.codes.hasOrphan(value, frame) || (isCallee && usesThis(code))) return build(frame);
    }
    return writeValue(context, value, node, frame);
  };
}

/** Returns what gives the value of a test, or else why only the running program can tell. */
export function prepareTest(context: TemplateContext, test: t.Node, isTop: boolean): Build<unknown> {
  const { evaluator } = context;
  if (context.constants.makeup(test) !== OTHER) {
    return (frame) => {
      const value = attempt(() => evaluator.codes.known(evaluator.fold(test, frame)));
      return isRefusal(value) && isTop
        ? attempt(() => evaluator.test(test, frame, context.demandOf(test) ?? 'needed'))
        : value;
    };
  }
  if (!isTop || !isOnItem(context, test)) return () => AT_RUN_TIME;
  const demand = context.demandOf(test) ?? 'needed';
  return (frame) => attempt(() => evaluator.test(test, frame, demand));
}

/** Whether the test uses a parameter or a constant of a template, and no pasted variable. */
function isOnItem({ analysis, templates }: TemplateContext, test: t.Node): boolean {
  const isPasted = (node: t.Node): boolean => node.type === 'Identifier' && mayHavePlaceholder(node.name);
  const isOfTemplate = (node: t.Node): boolean => {
    const binding = analysis.binding(node);
    return (
      binding !== undefined &&
      !analysis.contains(test, binding.scope.node) &&
      (templates.isBound(binding) || templates.owner(binding) !== undefined)
    );
  };
  return (
    !tree.find(test, (node) => isPasted(node) && analysis.occurrence(node) !== undefined) &&
    tree.find(test, (node) => isPasted(node) || isOfTemplate(node)) !== undefined
  );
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
    writeValue(context, value, at, frame, at.type === 'TSTypeQuery' || at.type === 'JSXMemberExpression'),
  );
}

/** In `a?.b.c`, the `.c` is skipped along with `?.b`, which a value in place of `a?.b` would not do. */
function continuesChain(parent: t.Node | undefined, node: t.Node): boolean {
  if (!isOptionalChain(node)) return false;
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
  return tree.isFunction(node) && tree.bindsThis(node) && [...node.params, node.body].some(findThis);
}
