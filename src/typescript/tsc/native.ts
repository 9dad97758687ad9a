// TypeScript 7: its tsc is a native program that reads only the disk, so its API does the work.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { messageOf } from '../../errors.js';
import { FolderWatcher } from '../folder-watcher.js';
import { Footprint } from './footprint.js';
import type { Compiler } from './index.js';
import { Messages } from './messages.js';
import { loadNative, type Native, Session } from './native-api.js';
import { compile } from './native-compile.js';
import { type Command, readCommand } from './native-flags.js';
import { countOf, printOutcome, printWatchStatus } from './native-report.js';
import type { Overlay } from './overlay.js';

export async function runNative(
  compiler: Compiler,
  args: string[],
  overlay: Overlay,
): Promise<number | undefined> {
  const native = await loadNative(compiler);
  const session = new Session(native, overlay);
  try {
    const command = readCommand(args, session);
    if (!command) return runStock(compiler, args);
    if (command.options.watch) return watch(command, native, overlay);
    tuneForShortRun();
    const outcome = compile(command, session);
    printOutcome(outcome, native, session, new Messages(overlay));
    return outcome.status;
  } finally {
    session.api.close();
  }
}

/**
 * The compiler's process does the heavy work. In this one, a growing nursery and optimising code that is
 * barely hot cost more than they give back. V8 renames its flags, and complains of one that it lacks.
 */
const SHORT_RUN_FLAGS: Record<number, string> = {
  20: '--semi-space-growth-factor=1 --interrupt-budget=4000000',
  22: '--semi-space-growth-factor=1 --invocation-count-for-turbofan=100000',
  24: '--semi-space-growth-factor=1 --invocation-count-for-turbofan=100000',
};

function tuneForShortRun(): void {
  setFlagsFromString(SHORT_RUN_FLAGS[parseInt(process.versions.node)] ?? '');
}

function runStock({ folder }: Compiler, args: readonly string[]): number {
  return (
    spawnSync(process.execPath, [path.join(folder, 'bin/tsc'), ...args], { stdio: 'inherit' }).status ?? 1
  );
}

/** Compiles anew after each change. The compiler is fast enough for that, and expansions are kept. */
function watch(command: Command, native: Native, overlay: Overlay): undefined {
  const watcher = new FolderWatcher(onChange, (error) => console.error(error.message));
  let footprint = run('Starting compilation in watch mode...');

  function run(announcement: string): Footprint {
    const seen = new Footprint();
    const session = new Session(native, overlay, seen);
    overlay.sources.clear();
    printWatchStatus(announcement, command.options, true);
    let errors = 1;
    try {
      errors = printOutcome(compile(command, session), native, session, new Messages(overlay));
    } catch (error) {
      // The configuration file may be gone for a moment.
      console.log(`error: ${messageOf(error)}`);
    } finally {
      session.api.close();
    }
    watcher.watch([...seen.folders(), ...overlay.cache.folders()]);
    printWatchStatus(`Found ${countOf(errors)}. Watching for file changes.`, command.options, false);
    return seen;
  }

  function onChange(): void {
    const isStale = [...overlay.sources].some(
      ([file, substitute]) => substitute && overlay.cache.isStale(file),
    );
    if (isStale || footprint.hasChanged())
      footprint = run('File change detected. Starting incremental compilation...');
    else watcher.watch([...footprint.folders(), ...overlay.cache.folders()]);
  }
}
