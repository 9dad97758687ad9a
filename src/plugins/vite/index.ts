import type { Plugin, ResolvedConfig } from 'vite' with { 'resolution-mode': 'import' };
import type { Options } from '../../support/options.js';
import { moduleHooks } from '../shared/module-hooks.js';
import { ModuleStep } from '../shared/module-step.js';
import { transformPlugin } from '../shared/rollup-hooks.js';
import { SignalFile } from '../shared/signal-file.js';
import { resolveWithSwitches } from '../shared/switches.js';
import { viteConfig } from './config.js';
import { devServerSupport } from './dev-server.js';
import { hidingTemplates } from './globs.js';

interface ViteOptions extends Options {
  /** Keeps the `.idents.d.ts` files current while the dev server runs. */
  types?: boolean;
}

/** Expands the macros in Vite's builds, its dev server and Vitest. */
function idents(options?: ViteOptions): Plugin {
  const { limits, types } = resolveWithSwitches(options, { types: false });
  const step = new ModuleStep(limits).aim(['.']);
  const signal = new SignalFile();
  const { track, hooks } = devServerSupport(limits, types, step);
  let resolved: ResolvedConfig | undefined;
  let isVitest = false;
  const plugin = transformPlugin(limits, { signal, track, isTestRunner: () => isVitest });
  const modules = moduleHooks(step, signal, () => resolved?.command === 'serve');
  return {
    ...plugin,
    ...modules.hooks,
    ...hooks,
    transform: hidingTemplates(plugin.transform, step),
    options: (input) => modules.options(input, resolved?.root),
    configResolved(config) {
      resolved = config;
      step.aim([config.root]);
      isVitest = config.plugins.some(({ name }) => /^vitest(:|$)/.test(name));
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
