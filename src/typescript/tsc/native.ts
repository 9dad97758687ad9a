// TypeScript 7.1 and later: its tsc is a native program that reads only the disk, so its API does the work.
import { messageOf } from '../../support/errors.js';
import { InputWatcher } from '../../inputs/watcher.js';
import { CompilationInputs } from './compilation-inputs.js';
import { type Compiler, runStock } from './compiler.js';
import { Messages } from './messages.js';
import { loadNative, type Native, Session } from './native-api.js';
import { compile } from './native-compile.js';
import { type TscCommand, readCommand } from './native-flags.js';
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
    const outcome = compile(command, session);
    printOutcome(outcome, native, session, new Messages(overlay));
    return outcome.status;
  } finally {
    session.api.close();
  }
}

/** Compiles anew after each change. The compiler is fast enough for that, and expansions are kept. */
function watch(command: TscCommand, native: Native, overlay: Overlay): undefined {
  const onStale = (): void => run('File change detected. Starting incremental compilation...');
  const watcher = new InputWatcher({ onStale, isPersistent: true });
  run('Starting compilation in watch mode...');

  function run(announcement: string): void {
    const inputs = new CompilationInputs();
    const session = new Session(native, overlay, inputs);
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
    // Watching has to go on even if the compiler failed before it read anything.
    for (const file of [...command.projects, ...command.files]) inputs.addFile(file);
    const ofExpansions = [...overlay.sources.keys()].flatMap((file) => overlay.snapshotOf(file));
    watcher.add('compilation', [...inputs.snapshot(), ...ofExpansions]);
    printWatchStatus(`Found ${countOf(errors)}. Watching for file changes.`, command.options, false);
  }
}
