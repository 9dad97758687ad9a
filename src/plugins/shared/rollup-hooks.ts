// The plugin of Rollup, Rolldown and Vite, which have the same hooks.
import { existsSync } from 'node:fs';
import { extname, isAbsolute, resolve } from 'node:path';
import { MacroError } from '../../support/errors.js';
import { COMPONENT, displayPath, SCRIPT } from '../../support/files.js';
import { Inputs } from '../../inputs/inputs.js';
import { dependenciesOf, type InputSnapshot, isCurrent } from '../../inputs/snapshot.js';
import type { Limits } from '../../support/options.js';
import { PACKAGE } from '../../support/package.js';
import type { Output } from '../../text/output.js';
import { VERSION } from '../../support/version.js';
import { expandModule, MENTION, type ModuleFile } from './expand-module.js';
import { refuseBuildModule } from './never-shipped.js';
import { SignalFile } from './signal-file.js';
import { OWN_NAME, unexpandedReason } from './unexpanded.js';

/** What we use of the `this` of a hook. */
export interface RollupContext {
  readonly meta?: { readonly watchMode: boolean };
  getModuleIds?(): Iterable<string>;
  getModuleInfo?(id: string): ModuleImports | null;
  addWatchFile(path: string): void;
  warn(warning: { message: string; loc: { line: number; column: number }; frame: string }): void;
}

interface ModuleImports {
  readonly importedIds: readonly string[];
  readonly dynamicallyImportedIds: readonly string[];
}

/** What Rollup keeps with a module in its cache. */
type Meta = { [PACKAGE]?: { version: string; snapshot: InputSnapshot } };

/** Hands a dev server the inputs of a source, even after an error. Gives false if the bundler is to watch them. */
export type Track = (context: RollupContext, snapshot: InputSnapshot, source: string) => boolean;

/** Spares Rolldown, and so Vite, a call into JavaScript. Older bundlers ignore it, so the handler checks too. */
const FILTER = {
  // A virtual module may have no extension.
  id: {
    include: /\.([cm]?[jt]s|[jt]sx|vue|svelte|astro)($|[?&])|(^|[\\/])[^.\\/]*($|\?)/,
    exclude: /[?&](raw|url)($|&)/,
  },
  code: MENTION,
};

interface Observers {
  readonly signal?: SignalFile;
  readonly track?: Track;
  /** Whether the host runs the modules, as Vitest does, and ships none. */
  isTestRunner?(): boolean;
  onExpanded?(file: ModuleFile, output: Output): void;
}

export function transformPlugin(
  limits: Limits,
  { track, isTestRunner, onExpanded, signal = new SignalFile() }: Observers = {},
) {
  function handler(this: RollupContext, text: string, id: string, more?: object) {
    const path = pathOf(id);
    const language = languageOf(id, (more as { moduleType?: string } | undefined)?.moduleType);
    if (!language || FILTER.id.exclude.test(id)) return undefined;
    const inputs = new Inputs();
    try {
      if (!isTestRunner?.()) refuseBuildModule({ path, text }, () => importerOf(id, this));
      const output = expandModule({ path, text }, { limits, inputs, language });
      for (const { reason, loc, frame } of output?.warnings ?? []) this.warn({ message: reason, loc, frame });
      if (output) onExpanded?.({ path, text }, output);
      const meta: Meta = { [PACKAGE]: { version: VERSION, snapshot: inputs.snapshot() } };
      return output && { code: output.code, map: output.map(), meta };
    } catch (thrown) {
      throw asPluginError(thrown, path);
    } finally {
      const snapshot = inputs.snapshot();
      if (!track?.(this, snapshot, path)) watchInputs(this, snapshot, path, signal);
    }
  }

  // It has to run before TypeScript's transform, which drops the types, and the imports that only generated code uses.
  const transform = { order: 'pre' as const, filter: FILTER, handler };
  return {
    name: PACKAGE,
    enforce: 'pre' as const,
    transform,
    resolveId: { order: 'pre' as const, filter: { id: OWN_NAME }, handler: refuseOtherLanguages },
    shouldTransformCachedModule,
    closeWatcher: () => signal.close(),
  };
}

/** A module does not know its importers before it is transformed. Vite's dev server throws if it is asked. */
function importerOf(id: string, context: RollupContext): string | undefined {
  try {
    return [...(context.getModuleIds?.() ?? [])].find((other) => {
      const info = context.getModuleInfo?.(other);
      return info?.importedIds.includes(id) || info?.dynamicallyImportedIds.includes(id);
    });
  } catch {
    return undefined;
  }
}

/** The bundler watches the files that exist. Missing files and folders go through the signal file. */
function watchInputs(
  context: RollupContext,
  snapshot: InputSnapshot,
  source: string,
  signal: SignalFile,
): void {
  for (const file of dependenciesOf(snapshot).files) context.addWatchFile(file);
  if (!context.meta?.watchMode) return;
  const others = snapshot.filter((observation) => {
    const { missing, folders } = dependenciesOf([observation]);
    return missing.length + folders.length > 0;
  });
  if (others.length > 0) context.addWatchFile(signal.follow(source, others));
}

/** Rollup by itself reuses a cached module whenever its own text is the same. */
function shouldTransformCachedModule({ meta }: { meta: object }): true | null {
  const ours = (meta as Meta)[PACKAGE];
  // Any answer but null would keep the other plugins from giving theirs.
  return ours && (ours.version !== VERSION || !isCurrent(ours.snapshot)) ? true : null;
}

/** Vite names its `index.html` as the importer where there is none. */
function refuseOtherLanguages(
  this: { error(message: string): never },
  source: string,
  importer?: string,
): null {
  if (source !== PACKAGE || !importer || importer.endsWith('.html') || languageOf(importer)) return null;
  this.error(unexpandedReason(displayPath(pathOf(importer))));
}

/** A plugin may give a file a relative id. A virtual module, such as `\0virtual:routes`, counts as in the current folder. */
function pathOf(id: string): string {
  const [path = ''] = id.replaceAll('\0', '').split('?');
  if (isAbsolute(path)) return path;
  return resolve(existsSync(path) ? path : path.replace(/[\\/]/g, '-'));
}

/** A query can name one script of a file, as in `App.vue?vue&lang.ts` or `index.html?html-proxy&index=0.js`. */
function languageOf(id: string, moduleType = 'js'): string | undefined {
  const [path = '', query = ''] = id.split('?');
  // Rolldown's `moduleTypes` can give an extension another language.
  if (/^tsx?$/.test(moduleType) && (SCRIPT.test(path) || !extname(path))) return `.${moduleType}`;
  if (SCRIPT.test(path)) return path;
  if (SCRIPT.test(query)) return query;
  if (!extname(path)) return /^jsx?$/.test(moduleType) ? '.js' : undefined;
  return COMPONENT.test(path) && !/(^|&)type=/.test(query) ? path : undefined;
}

/** These bundlers print the position and the frame by themselves, for the file that they are transforming. */
function asPluginError(thrown: unknown, path: string): unknown {
  if (thrown instanceof MacroError && thrown.file === path) {
    thrown.message = thrown.reason;
    thrown.stack = `${thrown.name}: ${thrown.reason}\n    at ${path}:${thrown.line}:${thrown.column}`;
  }
  return thrown;
}
