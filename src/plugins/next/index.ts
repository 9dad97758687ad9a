import type { Limits, Options } from '../../support/options.js';
import { MENTION } from '../shared/expand-module.js';
import { mapConfig } from '../shared/map-config.js';
import { resolveWithTypes } from '../shared/types-option.js';
import webpackPlugin from '../webpack/index.js';
import { IS_SYNCED } from '../webpack/modules.js';
import { syncModules } from './modules.js';

interface NextOptions extends Options {
  /** Whether `next build` writes the `.idents.d.ts` files before it checks the types. Default: true. */
  types?: boolean;
}

/** What we use of Next's configuration. */
interface NextConfig {
  turbopack?: { rules?: Record<string, unknown> };
  webpack?: ((config: WebpackConfig, context: unknown) => WebpackConfig) | null;
  compiler?: { runAfterProductionCompile?(build: { projectDir: string }): Promise<void> };
  typescript?: { tsconfigPath?: string; ignoreBuildErrors?: boolean };
}

interface WebpackConfig {
  plugins?: unknown[];
}

const LOADER = require.resolve('../webpack/loader.js');
const SCRIPTS = '*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}';

/** Expands the macros in `next dev` and `next build`. `config` may also be a promise or a function. */
function withIdents<Config extends object = object>(config?: Config, options?: NextOptions): Config {
  const { limits, types } = resolveWithTypes(options, true);
  syncModules(limits);
  return mapConfig<NextConfig>(config, (given) => {
    const expanding = withLoader(given, limits);
    return types ? withTypes(expanding, limits) : expanding;
  }) as Config;
}

function withLoader(config: NextConfig, limits: Limits): NextConfig {
  const { [SCRIPTS]: same = [], ...others } = config.turbopack?.rules ?? {};
  const rule = {
    condition: { content: MENTION },
    loaders: [{ loader: LOADER, options: { ...limits, [IS_SYNCED]: true } }],
  };
  return {
    ...config,
    // Turbopack runs the loaders of all rules that match in the order of the rules, and ours has to be first.
    turbopack: { ...config.turbopack, rules: { [SCRIPTS]: [rule, same].flat(), ...others } },
    webpack(given, context) {
      const webpack = config.webpack?.(given, context) ?? given;
      (webpack.plugins ??= []).push(webpackPlugin(limits));
      return webpack;
    },
  };
}

/** Right after this hook, Next type-checks the unexpanded sources, and so needs the `.idents.d.ts` files. */
function withTypes(config: NextConfig, limits: Limits): NextConfig {
  const { compiler, typescript } = config;
  if (typescript?.ignoreBuildErrors) return config;
  async function runAfterProductionCompile(build: { projectDir: string }): Promise<void> {
    const { writeTypes } = await import('./types.js');
    writeTypes(build.projectDir, typescript?.tsconfigPath, limits);
    await compiler?.runAfterProductionCompile?.(build);
  }
  return { ...config, compiler: { ...compiler, runAfterProductionCompile } };
}

withIdents.default = withIdents;
export = withIdents;
