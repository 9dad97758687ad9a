// The plugin of webpack and Rspack, which have the same rules.
import { type Options, resolveLimits } from '../../support/options.js';
import { ModuleStep } from '../shared/module-step.js';
import { OWN_MACROS } from '../shared/own-files.js';
import { EXPANDED_FILES } from '../shared/unexpanded.js';
import { IS_SYNCED, type ModulesCompiler, syncModules } from './modules.js';

interface LoaderPlugin {
  apply(compiler: { options: { module: { rules?: unknown[] } } }): void;
}

/** Expands the macros in a webpack or Rspack build, before all other loaders. */
function idents(options?: Options): LoaderPlugin {
  const limits = resolveLimits(options);
  const step = new ModuleStep(limits).aim(['.']);
  return {
    apply(compiler) {
      syncModules(compiler as unknown as ModulesCompiler, step);
      const { module } = compiler.options;
      const use = [{ loader: require.resolve('./loader.js'), options: { ...limits, [IS_SYNCED]: true } }];
      // Loaders run from the last to the first, so this one gets the file as it was written.
      (module.rules ??= []).push({ enforce: 'pre', test: EXPANDED_FILES, use });
      module.rules.push({
        include: OWN_MACROS,
        issuer: { and: [/./], not: [...EXPANDED_FILES] },
        loader: require.resolve('./refusing-loader.js'),
      });
    },
  };
}

idents.default = idents;
export = idents;
