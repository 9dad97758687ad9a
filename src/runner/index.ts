// The process of a build module. It loads the module, and then answers calls of its functions.
import path from 'node:path';
import { inspect, types } from 'node:util';
import { Worker } from 'node:worker_threads';
import { type Crossed, toData } from '../support/data.js';
import { waitingModules } from '../inputs/build/index.js';
import {
  type CallRequest,
  killTree,
  type LoadRequest,
  type RunFault,
  type RunnerMessage,
  type RunOutcome,
  type RunRequest,
} from '../inputs/build/protocol.js';
import { LoadError, BuildLoader, type Namespace } from './loader.js';
import { Tracker } from './tracker.js';

// Some packages take `process.send` to mean that they are a worker of their own.
const send = process.send?.bind(process) as (message: RunnerMessage, sent?: () => void) => void;
delete process.send;

let tracker: Tracker;
let loader: BuildLoader;
let namespace: Namespace;
let isAsked = false;
let timeoutMs = 0;

Error.stackTraceLimit = 100;
// The host's id is the one argument, which the module is not to see.
const guard = new Worker(path.join(__dirname, 'guard.js'), { workerData: Number(process.argv.pop()) });
guard.unref();

process.on('message', (request: RunRequest) => void answer(request));
process.on('disconnect', () => killTree(process.pid));
process.on('uncaughtException', (thrown) => abort(faultOf(thrown)));
process.on('unhandledRejection', (thrown) => abort(faultOf(thrown)));
process.on('beforeExit', () => abort({ kind: 'fault', reason: 'awaits a promise that never settles.' }));
process.on('idents:late', () => send({ kind: 'late', at: loader.locate(new Error().stack) }));
process.on('exit', (code) => {
  const reason = `called \`process.exit(${code})\`. Throw an error instead, or let it run to its end.`;
  send({ kind: 'fault', reason, at: loader.locate(new Error().stack) });
});

async function answer(request: RunRequest): Promise<void> {
  isAsked = true;
  if (request.kind === 'load') timeoutMs = request.limits.buildTimeoutMs;
  // Well before the host gives up, which counts the start of this process too.
  guard.postMessage(timeoutMs * 0.75 - (request.kind === 'load' ? performance.now() : 0));
  // With nothing else to wait for, Node then emits `beforeExit`.
  process.channel?.unref();
  const outcome = await (request.kind === 'load' ? load(request) : call(request)).catch(faultOf);
  // A promise that was rejected on the way is reported first.
  await new Promise((resolve) => setImmediate(resolve));
  process.channel?.ref();
  guard.postMessage(null);
  tracker.noteModules();
  if (isAsked) send(outcome);
  isAsked = false;
}

async function load({ file, limits, waiting, variables }: LoadRequest): Promise<RunOutcome> {
  waitingModules.push(...waiting, file);
  tracker = new Tracker(send);
  loader = new BuildLoader(tracker, limits);
  tracker.start(variables);
  namespace = (await loader.importEntry(file)).namespace;
  const copies = new Map<object, unknown>();
  const exported = Object.entries(namespace).map(
    ([name, value]): [string, Crossed | { kind: 'function' }] => [
      name,
      typeof value === 'function' ? { kind: 'function' } : toData(value, name, copies),
    ],
  );
  return { kind: 'loaded', exports: new Map(exported) };
}

async function call({ name, args }: CallRequest): Promise<RunOutcome> {
  const result = (namespace[name] as (...args: unknown[]) => unknown)(...args);
  const isAsync = typeof (result as PromiseLike<unknown> | undefined)?.then === 'function';
  return { kind: 'returned', result: toData(await result, `${name}(…)`), isAsync };
}

function faultOf(thrown: unknown): RunFault {
  if (thrown instanceof LoadError) {
    return { kind: 'fault', reason: thrown.message, at: thrown.at ?? loader.locate(thrown.stack) };
  }
  const stack = thrown instanceof Error || types.isNativeError(thrown) ? thrown.stack : undefined;
  return { kind: 'fault', reason: `threw ${describe(thrown)}`, at: loader.locate(stack) };
}

/** "fetch failed" says little without its cause. */
function describe(thrown: unknown, depth = 0): string {
  if (!(thrown instanceof Error || types.isNativeError(thrown))) return inspect(thrown);
  const cause =
    thrown.cause === undefined || depth > 2 ? '' : `\nCaused by ${describe(thrown.cause, depth + 1)}`;
  return `${thrown.name}: ${thrown.message}${cause}`;
}

/** Nothing can be trusted after a fault that nobody caught. */
function abort(fault: RunFault): void {
  isAsked = false;
  process.channel?.ref();
  send(fault, () => killTree(process.pid));
}
