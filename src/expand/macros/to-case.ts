import type { HelperMacro } from '../macro.js';

export const toCase: HelperMacro = {
  kind: 'helper',
  usage: "toCase(text, 'snake')",
  arguments: [2, 3],
  evaluate([text, to, options], site) {
    if (typeof text !== 'string') throw site.mismatch(site.node(0), text, 'a string');
    // The case is tried alone first, so that an error points at the right argument.
    if (options !== undefined) site.recase('', to, site.node(1));
    return site.recase(text, to, site.node(options === undefined ? 1 : 2), options);
  },
};
