// A function with no name takes that of the place where it stands. If a template reads the name, a copy keeps it:
//
//   each([{ save: () => {} }], ({ save }) => save.name)      [{ save: () => {} }.save.name]
import type * as t from '@babel/types';
import { mayHavePlaceholder } from '../../syntax/names.js';
import { isOneOf } from '../../syntax/node-types.js';
import type { SourceCode } from '../evaluate/frame.js';
import * as n from '../../syntax/nodes.js';
import { fields, staticKey, unwrap } from '../../syntax/tree.js';
import type { TemplateContext } from './context.js';

/** `copy` is that of the code. */
export function withOwnName(context: TemplateContext, code: SourceCode, copy: t.Node): t.Node {
  const name = inferredName(code);
  if (name === undefined || mayHavePlaceholder(name)) return copy;
  const properties = [n.property(copy, name, copy as t.Expression, context.quote)];
  const object = n.make(copy, { type: 'ObjectExpression', properties });
  return n.access(copy, object, n.key(copy, name, context.quote));
}

/** Nothing, for other code and for a function that has a name of its own or a computed one. */
function inferredName({ node, frame }: SourceCode): string | undefined {
  const { analysis } = frame.unit;
  const inner = unwrap(node);
  if (inner.type === 'ObjectMethod') return staticKey(inner.key, inner.computed);
  if (
    !isOneOf(inner.type, 'FunctionExpression', 'ArrowFunctionExpression', 'ClassExpression') ||
    fields(inner).id
  )
    return undefined;
  const parent = analysis.parent(analysis.wrapped(inner));
  if (parent?.type === 'ObjectProperty') return staticKey(parent.key, parent.computed);
  const target = parent?.type === 'AssignmentPattern' ? parent.left : parent && fields(parent).id;
  return (target as t.Identifier | undefined)?.name ?? '';
}
