import type { NormalizedInputOptions, Plugin, PluginContext } from 'rollup';
import { type Options, resolveLimits } from '../../support/options.js';
import { libraryPlugin } from '../shared/library-plugin.js';

function checkSetUp(context: PluginContext, { plugins }: NormalizedInputOptions): void {
  if (!plugins.some(({ name }) => name === 'typescript')) return;
  context.warn(
    '@rollup/plugin-typescript compiles files before their macros are expanded, which breaks macros in ' +
      'enums, macros that read types, and imports that only generated code uses. ' +
      'Compile with the plugin for esbuild, SWC or Babel instead.',
  );
}

/** Expands the macros in a Rollup build. */
function idents(options?: Options): Plugin {
  const plugin = libraryPlugin(resolveLimits(options));
  function handler(this: PluginContext, input: NormalizedInputOptions): void {
    checkSetUp(this, input);
    plugin.buildStart.handler.call(this);
  }
  return { ...plugin, buildStart: { ...plugin.buildStart, handler } };
}

idents.default = idents;
export = idents;
