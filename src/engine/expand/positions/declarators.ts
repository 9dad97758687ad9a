// A `const`, `let` or `var` with a declarator that is repeated, or that exists only during the build. It is
// split into one statement for each declarator.
import type * as t from '@babel/types';
import { moveComments } from '../../../syntax/comments.js';
import * as n from '../../../syntax/nodes.js';
import { declarationOf } from '../../../syntax/tree.js';
import type { Facts } from '../../analyze/facts.js';
import { Frame } from '../../evaluate/frame.js';
import type { Emit } from '../../template/context.js';
import { isSharedMacro, stubOf } from '../macro-stub.js';
import type { CallPosition, Placement, PositionContext } from '../position.js';
import { parentOf } from '../splice.js';
import { commentsRepeatedWith, leadingCommentsOf, prepareRepeated, repeat } from './supplied-name.js';

/** `const m = defineMacro(…)` and `const item = each(list)` leave no code, and take their JSDoc along. */
export const definition: CallPosition = (call, facts) => {
  const declarator = parentOf(facts, call);
  const isDefinition = call.macro.kind === 'definition' || facts.repetitions.variables.has(declarator);
  return isDefinition ? placeDeclarator(facts, declarator) : undefined;
};

/** `const $x$ = each(…)` becomes one declaration for each item. */
export const repeatedVariable: CallPosition = (call, facts) => {
  const node = facts.repeatedDeclarations.get(call.node)?.node;
  return node?.type === 'VariableDeclarator' ? placeDeclarator(facts, node) : undefined;
};

export function placeDeclarator(facts: Facts, declarator: t.Node): Placement {
  const { analysis, repeatedDeclarations, templates, comments } = facts;
  const declaration = analysis.parent(declarator) as t.VariableDeclaration;
  const outer = analysis.parent(declaration) as t.Node;
  if (outer.type === 'ForStatement' && outer.init === declaration) return placeInLoopHead(facts, declarator);

  const node = outer.type === 'ExportNamedDeclaration' ? outer : declaration;
  const first = declaration.declarations[0] as t.VariableDeclarator;
  const dropped =
    templates.isBuildTime(first) && !isSharedMacro(facts, first) ? comments.documentation(node) : [];
  return {
    node,
    comments:
      repeatedDeclarations.has(first) || facts.repetitions.byNode.has(first)
        ? commentsRepeatedWith(facts, node)
        : dropped,
    emit: (context) => prepareDeclaration(context, node),
  };
}

function placeInLoopHead(facts: Facts, node: t.Node): Placement {
  const repeated = facts.repeatedDeclarations.get(node);
  return {
    node,
    comments: repeated && commentsRepeatedWith(facts, node),
    emit(context, plain) {
      const one = repeated ? prepareRepeated(context, repeated) : plain();
      const repetition = facts.repetitions.byNode.get(node);
      const emit = repetition ? context.repeat(repetition, one) : one;
      return (frame, out) => {
        const start = out.length;
        emit(frame, out);
        if (out.length > start) return;
        // The head of a loop cannot do without a declarator.
        const id = n.make(node, { type: 'ArrayPattern', elements: [] });
        out.push(n.make(node, { type: 'VariableDeclarator', id, init: n.array(node, []) }));
      };
    },
  };
}

export function hasBuildTimeDeclarator({ templates }: Facts, statement: t.Node): boolean {
  const declaration = declarationOf(statement);
  return (
    declaration.type === 'VariableDeclaration' &&
    declaration.declarations.some((each) => templates.isBuildTime(each))
  );
}

export function prepareDeclaration(context: PositionContext, statement: t.Node): Emit {
  const { facts, preparer } = context;
  const { repeatedDeclarations, repetitions, templates, comments } = facts;
  const declaration = declarationOf(statement) as t.VariableDeclaration;
  const { declarations, kind, declare, loc } = declaration;
  const isRepeated = [repeatedDeclarations, repetitions.byNode].some((all) =>
    all.has(declarations[0] as t.Node),
  );
  const attach = isRepeated
    ? preparer.prepareComments(statement, leadingCommentsOf(facts, statement))
    : undefined;

  const parts = declarations.flatMap((declarator, index): Emit[] => {
    if (repetitions.declarations.has(declarator)) {
      const copy = (frame: Frame): t.Node =>
        n.make(declaration, {
          type: 'VariableDeclaration',
          kind,
          declarations: [preparer.one(declarator)(frame)],
        });
      return [context.declareRepeating(declarator, copy)];
    }
    if (isSharedMacro(facts, declarator)) {
      return [
        (frame, out) =>
          out.push(
            statement === declaration
              ? stubOf(context, declarator, frame)
              : n.exporting(statement, stubOf(context, declarator, frame)),
          ),
      ];
    }
    if (templates.isBuildTime(declarator)) return [];
    const buildDeclarator = preparer.one(declarator);
    const build = (frame: Frame): t.Node => {
      const built = buildDeclarator(frame) as t.VariableDeclarator;
      const single: t.Node = { type: 'VariableDeclaration', kind, declare, declarations: [built], loc };
      const whole = statement === declaration ? single : n.exporting(statement, single);
      if (index > 0) moveComments(built, whole);
      else attach?.(frame, whole, whole);
      return whole;
    };
    const repeated = repeatedDeclarations.get(declarator);
    const emit: Emit = repeated
      ? repeat(context, repeated, build, true)
      : (frame, out) => out.push(build(frame));
    const repetition = repetitions.byNode.get(declarator);
    return [repetition ? context.repeat(repetition, emit) : emit];
  });
  const emit: Emit = (frame, out) => parts.forEach((part) => part(frame, out));
  return isRepeated || comments.leading(statement).length === 0
    ? emit
    : preparer.withCommentsAround(statement, emit);
}
