// A call that gives one expression.
import type * as t from '@babel/types';
import { MacroError } from '../../../support/errors.js';
import * as n from '../../../syntax/nodes.js';
import { declarationOf, rootOf, statementsOf, unwrap } from '../../../syntax/tree.js';
import { isCallOf } from '../../analyze/facts.js';
import { Frame } from '../../evaluate/frame.js';
import { Refusal, restartForPackage } from '../../evaluate/refusal.js';
import type { Build } from '../../template/context.js';
import { FilledFrame } from '../../template/frames.js';
import type { Mark } from '../../template/marks.js';
import type { JoinMacro, MacroCall, TemplateMacro } from '../macro.js';
import type { CallPosition, Placement, PositionContext } from '../position.js';
import { isSpliceable, splice } from '../splice.js';
import { hasBuildTimeDeclarator } from './declarators.js';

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
function expandValue(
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

/**
 * A call that is the first thing that its statement runs: the value of a declaration, of `return` or of
 * `export default`. Unlike in any other expression, temporaries can stand just before it.
 */
export const leadingValue: CallPosition = (call, facts) => {
  const { analysis } = facts;
  const node = analysis.closest(call.node, (each) => statementsOf(analysis.parent(each)));
  const leading = node && firstExpressionOf(node);
  if (!leading || unwrap(leading) !== call.node || !isSpliceable(call) || hasBuildTimeDeclarator(facts, node))
    return undefined;
  return {
    node,
    inPlace: (context, frame) => expandValue(context, call, frame, true),
    emit(context, plain) {
      const emit = plain();
      return (frame, out) => {
        const { value, before } = expandValue(context, call, frame, true);
        for (const temporary of before) out.push(temporary);
        emit(new FilledFrame(frame, call.node, value), out);
      };
    },
  };
};

function firstExpressionOf(statement: t.Node): t.Node | null | undefined {
  const node = declarationOf(statement);
  if (node.type === 'VariableDeclaration') return node.declarations[0]?.init;
  if (node.type === 'ReturnStatement') return node.argument;
  return statement.type === 'ExportDefaultDeclaration' ? node : undefined;
}

/** `names.map((name) => toCase(name, 'snake'))` is computed as a whole, since its helper cannot be. */
export function helperUser(node: t.Node): Placement {
  return {
    node,
    build: (context) => (frame) => {
      const literal = context.literalOf(node, frame);
      return literal instanceof Refusal ? context.preparer.copy(node)(frame) : literal;
    },
  };
}

/** A use of a build module's export is written as its value, if that is a primitive. */
export function buildUse(node: t.Node): Placement {
  return {
    node,
    build(context, plain) {
      const otherwise = plain();
      return (frame) =>
        (node.type === 'ObjectProperty' ? undefined : context.primitiveOf(node, frame)) ?? otherwise(frame);
    },
  };
}
