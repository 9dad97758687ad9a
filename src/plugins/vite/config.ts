// Vite has two more builds inside it, and gives neither the plugins of the project.
import type { Plugin as EsbuildPlugin } from 'esbuild';
import type { Rolldown, UserConfig } from 'vite' with { 'resolution-mode': 'import' };
import type { Limits } from '../../options.js';
import { PACKAGE } from '../../package.js';
import { load } from '../esbuild/load.js';
import { isMacroError, SCRIPT } from '../shared/expand-module.js';
import { transformPlugin } from '../shared/rollup-hooks.js';

export function viteConfig(limits: Limits, hasRolldown: boolean): UserConfig {
  const scan = hasRolldown
    ? { rolldownOptions: { plugins: [scanPlugin(limits)] } }
    : { esbuildOptions: { plugins: [esbuildScanPlugin(limits)] } };
  return {
    optimizeDeps: { exclude: [PACKAGE], ...scan },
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

/** Vite 5 to 7 scan with esbuild. */
function esbuildScanPlugin(limits: Limits): EsbuildPlugin {
  return {
    name: PACKAGE,
    setup(build) {
      build.onLoad({ filter: SCRIPT, namespace: 'file' }, (file) => {
        const { contents, loader, errors } = load(file, build.initialOptions, limits) ?? {};
        // Errors and warnings show when the file is requested. Until then, a broken file imports nothing.
        if (errors && !build.initialOptions.outdir) return { contents: '' };
        return contents === undefined && !errors ? undefined : { contents, loader, errors };
      });
    },
  };
}
