import type { HelperMacro } from '../macro.js';

export const gensym: HelperMacro = {
  kind: 'helper',
  usage: "gensym('hint')",
  arguments: [0, 1],
  readsWholeFile: true,
  evaluate([hint = 'id'], context, once) {
    if (typeof hint !== 'string') throw context.mismatch(context.node(0), hint, 'a string as its hint');
    return context.uniqueName(hint, once);
  },
};
