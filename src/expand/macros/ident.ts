import type { ReferenceMacro } from '../macro.js';

export const ident: ReferenceMacro = {
  kind: 'reference',
  usage: "ident('prefix', n)",
  arguments: [1, Infinity],
  name(args, site) {
    const { node } = site.call;
    const parts = args.map((part, index) => site.text(part, site.node(index)));
    if (node.type === 'CallExpression') return parts.join('');
    return node.quasi.quasis
      .map(({ value }, index) => (value.cooked ?? value.raw) + (parts[index] ?? ''))
      .join('');
  },
};
