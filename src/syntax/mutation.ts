// Which expressions are assigned to. Which objects may change is a harder question, for `src/effects/flow`.
import type * as t from '@babel/types';
import { getOrCreate } from '../support/maps.js';
import type { Binding, ScopeAnalysis } from './analysis.js';
import { isCall } from './tree.js';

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
  private readonly assigned = new Map<Binding, t.Node[]>();
  private readonly assignedGlobals = new Map<string, boolean>();

  /** The properties that are passed to a macro which assigns to its parameter. */
  readonly assignedArguments = new Set<t.Node>();

  constructor(private readonly analysis: ScopeAnalysis) {}

  /** The places where the variable gets another value. */
  assignments(binding: Binding): readonly t.Node[] {
    return getOrCreate(this.assigned, binding, () => {
      const writes = binding.references.filter(({ node }) => isWritten(this.analysis, node));
      const again = binding.declarations.filter(({ kind }) => kind === 'var' || kind === 'function').slice(1);
      return [...writes, ...again].map(({ node }) => node);
    });
  }

  assignment(binding: Binding): t.Node | undefined {
    return this.assignments(binding)[0];
  }

  /** Whether the node names a variable that the file assigns to, but does not declare. */
  isAssignedGlobal(node: t.Node): boolean {
    const { analysis } = this;
    if (node.type !== 'Identifier' || !analysis.occurrence(node) || analysis.binding(node)) return false;
    const uses = analysis.free.get(node.name) ?? [];
    return getOrCreate(this.assignedGlobals, node.name, () =>
      uses.some((use) => isWritten(analysis, use.node)),
    );
  }

  /** Records an assignment that only a macro's meaning reveals. Returns whether that is news. */
  record(binding: Binding, node: t.Node): boolean {
    const known = this.assignments(binding);
    if (known.includes(node)) return false;
    this.assigned.set(binding, [...known, node]);
    return true;
  }
}
