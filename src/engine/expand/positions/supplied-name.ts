// Something whose name has a placeholder of the template in its value: `const $x$ = each(xs, (x) => …)`.
import type * as t from '@babel/types';
import { fileOf } from '../../../support/errors.js';
import { mayHavePlaceholder } from '../../../syntax/names.js';
import { fields, isWrapper, unwrap } from '../../../syntax/tree.js';
import { isCallOf, type Facts, type RepeatedDeclaration, type Suppliers } from '../../analyze/facts.js';
import { Frame } from '../../evaluate/frame.js';
import type { Build, Emit } from '../../template/context.js';
import { DeclarationFrame } from '../../template/frames.js';
import { Template } from '../../template/template.js';
import type { MacroCall, TemplateMacro } from '../macro.js';
import type { CallPosition, PositionContext } from '../position.js';

/** A property, a field, an enum member, a JSX attribute or an assignment, such as `{ $x$: each(…) }`. */
export const repeatedMember: CallPosition = (call, facts) => {
  const declaration = facts.repeatedDeclarations.get(call.node);
  if (!declaration) return undefined;
  const { node } = declaration;
  return {
    node,
    comments: commentsRepeatedWith(facts, node),
    emit: (context) => prepareRepeated(context, declaration),
  };
};

/** The comments before a node that are repeated with it: the adjacent ones, and all from the first placeholder on. */
export function leadingCommentsOf({ comments }: Facts, node: t.Node): t.Comment[] {
  const leading = comments.leading(node);
  const adjacent = leading.length - comments.adjacent(node).length;
  const first = leading.findIndex(({ value }) => mayHavePlaceholder(value));
  return leading.slice(first >= 0 ? Math.min(first, adjacent) : adjacent);
}

/** Those, and any on the node's last line that no comma parts from it. */
export function commentsRepeatedWith(facts: Facts, node: t.Node): t.Comment[] {
  const isBeside = ({ start, loc }: t.Comment): boolean =>
    loc?.start.line === node.loc?.end.line &&
    !fileOf(node, facts.file)
      .text.slice(node.end ?? 0, start)
      .includes(',');
  return [...leadingCommentsOf(facts, node), ...facts.comments.trailing(node).filter(isBeside)];
}

export function prepareRepeated(context: PositionContext, declaration: RepeatedDeclaration): Emit {
  const { preparer, facts } = context;
  const { node } = declaration;
  const build = preparer.withComments(node, preparer.bare(node), leadingCommentsOf(facts, node));
  return repeat(context, declaration, build, node.type === 'ExpressionStatement');
}

/** Gives what `build` makes of each item. */
export function repeat(
  context: PositionContext,
  declaration: RepeatedDeclaration,
  build: Build,
  isStatementList: boolean,
): Emit {
  const { facts, bodies } = context;
  return (frame, out) => {
    /** `wrap` puts back the `as` and `satisfies` that stood around the nested calls so far. */
    const descend = (
      call: MacroCall<TemplateMacro>,
      caller: Frame,
      suppliers: Suppliers,
      wrap: (value: t.Node) => t.Node,
    ): void => {
      const start = out.length;
      const invocation = context.invoke(call, caller, (item) => {
        const result = bodies.result(call.template as Template, item);
        const { source } = result;
        const inner = source && facts.calls.get(unwrap(source));
        const longer = isCallOf(inner, 'template') && inner.template && suppliers.through(inner.template);
        if (source && longer) {
          descend(inner, item, longer, (value) => wrap(rewrap(context, source, value, item)));
        } else {
          const value = wrap(bodies.build(result, item));
          out.push(build(new DeclarationFrame(frame, declaration.call, value, item, suppliers.templates)));
        }
      });
      context.placeTemporaries(invocation, out, start, isStatementList ? 'statements' : 'none');
    };
    const call = facts.calls.get(declaration.call) as MacroCall<TemplateMacro>;
    descend(call, frame, declaration.suppliers, (value) => value);
  };
}

/** Puts around `value` the `as` and `satisfies` that `source` has. */
function rewrap(context: PositionContext, source: t.Node, value: t.Node, frame: Frame): t.Node {
  if (!isWrapper(source)) return value;
  const type = fields(source).typeAnnotation as t.Node | undefined;
  const expression = rewrap(context, source.expression, value, frame);
  if (!type) return expression;
  const typeAnnotation = context.preparer.one(type)(frame);
  return { type: source.type, loc: source.loc, expression, typeAnnotation } as t.Node;
}
