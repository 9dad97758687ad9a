// What Vite's dev server and Vitest need besides the transform.
import type { Plugin, Rolldown, ViteDevServer } from 'vite' with { 'resolution-mode': 'import' };
import type { Limits } from '../../options.js';
import { COMPONENT, MENTION, NAME } from '../shared/expand-module.js';
import { Dependents, type Watcher } from './dependents.js';
import type { Track } from '../shared/rollup-hooks.js';

type CacheKeyGenerator = (module: { sourceCode: string }) => false | undefined;

interface VitestContext {
  vitest: { vite: { watcher: Watcher } };
  defineCacheKeyGenerator?(generator: CacheKeyGenerator): void;
  experimental_defineCacheKeyGenerator?(generator: CacheKeyGenerator): void;
}

export function createDevelopment(
  limits: Limits,
  writesTypes: boolean,
): { track: Track; hooks: Partial<Plugin> } {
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
    // Vite sends no update for a module until it has analysed it, which a failure here would prevent for good.
    const graph = environment?.mode === 'dev' ? environment.moduleGraph : undefined;
    for (const module of graph?.getModulesByFile(file) ?? []) module.isSelfAccepting ??= false;
    return true;
  };

  const hooks = {
    async configureServer(server) {
      follow(server.watcher);
      // Vitest runs a dev server too.
      if (writesTypes && !process.env.VITEST) await keepTypesCurrent(server, limits);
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

async function keepTypesCurrent({ config, watcher }: ViteDevServer, limits: Limits): Promise<void> {
  const { watchTypes } = await import('../../typescript/watch.js');
  const onError = (error: Error): void => config.logger.warn(`[${NAME}] ${error.message}`);
  const types = await watchTypes({ root: config.root, limits, onError });
  onClose(watcher, () => types.close());
}

/** A server closes its watcher whenever it ends. No hook does as much in each version and mode of Vite. */
function onClose(watcher: Watcher, stop: () => void | Promise<void>): void {
  const close = watcher.close.bind(watcher);
  watcher.close = async () => {
    await Promise.all([close(), stop()]);
  };
}
