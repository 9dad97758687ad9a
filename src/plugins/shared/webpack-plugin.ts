// The plugin of webpack and Rspack, which have the same rules.
import { type Options, resolveLimits } from '../../options.js';
import { COMPONENT, SCRIPT } from './expand-module.js';

export const LOADER = require.resolve('./webpack-loader.js');

export interface LoaderPlugin {
  apply(compiler: { options: { module: { rules?: unknown[] } } }): void;
}

export function loaderPlugin(options: Options | undefined): LoaderPlugin {
  const limits = resolveLimits(options);
  return {
    apply({ options: { module } }) {
      // Loaders run from the last to the first, so this one gets the file as it was written.
      (module.rules ??= []).push({
        enforce: 'pre',
        test: [SCRIPT, COMPONENT],
        use: [{ loader: LOADER, options: limits }],
      });
    },
  };
}
