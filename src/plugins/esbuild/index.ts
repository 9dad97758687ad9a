import type { Plugin } from 'esbuild';
import { SCRIPT } from '../../support/files.js';
import { type Options, resolveLimits } from '../../support/options.js';
import { PACKAGE } from '../../support/package.js';
import { load } from './load.js';
import { checkTypesOfTsup } from './tsup.js';

/** Expands the macros in an esbuild build. List it before other plugins that load scripts. */
function idents(options?: Options): Plugin {
  const limits = resolveLimits(options);
  return {
    name: PACKAGE,
    setup(build) {
      const types = checkTypesOfTsup(build);
      build.onLoad({ filter: SCRIPT, namespace: 'file' }, (file) =>
        load(file, build.initialOptions, limits, types),
      );
    },
  };
}

idents.default = idents;
export = idents;
