import type { ReferenceMacro } from '../macro.js';

export const ident: ReferenceMacro = {
  kind: 'reference',
  usage: "ident('prefix', n)",
  arguments: [1, Infinity],
  isTag: true,
  name(args, context) {
    const { node } = context.call;
    const parts = args.map((part, index) => context.text(part, context.node(index)));
    if (node.type === 'CallExpression') return parts.join('');
    return node.quasi.quasis
      .map(({ value }, index) => (value.cooked ?? value.raw) + (parts[index] ?? ''))
      .join('');
  },
};
