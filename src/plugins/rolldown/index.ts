import type { Plugin } from 'rolldown' with { 'resolution-mode': 'import' };
import { type Options, resolveLimits } from '../../options.js';
import { transformPlugin } from '../shared/rollup-hooks.js';

/** Expands the macros in a Rolldown build. */
function idents(options?: Options): Plugin {
  return transformPlugin(resolveLimits(options));
}

idents.default = idents;
export = idents;
