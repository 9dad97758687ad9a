// Computing, during the build, the expressions of a template that depend on nothing but its item.
import type * as t from '@babel/types';
import type { Code } from '../evaluate/code.js';
import { hasIdentity, isContainer } from '../evaluate/data.js';
import type { Frame } from '../evaluate/frame.js';
import { Refusal } from '../evaluate/refusal.js';
import { getOrCreate } from '../maps.js';
import { findThis } from '../syntax/effects.js';
import { callOf, isMutated, isWritten } from '../syntax/mutation.js';
import * as n from '../syntax/nodes.js';
import * as tree from '../syntax/tree.js';
import type { Build, Context } from './context.js';
import { mayHavePlaceholder } from './placeholders.js';
import { writeValue } from './values.js';

/** What an expression is made of. The whole is the greatest of its parts. */
const LITERALS = 0;
const PARAMETERS = 1;
const OTHER = 2;

const COMPOSITE = new Set<string>([
  'UnaryExpression',
  'BinaryExpression',
  'LogicalExpression',
  'ConditionalExpression',
  'TemplateLiteral',
  'MemberExpression',
  'OptionalMemberExpression',
  'CallExpression',
  'OptionalCallExpression',
  'ArrayExpression',
  'ObjectExpression',
  'ObjectProperty',
  'SpreadElement',
  'ArrowFunctionExpression',
  'ArrayPattern',
  'ObjectPattern',
]);

export const UNDECIDED: unique symbol = Symbol('undecided');

export class Folder {
  private readonly makeups = new Map<t.Node, number>();

  constructor(private readonly context: Context) {}

  private makeup(node: t.Node): number {
    return getOrCreate(this.makeups, node, () => this.examine(node));
  }

  private examine(node: t.Node): number {
    const { analysis, templates } = this.context;
    if (tree.isWrapper(node)) return this.makeup(node.expression);
    if (this.context.helper(node)) return PARAMETERS;
    if (node.type === 'Identifier') {
      if (mayHavePlaceholder(node.name)) return OTHER;
      if (!analysis.occurrence(node)) return LITERALS;
      const binding = analysis.binding(node);
      if (!binding) return /^(undefined|NaN|Infinity)$/.test(node.name) ? LITERALS : OTHER;
      if (templates.isBound(binding)) return PARAMETERS;
      // The parameter of a callback is fine inside a larger fold. By itself, evaluation refuses it.
      const { owner } = binding.declarations[0];
      return owner.type === 'ArrowFunctionExpression' && this.isCallback(owner) ? LITERALS : OTHER;
    }
    if (!COMPOSITE.has(node.type)) return /Literal$|^TemplateElement$/.test(node.type) ? LITERALS : OTHER;
    if (node.type === 'ArrowFunctionExpression' && !this.isCallback(node)) return OTHER;
    if (isWritten(analysis, node)) return OTHER;
    let makeup = LITERALS;
    tree.forEachChild(node, (child) => {
      if (makeup !== OTHER && !child.type.startsWith('TSType')) makeup = Math.max(makeup, this.makeup(child));
    });
    return makeup;
  }

  private isCallback(node: t.ArrowFunctionExpression): boolean {
    const parent = this.context.analysis.parent(node);
    return !node.async && tree.isInvocation(parent) && tree.isAccess(parent.callee);
  }

  /** Wraps the builder of an expression so that it gives the expression's value, whenever that is known. */
  folding(node: t.Node, build: Build): Build {
    const { analysis, evaluator } = this.context;
    if (this.makeup(node) !== PARAMETERS || continuesChain(analysis.parent(node), node)) return build;
    const isCallee = callOf(analysis, node) !== undefined;
    return (frame) => {
      const value = attempt(() => evaluator.fold(node, frame));
      // A method that the build lacks may be there at run time.
      if (value === UNDECIDED || (isCallee && !hasIdentity(value) && tree.isAccess(node)))
        return build(frame);
      if (hasIdentity(value)) {
        const code = evaluator.codes.of(value, frame);
        if (evaluator.codes.hasOrphan(value, frame) || (isCallee && usesThis(code))) return build(frame);
      }
      return writeValue(this.context, value, node, frame);
    };
  }

  /** Returns what gives the value of a test, or `UNDECIDED` if only the running program can tell. */
  prepareTest(test: t.Node, isTop: boolean): Build<unknown> {
    const { evaluator } = this.context;
    const locals = isTop ? this.localsOfTopTest(test) : undefined;
    if (!locals && this.makeup(test) === OTHER) return () => UNDECIDED;
    return (frame) =>
      attempt(() => {
        if (!locals) return evaluator.codes.known(evaluator.fold(test, frame));
        // An object that the template makes at run time may well have changed by now.
        if (locals.some((local) => hasIdentity(evaluator.evaluate(local, frame, 'value')))) return UNDECIDED;
        return evaluator.codes.known(evaluator.evaluate(test, frame, 'value'));
      });
  }

  /** If the test is on a parameter, and otherwise on constants: the run-time constants of templates in it. */
  private localsOfTopTest(test: t.Node): t.Node[] | undefined {
    const { analysis, mutations, templates } = this.context;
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
  guardMutation(node: t.Node, build: Build): Build {
    const { analysis, templates } = this.context;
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
  writePath(value: unknown, keys: readonly t.Node[], at: t.Node, frame: Frame): t.Expression {
    const [key, ...rest] = keys;
    const name = key && tree.staticKey(key);
    const isOpen = isContainer(value) && !this.context.evaluator.codes.of(value, frame);
    if (name !== undefined && isOpen && Object.hasOwn(value, name)) {
      return this.writePath(Reflect.get(value, name), rest, at, frame);
    }
    return keys.reduce<t.Expression>(
      (object, each) => n.access(at, object, each),
      writeValue(this.context, value, at, frame),
    );
  }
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
