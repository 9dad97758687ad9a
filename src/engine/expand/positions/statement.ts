import type * as t from '@babel/types';
import { mayHavePlaceholder } from '../../../syntax/names.js';
import { isPlainStatement } from '../../../syntax/node-types.js';
import { declaringCall, isCallOf, type Facts } from '../../analyze/facts.js';
import { outcomesOf } from '../../analyze/results.js';
import type { Frame } from '../../evaluate/frame.js';
import * as n from '../../../syntax/nodes.js';
import { declaredNames, find, unwrap } from '../../../syntax/tree.js';
import { isIdle } from '../../template/branches.js';
import { requireUse } from '../../template/marks.js';
import type { Template } from '../../template/template.js';
import { exportStatements } from '../export.js';
import { varSharedByRounds } from '../looped-vars.js';
import type { MacroCall, TemplateMacro } from '../macro.js';
import type { CallPosition, PositionContext } from '../position.js';

const ADDS_NO_MEMBER =
  'This would add no member. Let the template give a class, as in `(name) => class { $name$() {} }`, and let the static block hold nothing but the call. Put any condition inside the template.';

/** `each(…);` gives the template's statements. In a template, so does `test && each(…);` if the item decides it. */
export const statement: CallPosition = (call, facts) => {
  const { analysis, templates } = facts;
  const node = analysis.closest(call.node, isPlainStatement);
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
  if (expression !== source || frame.isInline) checkUsed(context, built, expression, frame);
  if (!isIdle(built)) out.push(n.statement(expression, built));
}

/** A template that gives an object or a class was meant for another position. */
function checkUsed({ facts }: PositionContext, built: t.Node, at: t.Node, frame: Frame): void {
  const { type } = unwrap(built);
  if (type !== 'ObjectExpression' && type !== 'ClassExpression') return;
  const isInClass = facts.analysis.closest(
    frame.outermostInvocation()?.node,
    (node) => node.type === 'StaticBlock',
  );
  throw frame.error(
    at,
    isInClass
      ? ADDS_NO_MEMBER
      : 'As a statement, the call would throw this value away. Spread it into an object, or use the call as a value.',
  );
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
    context.placeTemporaries(invocation, out, start, 'statements');
  } else if (isCallOf(call, 'class')) {
    const macroContext = context.macroContext(call, frame);
    out.push(call.macro.declare(macroContext.values(), macroContext));
  }
  const { facts, marks } = context;
  if (facts.analysis.parent(facts.analysis.parent(call.node) as t.Node)?.type === 'StaticBlock') {
    for (const id of out.slice(start).flatMap(declaredNames)) requireUse(marks.get(id), ADDS_NO_MEMBER);
  }
  if (call.exports) exportStatements(marks, call, frame, out, start);
  if (call.exports && call.template && !declaresPastedName(facts, call.template)) {
    facts.warnings.add(
      call.node,
      `${call.name}.export() exports only names that have a placeholder, and its template declares none. Check that each has its closing \`$\`, as in \`get$Field$\`, or remove \`.export\`.`,
    );
  }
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
  const { bodies, facts } = context;
  const shared = varSharedByRounds(facts, template, item);
  // A function gives each round its own variable, but it would hide a pasted name from the code around the call.
  if (shared && !declaresPastedName(facts, template)) {
    item.isInline = false;
    return void out.push(
      n.statement(body, bodies.build(bodies.result(template, item), item) as t.Expression),
    );
  }
  if (shared) {
    facts.warnings.add(
      shared.declarations[0].node,
      `All the rounds of the loop around ${call.name}() share this \`var\`. Declare it with \`let\`.`,
    );
  }
  for (const each of bodies.statements(body, item)) context.preparer.many(each)(item, out, isTopLevel);
}

/** Whether the template, or a macro that it calls, may declare a name that `.export` takes. */
function declaresPastedName({ analysis, calls, templates }: Facts, outermost: Template): boolean {
  const reached = new Set([outermost]);
  const isPublic = (node: t.Node): boolean => {
    const call = calls.get(node);
    if (call?.template) reached.add(call.template);
    else if (call && call.macro.kind !== 'helper' && call.macro.kind !== 'reference') return true;
    // These are exported along with the declaration that they merge with.
    if (node.type === 'TSDeclareFunction' || node.type === 'TSInterfaceDeclaration') return true;
    const occurrence = analysis.occurrence(node);
    return (
      occurrence !== undefined &&
      'kind' in occurrence &&
      mayHavePlaceholder(occurrence.node.name) &&
      templates.isTopBlock(occurrence.scope.node)
    );
  };
  for (const { node } of reached) if (find(node, isPublic)) return true;
  return false;
}
