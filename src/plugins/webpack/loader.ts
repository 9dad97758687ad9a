// The loader of webpack, Rspack and Turbopack.
import { MacroError } from '../../support/errors.js';
import { Inputs } from '../../inputs/inputs.js';
import { readModule } from '../../project/modules/module-file.js';
import { MODULE_MARK } from '../../support/module-header.js';
import { type Limits, resolveLimits } from '../../support/options.js';
import { PACKAGE } from '../../support/package.js';
import { expandModule } from '../shared/expand-module.js';
import { refuseBuildModule } from '../shared/never-shipped.js';
import { ModuleStep } from '../shared/module-step.js';
import { chainMaps } from '../shared/source-maps.js';
import { addInputs, type DependencyContext } from './inputs.js';
import { IS_SYNCED } from './modules.js';

/** What we use of a loader's `this`. Its type is not webpack's, which a user of another host does not have. */
interface LoaderThis extends DependencyContext {
  readonly sourceMap?: boolean;
  readonly rootContext: string;
  readonly _compilation?: object;
  /** Turbopack has this without a type. */
  readonly _module?: { readonly type?: string };
  getOptions(): object;
  callback(error: null, code: string | Buffer, map?: string | object): void;
  emitWarning(warning: Error): void;
}

function loader(this: LoaderThis, bytes: Buffer, map?: string | object): void {
  const options = this.getOptions();
  const limits = (): Limits => resolveLimits(options, [IS_SYNCED]);
  if (!(IS_SYNCED in options)) syncAlone(this, limits());
  if (this._module?.type?.startsWith('asset')) return this.callback(null, bytes, map);
  const written = bytes.includes(MODULE_MARK) && readModule(this.resourcePath, bytes.toString());
  if (written)
    return this.callback(null, written.code, this.sourceMap ? { ...written.map(), file: '' } : undefined);

  const output = bytes.includes(PACKAGE)
    ? expand(this, new TextDecoder().decode(bytes), limits())
    : undefined;
  for (const { message } of output?.warnings ?? []) {
    // Both hosts print a warning's stack, if it has one.
    this.emitWarning(Object.assign(new Error(message), { name: 'MacroWarning', stack: '' }));
  }
  if (!output) return this.callback(null, bytes, map);
  if (!this.sourceMap) return this.callback(null, output.code);
  this.callback(null, output.code, { ...(map ? chainMaps(output.map(), map) : output.map()), file: '' });
}

/** A host with no compilations has one step for its process. */
const steps = new WeakMap<object, ModuleStep>();

/** Writes the modules at the first file of each build, which then also depends on what their templates have read. */
function syncAlone(context: LoaderThis, limits: Limits): void {
  const { _compilation: build, rootContext } = context;
  const known = steps.get(build ?? steps);
  if (known && (build || known.templates.length === 0)) return;
  const step = new ModuleStep(limits).aim([rootContext]);
  steps.set(build ?? steps, step);
  addInputs(context, step.snapshot());
  const [error] = step.report();
  if (error) throw Object.assign(error, { hideStack: true });
}

function expand(context: LoaderThis, text: string, limits: Limits): ReturnType<typeof expandModule> {
  const inputs = new Inputs();
  try {
    refuseBuildModule({ path: context.resourcePath, text });
    return expandModule({ path: context.resourcePath, text }, { limits, inputs });
  } catch (thrown) {
    throw thrown instanceof MacroError ? Object.assign(thrown, { hideStack: true }) : thrown;
  } finally {
    addInputs(context, inputs.snapshot());
  }
}

// `raw` asks for bytes, since most files pass through and need not be decoded. The cast keeps it out of the
// declarations, where it would look like a named export.
export = Object.assign(loader, { raw: true }) as typeof loader;
