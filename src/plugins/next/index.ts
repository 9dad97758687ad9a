import type { Limits, Options } from '../../support/options.js';
import { MENTION } from '../shared/expand-module.js';
import { mapConfig } from '../shared/map-config.js';
import { resolveWithSwitches } from '../shared/switches.js';
import webpackPlugin from '../webpack/index.js';
import { IS_SYNCED } from '../webpack/modules.js';
import { openMailbox } from '../webpack/turbopack.js';
import { syncModules } from './modules.js';

interface NextOptions extends Options {
  /** Whether `next build` writes the `.idents.d.ts` files before it checks the types. Default: true. */
  types?: boolean;
  /** Whether `next build` checks the expansion, with `idents tsc`, in the place of the sources. Default: false. */
  typeCheck?: boolean;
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
const REFUSING_LOADER = require.resolve('../webpack/refusing-loader.js');
const PAGES = '*.mdx';
const SCRIPTS = '*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}';

/** Expands the macros in `next dev` and `next build`. `config` may also be a promise or a function. */
function withIdents<Config extends object = object>(config?: Config, options?: NextOptions): Config {
  const { limits, types, typeCheck } = resolveWithSwitches(options, { types: true, typeCheck: false });
  syncModules(limits);
  openMailbox();
  return mapConfig<NextConfig>(config, (given) => {
    const expanding = withLoader(given, limits);
    return types || typeCheck ? withTypes(expanding, limits, typeCheck) : expanding;
  }) as Config;
}

function withLoader(config: NextConfig, limits: Limits): NextConfig {
  const { [SCRIPTS]: same = [], [PAGES]: pages = [], ...others } = config.turbopack?.rules ?? {};
  const rule = {
    condition: { content: MENTION },
    loaders: [{ loader: LOADER, options: { ...limits, [IS_SYNCED]: true } }],
  };
  const refusal = { condition: { content: MENTION }, loaders: [REFUSING_LOADER] };
  return {
    ...config,
    // Turbopack runs the loaders of all rules that match in the order of the rules, and ours has to be first.
    turbopack: {
      ...config.turbopack,
      rules: { [SCRIPTS]: [rule, same].flat(), [PAGES]: [refusal, pages].flat(), ...others },
    },
    webpack(given, context) {
      const webpack = config.webpack?.(given, context) ?? given;
      (webpack.plugins ??= []).push(webpackPlugin(limits));
      return webpack;
    },
  };
}

/** Right after this hook, Next type-checks the unexpanded sources, which needs the `.idents.d.ts` files. */
function withTypes(config: NextConfig, limits: Limits, replacesCheck: boolean): NextConfig {
  const { compiler, typescript } = config;
  if (typescript?.ignoreBuildErrors) return config;
  async function runAfterProductionCompile(build: { projectDir: string }): Promise<void> {
    const { checkTypes, writeTypes } = await import('./types.js');
    (replacesCheck ? checkTypes : writeTypes)(build.projectDir, typescript?.tsconfigPath, limits);
    await compiler?.runAfterProductionCompile?.(build);
  }
  return {
    ...config,
    compiler: { ...compiler, runAfterProductionCompile },
    ...(replacesCheck && { typescript: { ...typescript, ignoreBuildErrors: true } }),
  };
}

withIdents.default = withIdents;
export = withIdents;
