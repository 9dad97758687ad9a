// The plugin of Rollup and Rolldown, and so of tsdown, which may also bundle declarations.
import type { Limits } from '../../support/options.js';
import { DECLARATIONS } from './expand-module.js';
import { moduleHooks } from './module-hooks.js';
import { ModuleStep } from './module-step.js';
import { PublishedTypes } from './published-types.js';
import { transformPlugin } from './rollup-hooks.js';
import { SignalFile } from './signal-file.js';

interface LibraryContext {
  error(message: string): never;
  warn(message: string): void;
}

type Bundle = Record<string, { code?: string; source?: string | Uint8Array; exports?: string[] }>;

export function libraryPlugin(limits: Limits) {
  const types = new PublishedTypes();
  const signal = new SignalFile();
  const modules = moduleHooks(new ModuleStep(limits).aim(['.']), signal);

  function handler(this: LibraryContext, _options: unknown, bundle: Bundle): void {
    const entries = Object.entries(bundle);
    const files = entries
      .filter(([name]) => DECLARATIONS.test(name))
      .map(([name, { code, source = '' }]) => ({ name, text: code ?? Buffer.from(source).toString() }));
    const fault = types.fault(files, new Set(entries.flatMap(([, { exports = [] }]) => exports)));
    if (fault) this[fault.isError ? 'error' : 'warn'](fault.message);
  }

  return {
    ...transformPlugin(limits, { signal, onExpanded: (file, output) => types.add(file, output) }),
    ...modules.hooks,
    options: modules.options,
    generateBundle: { order: 'post' as const, handler },
  };
}
