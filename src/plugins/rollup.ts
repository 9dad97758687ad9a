import type { Plugin } from 'rollup';
import { createRollupPlugin } from 'unplugin';
import { type Options, resolveLimits } from '../options.js';
import { transformPlugin } from './transform.js';

/** Expands the macros in a Rollup build. */
function idents(options?: Options): Plugin {
  return createRollupPlugin(() => transformPlugin(resolveLimits(options)))() as Plugin;
}

idents.default = idents;
export = idents;
