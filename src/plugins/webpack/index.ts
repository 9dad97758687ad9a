import type { Options } from '../../options.js';
import { type LoaderPlugin, loaderPlugin } from '../shared/webpack-plugin.js';

/** Expands the macros in a webpack build, before all other loaders. */
function idents(options?: Options): LoaderPlugin {
  return loaderPlugin(options);
}

idents.default = idents;
export = idents;
