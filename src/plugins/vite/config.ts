// Vite has two more builds inside it, and gives neither the plugins of the project.
import type { Rolldown, UserConfig } from 'vite' with { 'resolution-mode': 'import' };
import type { Limits } from '../../options.js';
import { PACKAGE } from '../../package.js';
import { isMacroError } from '../shared/expand-module.js';
import { transformPlugin } from '../shared/rollup-hooks.js';

export function viteConfig(limits: Limits): UserConfig {
  return {
    optimizeDeps: { exclude: [PACKAGE], rolldownOptions: { plugins: [scanPlugin(limits)] } },
    worker: { plugins: () => [transformPlugin(limits)] },
  };
}

/** The scan for dependencies has to see the expanded imports and exports. */
function scanPlugin(limits: Limits): Rolldown.Plugin {
  const { filter, handler } = transformPlugin(limits).transform;
  return {
    name: PACKAGE,
    transform: {
      filter,
      handler(...args) {
        try {
          // A warning shows when the file is requested.
          return handler.apply({ addWatchFile() {}, warn() {} }, args);
        } catch (thrown) {
          // The error shows when the file is requested. Here it would only stop the scan.
          if (isMacroError(thrown)) return undefined;
          throw thrown;
        }
      },
    },
  };
}
