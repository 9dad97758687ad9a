import type { TemplateMacro } from '../macro.js';

export const paste: TemplateMacro = {
  kind: 'template',
  usage: 'paste(value, (name) => { … })',
  arguments: [0, Infinity],
  isSingle: true,
  items(context) {
    const values = context.passed();
    return { length: 1, at: () => values };
  },
};
