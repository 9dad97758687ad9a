import type { Plugin } from 'vite' with { 'resolution-mode': 'import' };
import type { Options } from '../../support/options.js';
import { transformPlugin } from '../shared/rollup-hooks.js';
import { resolveWithTypes } from '../shared/types-option.js';
import { viteConfig } from './config.js';
import { devServerSupport } from './dev-server.js';

interface ViteOptions extends Options {
  /** Keeps the `.idents.d.ts` files current while the dev server runs. */
  types?: boolean;
}

/** Expands the macros in Vite's builds, its dev server and Vitest. */
function idents(options?: ViteOptions): Plugin {
  const { limits, types } = resolveWithTypes(options, false);
  const { track, hooks } = devServerSupport(limits, types);
  let isVitest = false;
  return {
    ...transformPlugin(limits, { track, isTestRunner: () => isVitest }),
    ...hooks,
    configResolved({ plugins }) {
      isVitest = plugins.some(({ name }) => /^vitest(:|$)/.test(name));
    },
    config() {
      // Before Vite 7, this hook has no `this`.
      const meta = (this as { meta?: object } | undefined)?.meta ?? {};
      return viteConfig(limits, 'rolldownVersion' in meta);
    },
  };
}

idents.default = idents;
export = idents;
