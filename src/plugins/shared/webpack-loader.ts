// The loader that the plugin of webpack and Rspack adds.
import type { LoaderContext } from 'webpack';
import { Inputs } from '../../inputs/inputs.js';
import type { Limits } from '../../options.js';
import { expandModule, isMacroError, NAME } from './expand-module.js';

/** Its version changes with the engine. */
const MANIFEST = require.resolve('../../../../package.json');

function loader(this: LoaderContext<Limits>, bytes: Buffer, map?: string): void {
  const isCode = bytes.includes(NAME) && !this._module?.type.startsWith('asset');
  const output = isCode ? expand(this, new TextDecoder().decode(bytes)) : undefined;
  if (output) this.callback(null, output.code, this.sourceMap ? { ...output.map(), file: '' } : undefined);
  else this.callback(null, bytes, map);
}

function expand(context: LoaderContext<Limits>, text: string): ReturnType<typeof expandModule> {
  const inputs = new Inputs();
  try {
    return expandModule({ path: context.resourcePath, text }, { limits: context.getOptions(), inputs });
  } catch (thrown) {
    throw isMacroError(thrown) ? Object.assign(thrown, { hideStack: true }) : thrown;
  } finally {
    for (const path of [MANIFEST, ...inputs.files]) context.addDependency(path);
    for (const path of inputs.missing) context.addMissingDependency(path);
    // A loader has no way to name a variable as a dependency.
    if (inputs.env.size > 0) context.cacheable(false);
  }
}

// Most files pass through, and need not be decoded.
loader.raw = true;
export = loader;
