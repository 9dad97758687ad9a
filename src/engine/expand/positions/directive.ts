// `doc(…);` and `rename(…);` leave no code, and act on the declaration that follows them.
import type * as t from '@babel/types';
import { isJsDoc, jsDoc } from '../../../syntax/comments.js';
import { declarationOf, declaredNames } from '../../../syntax/tree.js';
import { Frame } from '../../evaluate/frame.js';
import type { Emit } from '../../template/context.js';
import type { DirectiveMacro, MacroCall } from '../macro.js';
import type { CallPosition, PositionContext } from '../position.js';

export const directive: CallPosition = ({ macro, node }, { analysis }) => {
  if (macro.kind !== 'directive') return undefined;
  return { node: analysis.parent(analysis.wrapped(node)) as t.Node, emit: () => () => {} };
};

/** Applies the directives of a statement, and returns the lines for its JSDoc. */
export function applyDirectives(context: PositionContext, target: t.Node, frame: Frame): string[] {
  const calls = (context.facts.directives.get(target) ?? []) as readonly MacroCall<DirectiveMacro>[];
  return calls.flatMap((call) => {
    const macroContext = context.macroContext(call, frame);
    return call.macro.apply(macroContext.values(), macroContext, target) ?? [];
  });
}

/** A declaration that is repeated gets the JSDoc each time. Of a macro's statements, the first does. */
export function withDirectives(context: PositionContext, target: t.Node, emit: Emit): Emit {
  const isTemporary = (id: t.Node): boolean => {
    const variable = context.marks.get(id)?.variable;
    return variable !== undefined && !variable.binding;
  };
  return (frame, out, isTopLevel) => {
    const lines = applyDirectives(context, target, frame);
    const start = out.length;
    emit(frame, out, isTopLevel);
    if (lines.length === 0) return;
    const declarations = out
      .slice(start)
      .filter((node) => !declaredNames(declarationOf(node)).every(isTemporary));
    for (const node of target.type === 'ExpressionStatement' ? declarations.slice(0, 1) : declarations) {
      addJsDoc(node, lines, node.leadingComments?.findLast(isJsDoc));
    }
  };
}

/** Gives the node a JSDoc of `lines`, into which the one that it has is merged. */
export function addJsDoc(node: t.Node, lines: readonly string[], existing: t.Comment | undefined): t.Comment {
  const comment = jsDoc(lines, existing);
  node.leadingComments = [...(node.leadingComments ?? []).filter((each) => each !== existing), comment];
  return comment;
}
