// The one plugin behind every bundler's entry point.
import { createUnplugin } from 'unplugin';
import { Inputs } from '../evaluate/inputs.js';
import { PACKAGE } from '../expand/imports.js';
import { type Options, resolveLimits } from '../options.js';
import { expandText } from '../text/index.js';

export const unplugin = createUnplugin<Options | undefined, false>((options) => {
  const limits = resolveLimits(options);
  return {
    name: PACKAGE,
    // Later, the TypeScript transform would have dropped imports that only generated code uses.
    enforce: 'pre',
    transform: {
      filter: { id: /\.([cm]?[jt]s|[jt]sx)($|\?)/, code: PACKAGE },
      handler(text, id) {
        const inputs = new Inputs();
        try {
          const output = expandText({ path: id.replace(/\?.*/, ''), text }, { limits, inputs })?.output;
          return output && { code: output.code, map: output.map() };
        } finally {
          for (const file of inputs.files) this.addWatchFile(file);
        }
      },
    },
    vite: { config: () => ({ optimizeDeps: { exclude: [PACKAGE] } }) },
  };
});
