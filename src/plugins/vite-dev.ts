// What Vite's dev server and Vitest need besides the transform.
import type { Plugin, Rolldown, UserConfig } from 'vite' with { 'resolution-mode': 'import' };
import type { Limits } from '../options.js';
import { COMPONENT, isMacroError, MENTION, NAME } from './bundler.js';
import { Dependents, type Watcher } from './dependents.js';
import { type Track, transformPlugin } from './transform.js';

type CacheKeyGenerator = (module: { sourceCode: string }) => false | undefined;

interface VitestContext {
  vitest: { vite: { watcher: Watcher } };
  defineCacheKeyGenerator?(generator: CacheKeyGenerator): void;
  experimental_defineCacheKeyGenerator?(generator: CacheKeyGenerator): void;
}

export function createDevelopment(limits: Limits): { track: Track; hooks: Partial<Plugin> } {
  // One plugin can be in several servers at once, as during a restart.
  const servers = new Map<Watcher, Dependents>();

  function follow(watcher: Watcher): void {
    if (servers.has(watcher)) return;
    const dependents = new Dependents(watcher);
    servers.set(watcher, dependents);
    onClose(watcher, () => {
      servers.delete(watcher);
      dependents.close();
    });
  }

  const track: Track = (context, inputs, file) => {
    const { environment } = context as Partial<Rolldown.PluginContext>;
    if (servers.size === 0 || environment?.mode === 'build' || environment?.config.isBundled) return false;
    for (const dependents of servers.values()) dependents.add(file, inputs);
    return true;
  };

  const hooks = {
    config: (_, { command }) => (command === 'serve' ? optimizerConfig(limits) : undefined),
    configureServer({ watcher }) {
      follow(watcher);
    },
    hotUpdate: {
      order: 'post',
      // Vue's plugin compares the text of a component with what it was, and finds nothing to update.
      handler({ file, modules, server }) {
        const hasInputs = COMPONENT.test(file) && servers.get(server.watcher)?.has(file);
        if (modules.length > 0 || !hasInputs) return undefined;
        return [...(this.environment.moduleGraph.getModulesByFile(file) ?? [])];
      },
    },
  } satisfies Partial<Plugin>;

  function configureVitest(context: VitestContext): void {
    // The server of a project has no watcher of its own.
    follow(context.vitest.vite.watcher);
    // A module from Vitest's disk cache is not transformed, so nobody would watch its inputs.
    const define = context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator;
    define?.(({ sourceCode }) => (MENTION.test(sourceCode) ? false : undefined));
  }

  return { track, hooks: Object.assign(hooks, { configureVitest }) };
}

/** A server closes its watcher whenever it ends. No hook does as much in each version and mode of Vite. */
function onClose(watcher: Watcher, stop: () => void | Promise<void>): void {
  const close = watcher.close.bind(watcher);
  watcher.close = async () => {
    await Promise.all([close(), stop()]);
  };
}

/** The scan for dependencies runs none of Vite's plugins, and has to see the expanded imports and exports. */
function optimizerConfig(limits: Limits): UserConfig {
  const { filter, handler } = transformPlugin(limits).transform;
  const scanner: Rolldown.Plugin = {
    name: NAME,
    transform: {
      filter,
      handler(...args) {
        try {
          return handler.apply(this, args);
        } catch (thrown) {
          // The error shows when the file is requested. Here it would only stop the scan.
          if (isMacroError(thrown)) return undefined;
          throw thrown;
        }
      },
    },
  };
  return { optimizeDeps: { exclude: [NAME], rolldownOptions: { plugins: [scanner] } } };
}
