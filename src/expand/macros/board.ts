import * as n from '../../syntax/nodes.js';
import type { TemplateMacro } from '../macro.js';

export const board: TemplateMacro = {
  kind: 'template',
  usage: 'board(cols, rows, (col, row, x, y) => { … })',
  arguments: [2, 2],
  arity: 2,
  items(site) {
    const cols = site.list(site.node(0));
    const rows = site.list(site.node(1));
    return {
      length: cols.length * rows.length,
      at(index) {
        const x = Math.floor(index / rows.length);
        const y = index % rows.length;
        return [cols[x], rows[y], x, y];
      },
    };
  },
  byDefault([col, row, x, y], site) {
    const at = site.call.node;
    const name = site.checkName(site.text(col, site.node(0)) + site.text(row, site.node(1)));
    const cell = n.array(at, [n.number(at, x as number), n.number(at, y as number)]);
    if (!site.expansion.dialect.isTypeScript) return n.declaration(at, 'const', site.pasted(name), cell);
    const typeAnnotation = n.make(at, { type: 'TSTypeReference', typeName: n.identifier(at, 'const') });
    const value = n.make(at, { type: 'TSAsExpression', expression: cell, typeAnnotation });
    return n.declaration(at, 'const', site.pasted(name), value);
  },
};
