// What Rollup, Rolldown and Vite need for module templates.
import path from 'node:path';
import { readModule } from '../../project/modules/module-file.js';
import { readLoosely } from '../../project/sources.js';
import { displayPath, literally, SCRIPT } from '../../support/files.js';
import type { ModuleStep } from './module-step.js';
import type { RollupContext } from './rollup-hooks.js';
import type { SignalFile } from './signal-file.js';

type Entries = string | string[] | Record<string, string> | undefined;

export interface BuildContext extends Pick<RollupContext, 'meta' | 'addWatchFile'> {
  getModuleInfo(id: string): { readonly importers: readonly string[] } | null;
  error(message: string): never;
}

const NOTHING = /^$/;

/** `isServing` says whether the host is a dev server, which has a watcher of ours, and reads inline maps by itself. */
export function moduleHooks(step: ModuleStep, signal: SignalFile, isServing = (): boolean => false) {
  const filter = { id: NOTHING };

  /** Rolldown asks JavaScript only about the files that the filter lets through. It reads that after `options`. */
  function narrow(): void {
    const homes = step.templates.map(({ home }) => home.split(path.sep).map(literally).join('[\\\\/]'));
    filter.id = homes.length > 0 ? new RegExp(`^(${homes.join('|')})[\\\\/]`) : NOTHING;
  }

  /** Only `load` can give a map that leads to another file. */
  function load(this: RollupContext, id: string) {
    if (isServing() || !filter.id.test(id) || !SCRIPT.test(id)) return null;
    const written = readModule(id, readLoosely(id));
    if (!written) return null;
    this.addWatchFile(id);
    return { code: written.code, map: written.map() };
  }

  function buildStart(this: BuildContext): void {
    if (isServing()) return;
    const [error] = step.run();
    narrow();
    if (this.meta?.watchMode && step.templates.length > 0)
      this.addWatchFile(signal.follow('modules', step.snapshot()));
    if (error) throw error;
  }

  narrow();
  return {
    /** A glob of entries also matches the template. Gives the options without it. */
    options<Options extends { input?: Entries; cwd?: string }>(
      options: Options,
      root = options.cwd,
    ): Options {
      const { input } = options;
      const resolve = (entry: string): string => path.resolve(root ?? '.', entry);
      const all = typeof input === 'string' ? [input] : Object.values(input ?? []);
      const folders = new Set(all.map((entry) => path.dirname(resolve(entry))));
      if (!isServing()) step.aim(root ? [root, ...folders] : [...folders]);
      narrow();
      const isKept = (entry: string): boolean => !step.isTemplate(resolve(entry));
      if (typeof input !== 'object' || all.every(isKept)) return options;
      if (!all.some(isKept) && step.errors[0]) throw step.errors[0];
      const kept = Object.entries(input).filter(([, entry]) => isKept(entry));
      return {
        ...options,
        input: Array.isArray(input) ? kept.map(([, entry]) => entry) : Object.fromEntries(kept),
      };
    },
    hooks: {
      buildStart: { order: 'pre' as const, sequential: true, handler: buildStart },
      load: { filter, handler: load },
      buildEnd(this: BuildContext, failure?: Error): void {
        for (const template of failure || isServing() ? [] : step.templates) {
          const [importer] = this.getModuleInfo(template.path)?.importers ?? [];
          if (!importer) continue;
          this.error(
            `${displayPath(importer)} imports ${displayPath(template.path)}, which is a module template, and is ` +
              'never bundled. Import one of its modules.',
          );
        }
      },
    },
  };
}
