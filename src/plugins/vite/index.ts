import type { Plugin } from 'vite' with { 'resolution-mode': 'import' };
import { type Options, resolveLimits } from '../../options.js';
import { transformPlugin } from '../shared/rollup-hooks.js';
import { viteConfig } from './config.js';
import { devServerSupport } from './dev-server.js';

interface ViteOptions extends Options {
  /** Keeps the `.idents.d.ts` files current while the dev server runs. */
  types?: boolean;
}

/** Expands the macros in Vite's builds, its dev server and Vitest. */
function idents(options?: ViteOptions): Plugin {
  const limits = resolveLimits(options, ['types']);
  const { types = false } = options ?? {};
  if (typeof types !== 'boolean')
    throw new TypeError('The option `types` of idents.macro must be true or false.');
  const { track, hooks } = devServerSupport(limits, types);
  return {
    ...transformPlugin(limits, { track }),
    ...hooks,
    config() {
      // Before Vite 7, this hook has no `this`.
      const meta = (this as { meta?: object } | undefined)?.meta ?? {};
      return viteConfig(limits, 'rolldownVersion' in meta);
    },
  };
}

idents.default = idents;
export = idents;
