// What is left of an exported macro in the file that defines it. Only a file that is never expanded can get at it,
// so calling it says what that file lacks, to the type checker as well as at run time.
import type * as t from '@babel/types';
import { isExport } from '../../syntax/node-types.js';
import type { Facts } from '../analyze/facts.js';
import { missingImport } from '../analyze/shared-macros.js';
import type { Frame } from '../evaluate/frame.js';
import { isExported, type Binding } from '../../syntax/analysis.js';
import * as n from '../../syntax/nodes.js';
import { unwrap } from '../../syntax/tree.js';
import type { PositionContext } from './position.js';

export function isSharedMacro({ analysis, calls }: Facts, { id, init }: t.VariableDeclarator): boolean {
  const binding =
    init && calls.get(unwrap(init))?.macro.kind === 'definition' ? analysis.binding(id) : undefined;
  return (
    binding !== undefined &&
    (isExported(analysis, binding.declarations[0]) ||
      binding.references.some(({ parent }) => parent.type === 'ExportSpecifier' || isExport(parent)))
  );
}

export function stubOf(
  { facts, marks }: PositionContext,
  declarator: t.VariableDeclarator,
  frame: Frame,
): t.Node {
  const { name } = declarator.id as t.Identifier;
  const { quote, dialect } = facts;
  const global = (text: string): t.Identifier => {
    const id = n.identifier(declarator, text);
    marks.set(id, { frame });
    return id;
  };
  const message = (around = quote): t.Node => n.string(declarator, missingImport(name), around);
  const fail = (): t.Node => {
    const argument = n.make(declarator, {
      type: 'NewExpression',
      callee: global('Error'),
      arguments: [message()],
    });
    return n.arrow(
      declarator,
      n.block(declarator, [n.make(declarator, { type: 'ThrowStatement', argument })]),
    );
  };
  const methods = n.make(declarator, {
    type: 'ObjectExpression',
    properties: [n.property(declarator, 'export', fail(), quote)],
  });
  const assign = n.access(declarator, global('Object'), n.identifier(declarator, 'assign'));
  const value = n.pure(n.call(declarator, assign, [fail(), methods]));
  const id = n.identifier(declarator.id, name);
  marks.set(id, { frame, variable: frame.variable(facts.analysis.binding(declarator.id) as Binding) });
  if (!dialect.isTypeScript) return n.declaration(declarator, 'const', id, value);

  // An error names the type that cannot be called, and with it the remedy.
  const never = (): t.TSType => n.make(declarator, { type: 'TSNeverKeyword' });
  const remedy = n.make(declarator, {
    type: 'TSPropertySignature',
    key: message('"'),
    computed: false,
    typeAnnotation: n.annotation(never()),
  });
  id.typeAnnotation = n.annotation(n.make(declarator, { type: 'TSTypeLiteral', members: [remedy] }));
  return n.declaration(
    declarator,
    'const',
    id,
    n.make(declarator, { type: 'TSAsExpression', expression: value, typeAnnotation: never() }),
  );
}
