import type { CallPosition } from '../position.js';
import { commentsRepeatedWith, prepareRepeated } from '../repeated-declarations.js';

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
