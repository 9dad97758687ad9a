import type { Plugin } from 'rollup';
import { type Options, resolveLimits } from '../../support/options.js';
import { libraryPlugin } from '../shared/library-plugin.js';

const checkSetUp: Plugin['buildStart'] = function ({ plugins }) {
  if (!plugins.some(({ name }) => name === 'typescript')) return;
  this.warn(
    '@rollup/plugin-typescript compiles files before their macros are expanded, which breaks macros in ' +
      'enums, macros that read types, and imports that only generated code uses. ' +
      'Compile with the plugin for esbuild, SWC or Babel instead.',
  );
};

/** Expands the macros in a Rollup build. */
function idents(options?: Options): Plugin {
  return { ...libraryPlugin(resolveLimits(options)), buildStart: checkSetUp };
}

idents.default = idents;
export = idents;
