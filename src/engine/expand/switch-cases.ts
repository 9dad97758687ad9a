// What the two positions in a `switch` share.
import type * as t from '@babel/types';
import type { Facts } from '../analyze/facts.js';
import type { Build, Emit } from '../template/context.js';
import type { PositionContext } from './position.js';

export function prepareBody({ preparer }: PositionContext, { consequent }: t.SwitchCase): Build<t.Node[]> {
  const emits = consequent.map((statement) => preparer.many(statement));
  return (frame) => {
    const statements: t.Node[] = [];
    for (const emit of emits) emit(frame, statements);
    return statements;
  };
}

/** Gives the last of the empty clauses that `labels` emits the body of `node`. */
export function stackOver(context: PositionContext, node: t.SwitchCase, labels: Emit): Emit {
  const body = prepareBody(context, node);
  return (frame, out) => {
    const start = out.length;
    labels(frame, out);
    if (out.length > start) (out.at(-1) as t.SwitchCase).consequent = body(frame) as t.Statement[];
    else if (node.consequent.length > 0 && fallsInto(context.facts, node)) {
      throw frame.error(
        node,
        'This list is empty, so its clause would go, and the one above would lose the body that it falls into. Put this label first.',
      );
    }
  };
}

/** Whether the clause above may run on into this one. */
export function fallsInto({ analysis }: Facts, node: t.SwitchCase): boolean {
  const { cases } = analysis.parent(node) as t.SwitchStatement;
  const above = cases[cases.indexOf(node) - 1];
  return above !== undefined && !leaves(above.consequent.at(-1));
}

/** Whether the statement never runs on into what follows it. */
export function leaves(statement: t.Node | null | undefined): boolean {
  if (statement?.type === 'BlockStatement') return leaves(statement.body.at(-1));
  if (statement?.type === 'IfStatement') return leaves(statement.consequent) && leaves(statement.alternate);
  if (statement?.type === 'TryStatement')
    return leaves(statement.block) && (!statement.handler || leaves(statement.handler.body));
  return /^(Break|Continue|Return|Throw)Statement$/.test(statement?.type ?? '');
}
