// A server answers one request at a time, so it must never wait for a build module, or for the type checker
// that `membersOf` asks.
import type * as BuildModules from '../inputs/build/index.js';
import { MacroError } from '../support/errors.js';

/** The `cause` is the error of the use, which says where that is. */
export class StillRunning extends Error {
  constructor(
    /** Settles when it is worth trying again. */
    readonly ready: Promise<void>,
    cause: unknown,
  ) {
    super('A build module is still running.', { cause });
  }
}

/** Throws `StillRunning` if the task needs a build module that has no answer yet. That goes on in the background. */
export function atOnce<T>(task: () => T): T {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a project with macros needs it
  const { withoutWaiting } = require('../inputs/build/index.js') as typeof BuildModules;
  let ready: Promise<void> | undefined;
  let cause: unknown;
  try {
    const result = withoutWaiting(task, (promise) => (ready = promise));
    // The user's code may have caught the error, and then the result is not that of a build.
    if (!ready) return result;
  } catch (error) {
    if (!ready) throw error;
    cause = error;
  }
  throw new StillRunning(ready, cause);
}

/** For expanding a document a second time. Gives nothing if its inputs have changed since, so that this fails. */
export function againAtOnce<T>(task: () => T): T | undefined {
  try {
    return atOnce(task);
  } catch (error) {
    if (error instanceof MacroError || error instanceof StillRunning) return undefined;
    throw error;
  }
}
