// The two positions in a `switch`.
import type * as t from '@babel/types';
import { MacroError } from '../../../support/errors.js';
import { isOneOf } from '../../../syntax/node-types.js';
import * as n from '../../../syntax/nodes.js';
import { declaredNames } from '../../../syntax/tree.js';
import { isCallOf, type Facts } from '../../analyze/facts.js';
import type { Build, Emit } from '../../template/context.js';
import type { CallPosition, PositionContext, RepeatPosition } from '../position.js';
import { parentOf, splice } from '../splice.js';

/** `case each([1, 2]):` stacks one label for each item over the clause's body. */
export const caseLabels: CallPosition = (call, facts) => {
  const node = parentOf(facts, call);
  if (node.type !== 'SwitchCase' || !isCallOf(call, 'template') || call.macro.isSingle || call.exports)
    return undefined;
  return {
    node,
    emit(context) {
      const label = (test: t.Node): t.Node => n.make(node, { type: 'SwitchCase', test, consequent: [] });
      const labels: Emit = call.template
        ? splice(context, call, (value, out) => out.push(label(value)), 'none')
        : (frame, out) => {
            const start = out.length;
            const invocation = context.invoke(call, frame, (item) =>
              out.push(label(context.write(item.args[0], call.node, item))),
            );
            context.placeTemporaries(invocation, out, start, 'none');
          };
      return context.preparer.withCommentsAround(node, stackOver(context, node, labels));
    },
  };
};

/** `case code: return vm.$name$();` Only the label is repeated if the body does not mention the item. */
export const caseClause: RepeatPosition = {
  triggers: (node) => (node.type === 'SwitchCase' ? [node.test] : undefined),
  emit(context, repetition, repeat) {
    const { preparer, facts } = context;
    const node = repetition.node as t.SwitchCase;
    const test = preparer.one(node.test as t.Node);
    const isStacked = !node.consequent.some((statement) => repetition.mentions(statement));
    const body = isStacked ? undefined : prepareBody(context, node);
    if (body && fallsInto(facts, node)) {
      const reason =
        'The clause above falls into this one, whose body differs for each item, so it could mean the first body or a copy of each. End it with `break`, or give it a body of its own.';
      throw new MacroError(reason, facts.file, node);
    }
    if (body && !leaves(node.consequent.at(-1))) {
      const reason =
        'This clause does not end with `break` or `return`, so each copy could stop or run on into the next. End it with `break`, and repeat in it whatever should follow.';
      throw new MacroError(reason, facts.file, node);
    }
    const build = preparer.withComments(node, (frame) => {
      const statements = body?.(frame) ?? [];
      // The clauses of a `switch` share one scope.
      const declares = statements.some((each) => declaredNames(each).length > 0);
      return n.make(node, {
        type: 'SwitchCase',
        test: test(frame),
        consequent: declares ? [n.block(node, statements)] : statements,
      });
    });
    const clauses = repeat((frame, out) => out.push(build(frame)));
    return isStacked ? stackOver(context, node, clauses) : clauses;
  },
};

function prepareBody({ preparer }: PositionContext, { consequent }: t.SwitchCase): Build<t.Node[]> {
  const emits = consequent.map((statement) => preparer.many(statement));
  return (frame) => {
    const statements: t.Node[] = [];
    for (const emit of emits) emit(frame, statements);
    return statements;
  };
}

/** Gives the last of the empty clauses that `labels` emits the body of `node`. */
function stackOver(context: PositionContext, node: t.SwitchCase, labels: Emit): Emit {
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
function fallsInto({ analysis }: Facts, node: t.SwitchCase): boolean {
  const { cases } = analysis.parent(node) as t.SwitchStatement;
  const above = cases[cases.indexOf(node) - 1];
  return above !== undefined && !leaves(above.consequent.at(-1));
}

/** Whether the statement never runs on into what follows it. */
function leaves(statement: t.Node | null | undefined): boolean {
  if (statement?.type === 'BlockStatement') return leaves(statement.body.at(-1));
  if (statement?.type === 'IfStatement') return leaves(statement.consequent) && leaves(statement.alternate);
  if (statement?.type === 'TryStatement')
    return leaves(statement.block) && (!statement.handler || leaves(statement.handler.body));
  return isOneOf(statement?.type, 'BreakStatement', 'ContinueStatement', 'ReturnStatement', 'ThrowStatement');
}
