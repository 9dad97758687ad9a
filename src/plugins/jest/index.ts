// babel-jest with the plugin, and a cache key that covers imported files and `env`.
import { createTransformer as createBabelTransformer } from 'babel-jest';
import { versioned } from '../../inputs/cache.js';
import { OPTION_NAMES, type Options, resolveLimits } from '../../support/options.js';
import { PACKAGE } from '../../support/package.js';
import type { ModuleFile } from '../shared/expand-module.js';
import type { ModuleStep } from '../shared/module-step.js';
import { cacheKey } from './cache-key.js';
import { GENERATION, MemoryGuard, withoutGeneration } from './memory-guard.js';
import { stubForJest, syncModules } from './modules.js';

interface TransformerOptions extends Options {
  plugins?: unknown[];
  /** Any other option is one of babel-jest. */
  [name: string]: unknown;
}

type BabelTransformer = Required<Awaited<ReturnType<typeof createBabelTransformer>>>;

function createTransformer(options: TransformerOptions = {}): object {
  const { plugins = [], ...others } = options;
  for (const name of [...OPTION_NAMES, GENERATION]) delete others[name];
  const guard = MemoryGuard.of(options);
  const limits = resolveLimits(Object.fromEntries(OPTION_NAMES.map((name) => [name, options[name]])));
  // Under a name of its own, it does not replace the same plugin in the project's configuration.
  const plugin = [require.resolve('../babel/index.js'), limits, `${PACKAGE}/jest`];
  const babel = createBabelTransformer({
    ...others,
    plugins: [...(plugins as []), plugin],
  }) as BabelTransformer;
  let modules: ModuleStep | undefined;
  const keyOf = (
    base: string,
    file: ModuleFile,
    config: { rootDir: string; cacheDirectory: string },
  ): string => {
    modules ??= syncModules(config.rootDir, limits);
    const stub = stubForJest(file, modules);
    if (stub) return versioned(stub.code);
    const { key, snapshot } = cacheKey(base, file, limits, config.cacheDirectory);
    guard.add(snapshot);
    return key;
  };
  return {
    ...babel,
    process: (text, path, jest) => stubForJest({ path, text }, modules) ?? babel.process(text, path, jest),
    processAsync: async (text, path, jest) =>
      stubForJest({ path, text }, modules) ?? babel.processAsync(text, path, jest),
    getCacheKey(text, path, jest) {
      const base = babel.getCacheKey(text, path, withoutGeneration(jest));
      return keyOf(base, { path, text }, jest.config);
    },
    async getCacheKeyAsync(text, path, jest) {
      const base = await babel.getCacheKeyAsync(text, path, withoutGeneration(jest));
      return keyOf(base, { path, text }, jest.config);
    },
  } satisfies BabelTransformer;
}

export = { createTransformer, default: { createTransformer } };
