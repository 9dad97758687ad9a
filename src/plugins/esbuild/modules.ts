// What esbuild needs for module templates. It reads the inline maps of their modules by itself.
import { rmSync } from 'node:fs';
import path from 'node:path';
import type { BuildOptions, BuildResult, OnLoadResult, PartialMessage, PluginBuild } from 'esbuild';
import { dependenciesOf } from '../../inputs/snapshot.js';
import { ModuleWatcher } from '../../project/modules/index.js';
import { MacroError } from '../../support/errors.js';
import type { Limits } from '../../support/options.js';
import { mayBeModuleTemplate } from '../../support/package.js';
import type { ModuleStep } from '../shared/module-step.js';
import { messageFor } from './load.js';

/** esbuild does not say whether it watches. One that is still there this long after a build may. */
const LINGER_MS = 200;

/** Gives a function that adds the inputs of the templates to what one file of each build has esbuild watch. */
export function syncModules(build: PluginBuild, step: ModuleStep, limits: Limits) {
  const options = build.initialOptions;
  const { absWorkingDir: cwd = process.cwd() } = options;
  const entries = entriesOf(options);
  step.aim(entries.length > 0 ? [...new Set(entries.map((entry) => path.resolve(cwd, entry, '..')))] : [cwd]);

  let isTold = false;
  build.onStart(() => {
    isTold = false;
    return { errors: step.run().map(describe) };
  });

  // A build that has no file with macros gives us no way to name inputs. esbuild then sees the modules change.
  let timer: NodeJS.Timeout | undefined;
  let watcher: ModuleWatcher | undefined;
  build.onEnd(() => {
    if (isTold || step.templates.length === 0) return;
    timer ??= setTimeout(() => (watcher = new ModuleWatcher(step.roots, limits)), LINGER_MS).unref();
  });
  build.onDispose(() => {
    clearTimeout(timer);
    watcher?.close();
  });

  // esbuild resolves a glob of entries by itself, anew for each build, and asks no plugin about what it finds.
  if (
    step.templates.length > 0 &&
    entries.some((entry) => entry.includes('*') || mayBeModuleTemplate(entry))
  ) {
    options.metafile = true;
    build.onEnd((result) => dropTemplates(result, step, cwd));
  }

  return (loaded: OnLoadResult | undefined): OnLoadResult | undefined => {
    // Any result keeps the file from the other plugins, which only a build that fails anyway can afford.
    if (isTold || step.templates.length === 0 || (!loaded && step.errors.length === 0)) return loaded;
    isTold = true;
    const { files, missing, folders } = dependenciesOf(step.snapshot());
    const { watchFiles = [], watchDirs = [] } = loaded ?? {};
    return {
      ...loaded,
      watchFiles: [...watchFiles, ...files, ...missing],
      watchDirs: [...watchDirs, ...folders],
    };
  };
}

function entriesOf({ entryPoints = [] }: BuildOptions): string[] {
  return Object.values<string | { in: string }>(entryPoints).map((each) =>
    typeof each === 'string' ? each : each.in,
  );
}

function describe(error: Error): PartialMessage {
  return error instanceof MacroError ? messageFor(error) : { text: error.message };
}

function dropTemplates(result: BuildResult, step: ModuleStep, cwd: string): void {
  const outputs = result.metafile?.outputs ?? {};
  const dropped = Object.entries(outputs)
    .filter(([, { entryPoint }]) => entryPoint && step.isTemplate(path.resolve(cwd, entryPoint)))
    .flatMap(([name]) => [name, `${name}.map`])
    .filter((name) => name in outputs);
  for (const name of dropped) delete outputs[name];
  const files = dropped.map((name) => path.resolve(cwd, name));
  if (result.outputFiles)
    result.outputFiles = result.outputFiles.filter((file) => !files.includes(file.path));
  else for (const file of files) rmSync(file, { force: true });
}
