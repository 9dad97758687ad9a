// Vite's scan for dependencies and its builds of workers do not get the project's plugins, so each is given ours.
import type { Plugin as EsbuildPlugin } from 'esbuild';
import type { Rolldown, UserConfig } from 'vite' with { 'resolution-mode': 'import' };
import { MacroError } from '../../support/errors.js';
import { SCRIPT } from '../../support/files.js';
import type { Limits } from '../../support/options.js';
import { PACKAGE } from '../../support/package.js';
import { load } from '../esbuild/load.js';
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
          if (thrown instanceof MacroError) return undefined;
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
        // An error shows when the file is requested, so for the scan a broken file is empty. The bundling of
        // dependencies uses this plugin too, and has an `outdir`. There the error has to fail the build.
        if (errors && !build.initialOptions.outdir) return { contents: '' };
        return contents === undefined && !errors ? undefined : { contents, loader, errors };
      });
    },
  };
}
