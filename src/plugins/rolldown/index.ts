import type { Plugin } from 'rolldown' with { 'resolution-mode': 'import' };
import { type Options, resolveLimits } from '../../options.js';
import { libraryPlugin } from '../shared/library-plugin.js';

/** Expands the macros in a Rolldown build. */
function idents(options?: Options): Plugin {
  const plugin: Plugin = {
    ...libraryPlugin(resolveLimits(options)),
    // tsdown lists its plugin for declarations before the user's, and that asks for an early turn too.
    options(input) {
      const plugins = [input.plugins as unknown].flat(Infinity) as (Plugin | undefined)[];
      if (!plugins.some((each) => each?.name?.startsWith('rolldown-plugin-dts'))) return undefined;
      if (!plugins.includes(plugin)) return undefined;
      return { ...input, plugins: [plugin, ...plugins.filter((each) => each !== plugin)] };
    },
  };
  return plugin;
}

idents.default = idents;
export = idents;
