// The loader that the plugin of webpack and Rspack adds.
import type { LoaderContext } from 'webpack';
import { Inputs } from '../../inputs/inputs.js';
import type { Limits } from '../../options.js';
import { PACKAGE } from '../../package.js';
import { expandModule, isMacroError } from './expand-module.js';
import { addInputs } from './webpack-inputs.js';

/** A dependency of each expanded module, so that a new version of this package empties the disk cache. */
const MANIFEST = require.resolve('../../../../package.json');

function loader(this: LoaderContext<Limits>, bytes: Buffer, map?: string): void {
  const isCode = bytes.includes(PACKAGE) && !this._module?.type.startsWith('asset');
  const output = isCode ? expand(this, new TextDecoder().decode(bytes)) : undefined;
  for (const { message } of output?.warnings ?? []) {
    // Both hosts print a warning's stack, if it has one.
    this.emitWarning(Object.assign(new Error(message), { name: 'MacroWarning', stack: '' }));
  }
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
    context.addDependency(MANIFEST);
    addInputs(context, inputs.snapshot());
  }
}

// Most files pass through, and need not be decoded.
loader.raw = true;
export = loader;
