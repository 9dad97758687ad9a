// What esbuild needs for module templates. It reads the inline maps of their modules by itself.
import { rmSync } from 'node:fs';
import path from 'node:path';
import type { BuildOptions, BuildResult, PartialMessage, PluginBuild } from 'esbuild';
import { dependenciesOf } from '../../inputs/snapshot.js';
import { MacroError } from '../../support/errors.js';
import { SCRIPT } from '../../support/files.js';
import { mayBeModuleTemplate } from '../../support/package.js';
import type { ModuleStep } from '../shared/module-step.js';
import { messageFor } from './load.js';

export function syncModules(build: PluginBuild, step: ModuleStep): void {
  const options = build.initialOptions;
  const { absWorkingDir: cwd = process.cwd() } = options;
  const entries = entriesOf(options);
  step.aim(
    [...new Set(entries.map((entry) => path.resolve(cwd, entry, '..')))].concat(
      entries.length > 0 ? [] : cwd,
    ),
  );

  let isWatched = false;
  build.onStart(() => {
    isWatched = false;
    return { errors: step.run().map(describe) };
  });

  // Only a file can name what to watch. This gives no contents, so the file goes on to the next callback.
  build.onLoad({ filter: SCRIPT }, () => {
    if (isWatched || step.templates.length === 0) return undefined;
    isWatched = true;
    const { files, missing, folders } = dependenciesOf(step.snapshot());
    return { watchFiles: [...files, ...missing], watchDirs: [...folders] };
  });

  // esbuild resolves a glob of entries by itself, anew for each build, and asks no plugin about what it finds.
  if (
    step.templates.length === 0 ||
    !entries.some((entry) => entry.includes('*') || mayBeModuleTemplate(entry))
  )
    return;
  options.metafile = true;
  build.onEnd((result) => dropTemplates(result, step, cwd));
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
