// Finds the changes that a file visibly makes to its variables.
import type * as t from '@babel/types';
import type { Binding, ScopeAnalysis } from './analysis.js';
import {
  declaredNames,
  fields,
  find,
  isAccess,
  isCall,
  isFunction,
  isFunctionLiteral,
  methodName,
  rootOf,
  staticKey,
  unwrap,
  walk,
} from './tree.js';

const MUTATING_METHODS = new Set(
  'push pop shift unshift splice sort reverse fill copyWithin set add delete clear next'.split(' '),
);
const MUTATING_STATICS = new Set(
  'assign defineProperty defineProperties setPrototypeOf set deleteProperty'.split(' '),
);
/** Methods that give a part of their object, or hand one to a callback. */
const PICKING_METHODS = new Set(['at', 'find', 'findLast', 'get']);
const VISITING_METHODS = new Set(['forEach', 'map', 'flatMap', 'filter', 'some', 'every']);

export interface Mutation {
  readonly node: t.Node;
  /** Set if only the name of a method, called on the variable itself, suggests the change. */
  readonly method?: string;
}

/** Whether the expression is assigned to, updated or deleted. */
export function isWritten(analysis: ScopeAnalysis, expression: t.Node): boolean {
  const node = analysis.wrapped(expression);
  const parent = analysis.parent(node);
  switch (parent?.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return parent.left === node;
    case 'UpdateExpression':
    case 'ArrayPattern':
    case 'RestElement':
      return true;
    case 'UnaryExpression':
      return parent.operator === 'delete';
    case 'ObjectProperty':
      return parent.value === node && analysis.parent(parent)?.type === 'ObjectPattern';
    default:
      return false;
  }
}

/** Whether the code right around an expression changes the object that it gives. */
export function isMutated(analysis: ScopeAnalysis, expression: t.Node, methods = MUTATING_METHODS): boolean {
  const node = analysis.wrapped(expression);
  const parent = analysis.parent(node);
  if (isAccess(parent) && parent.object === node) {
    const call = callOf(analysis, parent);
    return call ? methods.has(methodName(call) ?? '') : isWritten(analysis, parent);
  }
  if (!isCall(parent) || parent.arguments[0] !== node || !isAccess(parent.callee)) return false;
  const { object } = parent.callee;
  if (isAccess(object) && /^(call|apply)$/.test(methodName(parent) ?? '')) {
    return methods.has(staticKey(object.property, object.computed) ?? '');
  }
  const isReflection =
    object.type === 'Identifier' && (object.name === 'Object' || object.name === 'Reflect');
  return isReflection && MUTATING_STATICS.has(methodName(parent) ?? '');
}

/** The call whose callee is `node`. */
export function callOf(
  analysis: ScopeAnalysis,
  node: t.Node,
): t.CallExpression | t.OptionalCallExpression | undefined {
  const callee = analysis.wrapped(node);
  const parent = analysis.parent(callee);
  return isCall(parent) && parent.callee === callee ? parent : undefined;
}

export class Mutations {
  private readonly assigned = new Map<Binding, t.Node | undefined>();
  private readonly mutated = new Map<Binding, Mutation[]>();
  private readonly returning = new Set<t.Node>();
  private methods?: { own: Set<string>; all: Set<string> };

  constructor(private readonly analysis: ScopeAnalysis) {}

  /** A place where the variable gets another value. */
  assignment(binding: Binding): t.Node | undefined {
    if (!this.assigned.has(binding)) {
      const again = binding.declarations.filter(({ kind }) => kind === 'var' || kind === 'function')[1];
      const write = binding.references.find(({ node }) => isWritten(this.analysis, node));
      this.assigned.set(binding, (write ?? again)?.node);
    }
    return this.assigned.get(binding);
  }

  /** The places where the variable's object, or a part of it, is changed, also through an alias. */
  of(binding: Binding): Mutation[] {
    let found = this.mutated.get(binding);
    if (!found) {
      this.mutated.set(binding, []); // Aliases can form a cycle.
      found = this.through(binding.references.map(({ node }) => node));
      this.mutated.set(binding, found);
    }
    return found;
  }

  through(references: readonly t.Node[]): Mutation[] {
    return references.flatMap((node) => this.follow(node, true));
  }

  isChanged(binding: Binding): boolean {
    return this.assignment(binding) !== undefined || this.of(binding).length > 0;
  }

  /** Records a change that only a macro's meaning reveals. Returns whether that is news. */
  record(binding: Binding, node: t.Node, how: 'assigned' | 'mutated'): boolean {
    const known =
      how === 'assigned' ? this.assignment(binding) : this.of(binding).find(({ method }) => !method);
    if (known) return false;
    if (how === 'assigned') this.assigned.set(binding, node);
    else this.mutated.set(binding, [...this.of(binding), { node }]);
    return true;
  }

  private follow(expression: t.Node, direct: boolean): Mutation[] {
    const { analysis } = this;
    const node = analysis.wrapped(expression);
    const parent = analysis.parent(node);
    if (!parent) return [];
    const call = isAccess(parent) && parent.object === node ? callOf(analysis, parent) : undefined;
    const method = call && methodName(call);
    if (isMutated(analysis, node, call && this.mutatingMethods().all)) {
      const byNameOnly = direct && method !== undefined && !this.mutatingMethods().own.has(method);
      return [{ node: parent, method: byNameOnly ? method : undefined }];
    }
    if (call) {
      if (PICKING_METHODS.has(method ?? '')) return this.follow(call, false);
      return VISITING_METHODS.has(method ?? '') ? this.ofPattern(this.parameter(call.arguments[0], 0)) : [];
    }
    if (isAccess(parent)) return parent.object === node ? this.follow(parent, false) : [];
    if (isCall(parent)) {
      return this.ofPattern(this.parameter(parent.callee, parent.arguments.indexOf(node as t.Expression)));
    }
    if (parent.type === 'VariableDeclarator') return this.ofPattern(parent.id);
    if (parent.type === 'ReturnStatement' || parent.type === 'ArrowFunctionExpression')
      return this.ofResult(parent);
    if (parent.type === 'ForOfStatement') return this.ofPattern(parent.left);
    return [];
  }

  /** The changes to what a named function returns. */
  private ofResult(exit: t.Node): Mutation[] {
    const { analysis } = this;
    const owner = analysis.closest(exit, isFunction);
    const [id] = declaredNames(
      owner?.type === 'FunctionDeclaration' ? owner : owner && analysis.parent(owner),
    );
    if (!id || this.returning.has(id)) return [];
    this.returning.add(id); // A function can return its own result.
    const calls = analysis.binding(id)?.references.flatMap(({ node }) => callOf(analysis, node) ?? []) ?? [];
    const found = calls.flatMap((call) => this.follow(call, false));
    this.returning.delete(id);
    return found;
  }

  /** A parameter of a function that is written in place or declared in the file. */
  private parameter(callee: t.Node | undefined, index: number): t.Node | undefined {
    let target = callee && unwrap(callee);
    if (target?.type === 'Identifier') target = this.analysis.binding(target)?.declarations.at(-1)?.owner;
    if (target?.type === 'VariableDeclarator') target = target.init ? unwrap(target.init) : undefined;
    return target && isFunction(target) ? target.params[index] : undefined;
  }

  private ofPattern(pattern: t.Node | undefined): Mutation[] {
    return declaredNames(pattern).flatMap((id) => {
      const alias = this.analysis.binding(id);
      // A rest element holds a copy.
      if (!alias || this.analysis.parent(id)?.type === 'RestElement') return [];
      return this.of(alias).map(({ node }) => ({ node }));
    });
  }

  /** `own` has the file's methods that change `this`; `all` adds the built-in ones. */
  private mutatingMethods(): { own: Set<string>; all: Set<string> } {
    if (this.methods) return this.methods;
    const own = new Set<string>();
    const changesThis = (node: t.Node): boolean =>
      rootOf(node).type === 'ThisExpression' && isMutated(this.analysis, node);
    walk(this.analysis.root, (node) => {
      const { key, value, computed } = fields(node) as { key?: t.Node; value?: t.Node; computed?: boolean };
      const name = key && (isFunction(node) || isFunctionLiteral(value)) && staticKey(key, computed);
      if (name && name !== 'constructor' && find(node, changesThis)) own.add(name);
    });
    return (this.methods = { own, all: new Set([...own, ...MUTATING_METHODS]) });
  }
}
