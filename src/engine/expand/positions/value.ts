import type * as t from '@babel/types';
import { isCallOf } from '../../analyze/facts.js';
import { MacroError } from '../../../support/errors.js';
import type { Frame } from '../../evaluate/frame.js';
import { Refusal, restartForPackage } from '../../evaluate/refusal.js';
import * as n from '../../../syntax/nodes.js';
import { rootOf, unwrap } from '../../../syntax/tree.js';
import type { Build } from '../../template/context.js';
import { FilledFrame } from '../../template/frames.js';
import type { Mark } from '../../template/marks.js';
import type { JoinMacro, MacroCall, TemplateMacro } from '../macro.js';
import type { CallPosition, PositionContext } from '../position.js';
import { isSpliceable, splice } from '../splice.js';

/** Anywhere else, a call gives one expression. */
export const value: CallPosition = (call) => ({
  node: call.node,
  build: (context) => prepareValue(context, call),
});

/** A call in another position also comes here, if the code around it turns out to want a value. */
export function prepareValue(context: PositionContext, call: MacroCall): Build {
  const { node, macro, name } = call;
  if (call.exports) {
    const reason = `${name}.export() must be a statement of its own. To export a value, write \`export const name = ${name}(…)\`.`;
    throw new MacroError(reason, context.facts.file, node);
  }
  if (isCallOf(call, 'template')) {
    return (frame) =>
      frame instanceof FilledFrame && frame.call === node
        ? frame.value
        : expandValue(context, call, frame, false).value;
  }
  if (isCallOf(call, 'join')) return prepareJoin(context, call);
  if (macro.kind === 'helper') return prepareHelper(context, call);
  return (frame) => {
    const macroContext = context.macroContext(call, frame);
    if (macro.kind === 'reference')
      return macroContext.pasted(macroContext.checkName(macro.name(macroContext.values(), macroContext)));
    if (macro.kind === 'class')
      return { ...macro.declare(macroContext.values(), macroContext), type: 'ClassExpression' };
    throw frame.error(node, `${name}() must be a statement of its own. Write \`${macro.usage}\`.`);
  };
}

/** The array of the results, or the one result. `before` is empty unless `mayDeclare`. */
export function expandValue(
  context: PositionContext,
  call: MacroCall<TemplateMacro>,
  frame: Frame,
  mayDeclare: boolean,
): { value: t.Node; before: t.Node[] } {
  const { bodies } = context;
  const { node, name, macro, template } = call;
  if (!template)
    throw frame.error(node, `Only as a statement may ${name}() have no template. Write \`${macro.usage}\`.`);
  const values: t.Expression[] = [];
  const invocation = context.invoke(call, frame, (item) => {
    values.push(bodies.build(bodies.result(template, item), item) as t.Expression);
  });
  const out: t.Node[] = [macro.isSingle ? (values[0] as t.Node) : n.array(node, values)];
  context.placeTemporaries(
    invocation,
    out,
    0,
    mayDeclare ? 'statements' : ([only], wrap) => wrap(only as t.Node),
  );
  return { value: out.pop() as t.Node, before: out };
}

function prepareJoin(context: PositionContext, call: MacroCall<JoinMacro>): Build {
  const { macro, name, args } = call;
  const argument = args[macro.list] as t.Node;
  const inner = context.facts.calls.get(unwrap(argument));
  if (!isSpliceable(inner) || inner.macro.isSingle) {
    const reason = `${name}() joins what a call of each() or board() gives, which has to stand here. Write \`${macro.usage}\`.`;
    throw new MacroError(reason, context.facts.file, argument);
  }
  const emit = splice(context, inner, (item, out) => out.push(item), 'none');
  return (frame) => {
    const values: t.Node[] = [];
    emit(frame, values);
    return macro.join(values, context.macroContext(call, frame));
  };
}

/**
 * A helper that the build cannot evaluate may be in a function that only the build calls, and that is about to
 * be removed. So it is copied with a mark, which fails the build only if the copy is still there at the end.
 */
function prepareHelper(context: PositionContext, { node, name, macro }: MacroCall): Build {
  const { preparer, marks } = context;
  const needs = macro.runtimeModule
    ? `This ${name}(), unlike that of '${macro.runtimeModule}', runs`
    : `${name}() needs its arguments`;
  return (frame) => {
    const literal = context.literalOf(node, frame);
    if (!(literal instanceof Refusal)) return literal;
    restartForPackage(literal);
    const copy = preparer.copy(node)(frame) as t.CallExpression;
    const callee = rootOf(copy.callee);
    marks.set(callee, { ...(marks.get(callee) as Mark), failure: () => literal.toError(needs, node, frame) });
    marks.set(copy, { frame, helper: node });
    return copy;
  };
}
