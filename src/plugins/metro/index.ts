import { tmpdir } from 'node:os';
import path from 'node:path';
import { rootsOf, syncModules } from '../../project/modules/index.js';
import { type Limits, type Options, resolveLimits } from '../../support/options.js';
import { mapConfig } from '../shared/map-config.js';
import { printWarnings } from '../shared/print-warnings.js';
import { type CacheStore, checked, observer } from './cache.js';
import type { WorkerSettings } from './protocol.js';
import { type Server, keepFresh } from './server.js';

/** What we use of the package metro-cache. */
interface MetroCache {
  FileStore: new (options: { root: string }) => CacheStore;
}

/** What we use of Metro's configuration. */
interface MetroConfig {
  projectRoot?: string;
  transformerPath?: string;
  transformer?: { idents?: WorkerSettings; unstable_shareTransformResults?: boolean };
  cacheStores?: CacheStore[] | ((cache: MetroCache) => CacheStore[]);
  server?: { enhanceMiddleware?(middleware: unknown, server: Server): unknown };
}

/** Expands the macros in Metro. `config` may also be a promise or a function. */
function withIdents<Config extends object = object>(config?: Config, options?: Options): Config {
  const limits = resolveLimits(options);
  return mapConfig<MetroConfig>(config, (given) => configure(given, limits)) as Config;
}

function configure(config: MetroConfig, limits: Limits): MetroConfig {
  // A second wrapping would have our transformer hand each file to itself.
  if (config.transformer?.idents) return config;
  const { transformerPath = 'metro-transform-worker', cacheStores = defaultStores, server } = config;
  const root = path.resolve(config.projectRoot ?? '.');
  syncModules(root, limits);
  const follow = (stores: CacheStore[]): CacheStore[] => [
    observer(({ warnings }) => printWarnings(warnings)),
    ...stores.map((store) => checked(store, root)),
  ];
  return {
    ...config,
    transformerPath: require.resolve('./transformer.js'),
    transformer: {
      ...config.transformer,
      idents: { limits, transformerPath, root },
      // This cache is asked before the stores, and knows only a file's own text, so it would give stale results.
      unstable_shareTransformResults: false,
    },
    cacheStores: Array.isArray(cacheStores) ? follow(cacheStores) : (cache) => follow(cacheStores(cache)),
    server: {
      ...server,
      // No other part of the configuration gets to see the server.
      enhanceMiddleware(middleware, running) {
        keepFresh(running, rootsOf(root), limits);
        return server?.enhanceMiddleware?.(middleware, running) ?? middleware;
      },
    },
  };
}

/** The stores that Metro uses when the configuration names none. */
function defaultStores({ FileStore }: MetroCache): CacheStore[] {
  return [new FileStore({ root: path.join(tmpdir(), 'metro-cache') })];
}

withIdents.default = withIdents;
export = withIdents;
