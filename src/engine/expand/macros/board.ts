import * as n from '../../../syntax/nodes.js';
import type { TemplateMacro } from '../macro.js';

export const board: TemplateMacro = {
  kind: 'template',
  usage: 'board(cols, rows, (col, row, x, y) => { … })',
  arguments: [2, 2],
  arity: 2,
  isTemplateOptional: true,
  items(context) {
    const cols = context.list(context.node(0));
    const rows = context.list(context.node(1));
    return {
      length: cols.length * rows.length,
      at(index) {
        const x = Math.floor(index / rows.length);
        const y = index % rows.length;
        return [cols[x], rows[y], x, y];
      },
    };
  },
  byDefault([col, row, x, y], context) {
    const at = context.call.node;
    const name = context.checkName(context.text(col, context.node(0)) + context.text(row, context.node(1)));
    const cell = n.array(at, [n.number(at, x as number), n.number(at, y as number)]);
    if (!context.dialect.isTypeScript) return n.declaration(at, 'const', context.pasted(name), cell);
    const typeAnnotation = n.make(at, { type: 'TSTypeReference', typeName: n.identifier(at, 'const') });
    const value = n.make(at, { type: 'TSAsExpression', expression: cell, typeAnnotation });
    return n.declaration(at, 'const', context.pasted(name), value);
  },
};
