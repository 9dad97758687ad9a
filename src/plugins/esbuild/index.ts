import type { Plugin } from 'esbuild';
import { SCRIPT } from '../../support/files.js';
import { type Options, resolveLimits } from '../../support/options.js';
import { PACKAGE } from '../../support/package.js';
import { ModuleStep } from '../shared/module-step.js';
import { OWN_NAME, refuseUnloaded } from '../shared/unexpanded.js';
import { load } from './load.js';
import { syncModules } from './modules.js';
import { checkTypesOfTsup } from './tsup.js';

/** Expands the macros in an esbuild build. List it before other plugins that load scripts. */
function idents(options?: Options): Plugin {
  const limits = resolveLimits(options);
  const step = new ModuleStep(limits).aim(['.']);
  return {
    name: PACKAGE,
    setup(build) {
      const withTemplateInputs = syncModules(build, step, limits);
      const types = checkTypesOfTsup(build);
      const loaded = new Set<string>();
      build.onResolve({ filter: OWN_NAME }, ({ importer }) => refuseUnloaded(importer, loaded));
      build.onLoad({ filter: SCRIPT, namespace: 'file' }, ({ path }) => void loaded.add(path));
      build.onLoad({ filter: SCRIPT, namespace: 'file' }, (file) =>
        withTemplateInputs(load(file, build.initialOptions, limits, types)),
      );
    },
  };
}

idents.default = idents;
export = idents;
