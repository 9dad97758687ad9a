import type { HelperMacro } from '../macro.js';

export const toCase: HelperMacro = {
  kind: 'helper',
  usage: "toCase(text, 'snake')",
  arguments: [2, 3],
  runtimeModule: 'idents.macro/case',
  evaluate([text, to, options], context) {
    if (typeof text !== 'string') throw context.mismatch(context.node(0), text, 'a string');
    // The case is tried alone first, so that an error points at the right argument.
    if (options !== undefined) context.recase('', to, context.node(1));
    return context.recase(text, to, context.node(options === undefined ? 1 : 2), options);
  },
};
