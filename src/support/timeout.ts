// Only `vm` can interrupt code that never returns, such as a regular expression that backtracks. It costs a thread.
import vm from 'node:vm';

let timed: { context: vm.Context; script: vm.Script } | undefined;

/** A timeout runs no `catch` or `finally` inside the task. */
export function runWithTimeout<T>(task: () => T, timeoutMs: number): T {
  const { context, script } = (timed ??= { context: vm.createContext({}), script: new vm.Script('task()') });
  const timeout = Math.min(Math.ceil(timeoutMs), 2 ** 31 - 1);
  context.task = task;
  try {
    return script.runInContext(context, { timeout, displayErrors: false }) as T;
  } finally {
    context.task = undefined;
  }
}

export function isTimeout(thrown: unknown): boolean {
  return (thrown as { code?: unknown } | null | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
}
