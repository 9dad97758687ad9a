// What Vite's dev server and Vitest need besides the transform.
import type { Plugin, Rolldown, ViteDevServer } from 'vite' with { 'resolution-mode': 'import' };
import type { Limits } from '../../support/options.js';
import { PACKAGE } from '../../support/package.js';
import { COMPONENT } from '../../support/files.js';
import { MENTION } from '../shared/expand-module.js';
import type { ModuleStep } from '../shared/module-step.js';
import type { Track } from '../shared/rollup-hooks.js';
import { Dependents, type ViteWatcher } from './dependents.js';
import { watchModules } from './modules.js';

type CacheKeyGenerator = (module: { sourceCode: string }) => false | undefined;

interface VitestContext {
  vitest: { vite: ViteDevServer };
  project: { config: { exclude: string[] } };
  defineCacheKeyGenerator?(generator: CacheKeyGenerator): void;
  experimental_defineCacheKeyGenerator?(generator: CacheKeyGenerator): void;
}

export function devServerSupport(
  limits: Limits,
  writesTypes: boolean,
  step: ModuleStep,
): { track: Track; hooks: Partial<Plugin> } {
  // One plugin can be in several servers at once, as during a restart.
  const servers = new Map<ViteWatcher, Dependents>();

  function follow(server: ViteDevServer): void {
    const { watcher } = server;
    if (servers.has(watcher)) return;
    const dependents = new Dependents(server, watchModules(server, step, limits));
    servers.set(watcher, dependents);
    onClose(watcher, () => {
      servers.delete(watcher);
      dependents.close();
    });
  }

  const track: Track = (context, snapshot, file) => {
    const { environment } = context as Partial<Rolldown.PluginContext>;
    if (servers.size === 0 || environment?.mode === 'build' || environment?.config.isBundled) return false;
    for (const dependents of servers.values()) dependents.add(file, snapshot);
    // Vite sends no hot update for a module until its import analysis has set `isSelfAccepting`. A module whose
    // first expansion fails never gets that far, and would not be reloaded once it is mended.
    const graphs = environment
      ? [environment.mode === 'dev' ? environment.moduleGraph : undefined]
      : [...servers.values()].map(({ server }) => server.moduleGraph); // Vite 5 has no environments.
    for (const graph of graphs) {
      const modules: Iterable<{ isSelfAccepting?: boolean }> = graph?.getModulesByFile(file) ?? [];
      for (const module of modules) module.isSelfAccepting ??= false;
    }
    return true;
  };

  const isComponentWithInputs = (file: string, { watcher }: ViteDevServer): boolean =>
    COMPONENT.test(file) && Boolean(servers.get(watcher)?.has(file));

  const hooks = {
    async configureServer(server) {
      follow(server);
      // Vitest runs a dev server too.
      if (writesTypes && !process.env.VITEST) await keepTypesCurrent(server, limits);
    },
    // When an input of a component changes, Vue's plugin finds the component's text the same, and updates nothing.
    // These two put its modules back on the list. Vite 5 calls the first, and later versions the second.
    handleHotUpdate: {
      order: 'post',
      handler({ file, modules, server }) {
        if (modules.length > 0 || !isComponentWithInputs(file, server)) return undefined;
        return [...(server.moduleGraph.getModulesByFile(file) ?? [])];
      },
    },
    hotUpdate: {
      order: 'post',
      handler({ file, modules, server }) {
        if (modules.length > 0 || !isComponentWithInputs(file, server)) return undefined;
        return [...(this.environment.moduleGraph.getModulesByFile(file) ?? [])];
      },
    },
  } satisfies Partial<Plugin>;

  function configureVitest(context: VitestContext): void {
    // Only Vitest's root server watches files. The servers of its `projects` do not.
    follow(context.vitest.vite);
    // The modules of a template may be tests, and then the template's name is that of a test too.
    const { config } = context.project;
    config.exclude = [...config.exclude, ...step.templates.map(({ name }) => `**/${name}`)];
    // A module from Vitest's disk cache is not transformed, so nobody would watch its inputs.
    const define = context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator;
    define?.(({ sourceCode }) => (MENTION.test(sourceCode) ? false : undefined));
  }

  return { track, hooks: Object.assign(hooks, { configureVitest }) };
}

async function keepTypesCurrent({ config, watcher }: ViteDevServer, limits: Limits): Promise<void> {
  const { watchProject } = await import('../../typescript/watch.js');
  const onError = (error: Error): void => config.logger.warn(`[${PACKAGE}] ${error.message}`);
  const types = watchProject(config.root, { limits, onError });
  onClose(watcher, () => types.close());
}

/** Calls `stop` when the server ends. No plugin hook does that in every version and mode, but the watcher is always closed. */
function onClose(watcher: ViteWatcher, stop: () => void): void {
  const close = watcher.close.bind(watcher);
  watcher.close = async () => {
    stop();
    await close();
  };
}
