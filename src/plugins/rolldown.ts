import type { Plugin } from 'rolldown' with { 'resolution-mode': 'import' };
import { createRolldownPlugin } from 'unplugin';
import { type Options, resolveLimits } from '../options.js';
import { transformPlugin } from './transform.js';

/** Expands the macros in a Rolldown build. */
function idents(options?: Options): Plugin {
  return createRolldownPlugin(() => transformPlugin(resolveLimits(options)))() as Plugin;
}

idents.default = idents;
export = idents;
