import type { Options } from '../../options.js';
import { type LoaderPlugin, loaderPlugin } from '../shared/webpack-plugin.js';

/** Expands the macros in an Rspack build, before all other loaders. */
function idents(options?: Options): LoaderPlugin {
  return loaderPlugin(options);
}

idents.default = idents;
export = idents;
