// Only `vm` can interrupt code that never returns, such as a regular expression that backtracks. It costs a thread.
import vm from 'node:vm';

let timed: { context: vm.Context; script: vm.Script } | undefined;

export class Timeout extends Error {
  /** `share` is how much of one processor the process has had in that time. */
  constructor(readonly share: number) {
    super('The time is over.');
  }
}

/** The processor time of this process. */
export function processorMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** A timeout runs no `catch` or `finally` inside the task. */
export function runWithTimeout<T>(task: () => T, timeoutMs: number): T {
  const { context, script } = (timed ??= { context: vm.createContext({}), script: new vm.Script('task()') });
  const timeout = Math.min(Math.ceil(timeoutMs), 2 ** 31 - 1);
  context.task = task;
  const started = processorMs();
  try {
    return script.runInContext(context, { timeout, displayErrors: false }) as T;
  } catch (thrown) {
    const isTimeout =
      (thrown as { code?: unknown } | null | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
    throw isTimeout ? new Timeout((processorMs() - started) / timeout) : thrown;
  } finally {
    context.task = undefined;
  }
}
