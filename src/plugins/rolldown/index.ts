import type { Plugin } from 'rolldown' with { 'resolution-mode': 'import' };
import { type Options, resolveLimits } from '../../support/options.js';
import { libraryPlugin } from '../shared/library-plugin.js';

/** Expands the macros in a Rolldown build. */
function idents(options?: Options): Plugin {
  const shared = libraryPlugin(resolveLimits(options));
  const plugin: Plugin = {
    ...shared,
    // tsdown puts its plugin for declarations first, and that has `order: 'pre'` too. Ours moves ahead of it, so
    // that the declarations are made from the expanded code.
    options(given) {
      const input = shared.options(given);
      const plugins = [input.plugins as unknown].flat(Infinity) as (Plugin | undefined)[];
      if (!plugins.some((each) => each?.name?.startsWith('rolldown-plugin-dts'))) return input;
      if (!plugins.includes(plugin)) return input;
      return { ...input, plugins: [plugin, ...plugins.filter((each) => each !== plugin)] };
    },
  };
  return plugin;
}

idents.default = idents;
export = idents;
