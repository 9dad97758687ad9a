import type * as t from '@babel/types';
import type { Facts } from '../../analyze/facts.js';
import { resultsOf, resultTemplates } from '../../analyze/results.js';
import { MacroError } from '../../../support/errors.js';
import type { Frame } from '../../evaluate/frame.js';
import { keyOf } from '../../../syntax/members.js';
import { unwrap } from '../../../syntax/tree.js';
import { isNothing } from '../../template/branches.js';
import type { Marks } from '../../template/marks.js';
import type { Template } from '../../template/template.js';
import type { Macro, MacroCall, TemplateMacro } from '../macro.js';
import type { CallPosition } from '../position.js';
import { isSpliceable, parentOf, splice } from '../splice.js';

/** `static { each(xs, (x) => class { … }); }` gives the members of the inner class. */
export const classMembers: CallPosition = (call, facts) => {
  const statement = parentOf(facts, call);
  const node = facts.analysis.parent(statement);
  if (node?.type !== 'StaticBlock' || !memberCall(facts, statement)) return undefined;
  const calls = node.body.flatMap((each) => memberCall(facts, each) ?? []);
  if (calls.length < node.body.length) {
    const reason = `To make members, ${call.name}() must not share its static block with other statements. Give it a block of its own.`;
    throw new MacroError(reason, facts.file, call.node);
  }
  return {
    node,
    emit(context) {
      const emits = calls.map((each) =>
        splice(context, each, (...args) => addMembers(context.marks, ...args), 'none'),
      );
      return context.preparer.withCommentsAround(node, (frame, out) =>
        emits.forEach((emit) => emit(frame, out)),
      );
    },
  };
};

function memberCall(facts: Facts<Macro>, statement: t.Node): MacroCall<TemplateMacro> | undefined {
  const call =
    statement.type === 'ExpressionStatement' ? facts.calls.get(unwrap(statement.expression)) : undefined;
  return isSpliceable(call) && givesClass(facts, call.template) ? call : undefined;
}

function givesClass(facts: Facts, outermost: Template): boolean {
  const templates = new Set([outermost]);
  for (const template of templates)
    for (const inner of resultTemplates(facts, template)) templates.add(inner);
  return [...templates].flatMap(resultsOf).some(({ type }) => type === 'ClassExpression');
}

function addMembers(marks: Marks, value: t.Node, out: t.Node[], item: Frame): void {
  const inner = unwrap(value);
  if (isNothing(inner)) return;
  if (inner.type !== 'ClassExpression') {
    throw item.error(
      value,
      'In a static block, the template must give a class, whose members join the enclosing one. ' +
        'Leave only `return class { … }` in it, beside conditions and constants that the build can compute.',
    );
  }
  for (const member of inner.body.body) {
    const isOptional = member.type === 'ClassPrivateProperty' && !member.value;
    if (keyOf(member)) marks.set(member, { frame: item, isOptional });
    out.push(member);
  }
}
