import type * as t from '@babel/types';
import { declaringCall, isCallOf } from '../../analyze/facts.js';
import { outcomesOf } from '../../analyze/results.js';
import type { Frame } from '../../evaluate/frame.js';
import * as n from '../../syntax/nodes.js';
import { unwrap } from '../../syntax/tree.js';
import { isIdle } from '../../template/branches.js';
import { exportStatements } from '../export.js';
import type { MacroCall, TemplateMacro } from '../macro.js';
import type { CallPosition, PositionContext } from '../position.js';

/** `each(…);` gives the template's statements. In a template, so does `test && each(…);` if the item decides it. */
export const statement: CallPosition = (call, facts) => {
  const { analysis, templates } = facts;
  const node = analysis.closest(call.node, ({ type }) => type.endsWith('Statement'));
  if (node?.type !== 'ExpressionStatement' || !declaringCall(facts, call.node)) return undefined;
  const { expression } = node;
  const outcomes = templates.around(node) ? outcomesOf(expression) : [unwrap(expression)];
  if (!outcomes.includes(call.node)) return undefined;
  return {
    node,
    emit: (context) =>
      context.preparer.withCommentsAround(node, (frame, out, isTopLevel) =>
        emitExpression(context, expression, frame, out, isTopLevel),
      ),
  };
};

function emitExpression(
  context: PositionContext,
  source: t.Node,
  frame: Frame,
  out: t.Node[],
  isTopLevel = false,
): void {
  const expression = context.bodies.decide(source, frame);
  const call = declaringCall(context.facts, expression);
  if (call) return emitCall(context, call, frame, out, isTopLevel);
  const built = context.preparer.one(expression)(frame);
  if (!isIdle(built)) out.push(n.statement(expression, built));
}

function emitCall(
  context: PositionContext,
  call: MacroCall,
  frame: Frame,
  out: t.Node[],
  isTopLevel: boolean,
): void {
  if (call.exports && !isTopLevel) {
    throw frame.error(
      call.node,
      `${call.name}.export() works only at the top level of a module. Move it there, or remove \`.export\`.`,
    );
  }
  const start = out.length;
  if (isCallOf(call, 'template')) {
    const invocation = context.invoke(call, frame, (item) => emitItem(context, call, item, out, isTopLevel));
    context.placeTemporaries(invocation, out, start, true);
  } else if (isCallOf(call, 'class')) {
    const macroContext = context.macroContext(call, frame);
    out.push(call.macro.declare(macroContext.values(), macroContext));
  }
  if (call.exports) exportStatements(context.marks, call, frame, out, start);
}

function emitItem(
  context: PositionContext,
  call: MacroCall<TemplateMacro>,
  item: Frame,
  out: t.Node[],
  isTopLevel: boolean,
): void {
  const { template, macro } = call;
  item.isInline = true;
  if (!template)
    return void out.push(macro.byDefault?.(item.args, context.macroContext(call, item)) as t.Node);
  const { body } = template.node;
  if (body.type !== 'BlockStatement') return emitExpression(context, body, item, out, isTopLevel);
  if (template.firstReturn) {
    throw item.error(
      template.firstReturn,
      `As a statement, ${call.name}() puts its template's statements in place, so \`return\` has nothing to return from. ` +
        'Use `if` to skip an item, or use the call as a value.',
    );
  }
  for (const each of context.bodies.statements(body, item))
    context.preparer.many(each)(item, out, isTopLevel);
}
