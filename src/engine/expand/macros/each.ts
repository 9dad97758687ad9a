import type { TemplateMacro } from '../macro.js';

export const each: TemplateMacro = {
  kind: 'template',
  usage: 'each(list, (item) => { … })',
  arguments: [1, 1],
  arity: 1,
  repeats: true,
  items(context) {
    const list = context.list(context.node(0));
    return { length: list.length, at: (index) => [list[index], index] };
  },
};
