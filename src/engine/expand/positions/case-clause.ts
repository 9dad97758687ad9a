import type * as t from '@babel/types';
import { MacroError } from '../../../support/errors.js';
import * as n from '../../../syntax/nodes.js';
import { declaredNames } from '../../../syntax/tree.js';
import type { RepeatPosition } from '../position.js';
import { fallsInto, leaves, prepareBody, stackOver } from '../switch-cases.js';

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
