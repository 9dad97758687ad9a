// The thread of the host that owns the process of a build module. The host's own thread sleeps while it waits for a
// reply, so it could see neither a message nor the end of the process.
import { fork } from 'node:child_process';
import path from 'node:path';
import { workerData } from 'node:worker_threads';
import {
  killTree,
  RelayCell,
  type RelayData,
  type RunnerMessage,
  type RunOutcome,
  type RunReply,
  type RunRequest,
  type SourceLine,
} from '../inputs/build/protocol.js';
import type { Observation } from '../inputs/snapshot.js';

/** A process that has had no call for so long gives its memory back. */
const IDLE_MS = 5 * 60_000;

const { port, cells, entry, flags, folder, timeoutMs } = workerData as RelayData;
const written = new Set<string>();
let read: Observation[] = [];
let isAsked = false;
/** Where the module was when most of its time was up. */
let lateAt: SourceLine | undefined;
let timer: NodeJS.Timeout | undefined;

// The host's stdout may be a protocol, or the expansion itself, so what the module prints goes to stderr.
const child = fork(path.join(__dirname, entry), [String(process.pid)], {
  cwd: folder,
  execArgv: flags,
  env: process.env,
  stdio: ['ignore', 2, 2, 'ipc'],
  serialization: 'advanced',
  detached: process.platform !== 'win32',
});
Atomics.store(cells, RelayCell.pid, child.pid ?? 0);

port.on('message', (request: RunRequest | null) => {
  if (!request) return close();
  isAsked = true;
  lateAt = undefined;
  if (!child.connected) return fail('ended before it was called.');
  const late = `did not finish within \`buildTimeoutMs\` (${timeoutMs} ms). If it is only slow, raise that option.`;
  after(timeoutMs, () => fail(late, lateAt));
  child.send(request);
});

child.on('message', (message: RunnerMessage) => {
  if (message.kind === 'read') read.push(...message.snapshot);
  else if (message.kind === 'wrote') written.add(message.path);
  else if (message.kind === 'late') lateAt = message.at;
  else reply(message);
});
child.on('error', (error) => fail(`could not be run: ${error.message}`));
child.on('close', (code, signal) => {
  // That is how V8 ends a process whose heap is full.
  const isAborted = signal === 'SIGABRT' || signal === 'SIGTRAP' || code === 134;
  const hint = isAborted ? ' It may have run out of memory.' : '';
  fail(signal || isAborted ? `crashed (${signal ?? code}).${hint}` : `ended its process with code ${code}.`);
});

function reply(outcome: RunOutcome): void {
  if (!isAsked) return;
  isAsked = false;
  const snapshot = read.filter(({ args: [subject = ''] }) => !isWritten(subject));
  read = [];
  port.postMessage({ outcome, snapshot } satisfies RunReply);
  Atomics.add(cells, RelayCell.replies, 1);
  Atomics.notify(cells, RelayCell.replies);
  after(IDLE_MS, kill);
}

/** What the module wrote itself is no input: each run would outdate the one before. */
function isWritten(file: string): boolean {
  return (
    written.has(file) || (written.size > 0 && path.dirname(file) !== file && isWritten(path.dirname(file)))
  );
}

function fail(reason: string, at?: SourceLine): void {
  kill();
  reply({ kind: 'fault', reason, at });
}

function kill(): void {
  const pid = Atomics.exchange(cells, RelayCell.pid, 0);
  if (pid) killTree(pid);
}

function close(): void {
  kill();
  isAsked = false;
  clearTimeout(timer);
  port.close();
}

function after(delayMs: number, act: () => void): void {
  clearTimeout(timer);
  timer = setTimeout(act, Math.min(delayMs, 2 ** 31 - 1));
}
