import type { Plugin } from 'rollup';
import { createRollupPlugin } from 'unplugin';
import { type Options, resolveLimits } from '../options.js';
import { transformPlugin } from './transform.js';

/** That plugin compiles each file as it loads it, which is before any transform. */
const warnOfTypeScriptPlugin: Plugin['buildStart'] = function ({ plugins }) {
  if (!plugins.some(({ name }) => name === 'typescript')) return;
  this.warn(
    '@rollup/plugin-typescript compiles files before their macros are expanded, which breaks macros in ' +
      'enums, macros that read types, and imports that only generated code uses. ' +
      'Compile with the plugin for esbuild, SWC or Babel instead.',
  );
};

/** Expands the macros in a Rollup build. */
function idents(options?: Options): Plugin {
  const plugin = transformPlugin(resolveLimits(options));
  return createRollupPlugin(() => ({
    ...plugin,
    rollup: { buildStart: warnOfTypeScriptPlugin },
  }))() as Plugin;
}

idents.default = idents;
export = idents;
