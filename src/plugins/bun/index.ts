import { dirname, extname } from 'node:path';
import { SCRIPT } from '../../support/files.js';
import { Inputs } from '../../inputs/inputs.js';
import { type Limits, type Options, resolveLimits } from '../../support/options.js';
import { mayImportMacros, PACKAGE } from '../../support/package.js';
import { refuseBuildModule } from '../shared/never-shipped.js';
import { ModuleStep } from '../shared/module-step.js';
import { isUsersScript } from '../shared/own-files.js';
import { printWarnings } from '../shared/print-warnings.js';
import { stubOf } from '../shared/template-stub.js';
import { OWN_NAME, refuseUnloaded } from '../shared/unexpanded.js';
import { watch } from './watch.js';

const LOADERS = ['js', 'jsx', 'ts', 'tsx'] as const;
type BunLoader = (typeof LOADERS)[number];

/** `Bun.build` names the loader that it would use, and `Bun.plugin` does not. */
interface LoadArguments {
  path: string;
  loader?: string;
}

interface Loaded {
  contents: string;
  loader: BunLoader;
  warnings?: { text: string }[];
}

/** What we use of Bun's `PluginBuilder`. */
interface Builder {
  /** Only in `Bun.build`. */
  config?: { entrypoints: string[] };
  onResolve(constraints: { filter: RegExp }, resolve: (file: { importer: string }) => undefined): unknown;
  onLoad(
    constraints: { filter: RegExp; namespace?: string },
    load: (file: LoadArguments) => Loaded | undefined,
  ): unknown;
}

/** Expands the macros in what Bun runs, through `Bun.plugin`, or in what `Bun.build` bundles. */
function idents(options?: Options): { name: string; setup(build: Builder): void } {
  const limits = resolveLimits(options);
  const step = new ModuleStep(limits).aim(['.']);
  return {
    name: PACKAGE,
    setup(build) {
      syncModules(build, step);
      const loaded = new Set<string>();
      if (build.config)
        build.onResolve({ filter: OWN_NAME }, ({ importer }) => refuseUnloaded(importer, loaded));
      build.onLoad({ filter: SCRIPT }, (file) => {
        loaded.add(file.path);
        return load(file, limits, Boolean(build.config));
      });
    },
  };
}

function syncModules({ config }: Builder, step: ModuleStep): void {
  const entries = config?.entrypoints ?? [];
  const [error] = step.aim([...new Set(entries.map(dirname))]).run();
  // A glob of entries also matches the template.
  if (config) config.entrypoints = entries.filter((entry) => !step.isTemplate(entry));
  else if (step.templates.length > 0) watch('modules', step.snapshot());
  if (error) throw error;
}

function load({ path, loader: given }: LoadArguments, limits: Limits, isBuild: boolean): Loaded | undefined {
  const loader = LOADERS.find((each) => each === (given ?? loaderOf(path)));
  if (!loader || !isUsersScript(path)) return undefined;
  const inputs = new Inputs();
  // Bun does not watch a file that a plugin loads, so the file is an input too.
  const text = new TextDecoder().decode(inputs.read(path));
  if (isBuild) refuseBuildModule({ path, text });
  if (!mayImportMacros(text)) return undefined;
  const stub = stubOf({ path, text });
  if (stub) return { contents: stub, loader };

  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on demand, and `require` cannot wait
  const { expandInPlace } = require('./expand-in-place.js') as typeof import('./expand-in-place.js');
  try {
    const expanded = expandInPlace(
      { path, text },
      { limits, inputs, language: `.${loader}`, checksImports: true },
    );
    if (!expanded) return undefined;
    const { code: contents, warnings } = expanded;
    if (isBuild) return { contents, loader, warnings: warnings.map(({ message }) => ({ text: message })) };
    printWarnings(warnings);
    return { contents, loader };
  } finally {
    if (!isBuild) watch(path, inputs.snapshot());
  }
}

/** Bun allows JSX in a `.js` file. */
function loaderOf(path: string): string {
  const extension = extname(path).replace(/^\.[cm]?/, '');
  return extension === 'js' ? 'jsx' : extension;
}

idents.default = idents;
export = idents;
