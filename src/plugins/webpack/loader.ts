// The loader of webpack, Rspack and Turbopack.
import { MacroError } from '../../support/errors.js';
import { Inputs } from '../../inputs/inputs.js';
import { resolveLimits } from '../../support/options.js';
import { PACKAGE } from '../../support/package.js';
import { expandModule } from '../shared/expand-module.js';
import { refuseBuildModule } from '../shared/never-shipped.js';
import { MANIFEST } from '../shared/own-files.js';
import { chainMaps } from '../shared/source-maps.js';
import { addInputs, type DependencyContext } from './inputs.js';

/** What we use of a loader's `this`. Its type is not webpack's, which a user of another host does not have. */
interface Context extends DependencyContext {
  readonly sourceMap?: boolean;
  /** Turbopack has this without a type. */
  readonly _module?: { readonly type?: string };
  getOptions(): object;
  callback(error: null, code: string | Buffer, map?: string | object): void;
  emitWarning(warning: Error): void;
}

function loader(this: Context, bytes: Buffer, map?: string | object): void {
  const isCode = bytes.includes(PACKAGE) && !this._module?.type?.startsWith('asset');
  const output = isCode ? expand(this, new TextDecoder().decode(bytes)) : undefined;
  for (const { message } of output?.warnings ?? []) {
    // Both hosts print a warning's stack, if it has one.
    this.emitWarning(Object.assign(new Error(message), { name: 'MacroWarning', stack: '' }));
  }
  if (!output) return this.callback(null, bytes, map);
  if (!this.sourceMap) return this.callback(null, output.code);
  this.callback(null, output.code, { ...(map ? chainMaps(output.map(), map) : output.map()), file: '' });
}

function expand(context: Context, text: string): ReturnType<typeof expandModule> {
  const inputs = new Inputs();
  try {
    refuseBuildModule({ path: context.resourcePath, text });
    return expandModule(
      { path: context.resourcePath, text },
      { limits: resolveLimits(context.getOptions()), inputs },
    );
  } catch (thrown) {
    throw thrown instanceof MacroError ? Object.assign(thrown, { hideStack: true }) : thrown;
  } finally {
    // A new version of this package has to empty the disk cache.
    context.addDependency(MANIFEST);
    addInputs(context, inputs.snapshot());
  }
}

// `raw` asks for bytes, since most files pass through and need not be decoded. The cast keeps it out of the
// declarations, where it would look like a named export.
export = Object.assign(loader, { raw: true }) as typeof loader;
