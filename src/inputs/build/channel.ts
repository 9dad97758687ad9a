// Talks to the process of a build module without giving up the thread, as Babel and `require` demand. A thread of
// ours (src/runner/relay.ts) owns the process, and this one sleeps until that has posted a reply.
import { existsSync } from 'node:fs';
import path from 'node:path';
import type { MessagePort, Worker } from 'node:worker_threads';
import { pnpFileOf } from '../pnp.js';
import { killTree, RelayCell, type RelayData, type RunReply, type RunRequest } from './protocol.js';

/** Loaded on demand, as most projects have no build module. */
const threads = () => process.getBuiltinModule('node:worker_threads');

/** The relay keeps the time. If it is this much late, it is dead. */
const GRACE_MS = 30_000;

/** They would make the process load the host's hooks, report to the host's watcher, or wait for its debugger. */
const NOT_INHERITED = ['NODE_OPTIONS', 'BUN_OPTIONS', 'WATCH_REPORT_DEPENDENCIES', 'NODE_UNIQUE_ID'];

const channels = new Set<RunnerChannel>();

function closeAll(): void {
  for (const channel of channels) channel.close();
}

/** How long a caller is prepared to wait. */
export interface Patience {
  /** Counts down over all the waits of one task. */
  leftMs: number;
  /** Is told that the wait was given up, and when to try again. */
  onPending(ready: Promise<void>): void;
}

export class RunnerChannel {
  private readonly cells = new Int32Array(new SharedArrayBuffer(8));
  private readonly port: MessagePort;
  private readonly relay: Worker;
  private sent = 0;
  private deadline = 0;
  /** Whether a caller has given up on the request that is under way. The many after it do not wait either. */
  private isLate = false;

  constructor(
    folder: string,
    private readonly timeoutMs: number,
    entry = 'index.js',
  ) {
    const { MessageChannel, Worker } = threads();
    const { port1, port2 } = new MessageChannel();
    // By the package's own name, because the bundles in `dist` lie at different depths.
    const script = path.join(require.resolve('idents.macro/package.json'), '../dist/src/runner/relay.js');
    const execArgv = pnpFlags(script);
    const flags = [...execArgv, ...runtimeFlags(script)];
    const workerData: RelayData = { port: port2, cells: this.cells, entry, flags, folder, timeoutMs };
    const env = Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !NOT_INHERITED.includes(name)),
    );
    this.port = port1;
    this.relay = new Worker(script, { workerData, transferList: [port2], execArgv, env });
    this.relay.on('error', () => this.close()).on('exit', () => this.close());
    this.relay.unref();
    if (channels.size === 0) process.on('exit', closeAll);
    channels.add(this);
  }

  /** Whether the process is there to take a request. It ends by itself when it has long been idle. */
  get isOpen(): boolean {
    return channels.has(this) && Atomics.load(this.cells, RelayCell.pid) !== 0;
  }

  send(request: RunRequest): void {
    this.port.postMessage(request);
    this.sent++;
    this.isLate = false;
    this.deadline = performance.now() + this.timeoutMs + GRACE_MS;
  }

  /** The reply to the last request, unless patience runs out first. */
  receive(patience: Patience | undefined): RunReply | undefined {
    const start = performance.now();
    const reply = this.receiveWithin(!patience ? Infinity : this.isLate ? 0 : patience.leftMs);
    if (patience) patience.leftMs -= performance.now() - start;
    this.isLate = !reply;
    if (!reply) patience?.onPending(this.replied());
    return reply;
  }

  private receiveWithin(patienceMs: number): RunReply | undefined {
    const left = channels.has(this) ? this.deadline - performance.now() : 0;
    Atomics.wait(this.cells, RelayCell.replies, this.sent - 1, Math.max(0, Math.min(patienceMs, left)));
    const reply = threads().receiveMessageOnPort(this.port)?.message as RunReply | undefined;
    if (reply || patienceMs < left) return reply;
    const reason = 'could not be run: the thread that starts its process gave no answer.';
    return { outcome: { kind: 'fault', reason }, snapshot: [] };
  }

  /** Settles when `receive` has something to give. It keeps no host alive. */
  private replied(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setInterval(() => {
        if (channels.has(this) && Atomics.load(this.cells, RelayCell.replies) < this.sent) return;
        clearInterval(timer);
        resolve();
      }, 20).unref();
    });
  }

  close(): void {
    if (!channels.delete(this)) return;
    if (channels.size === 0) process.off('exit', closeAll);
    const pid = Atomics.exchange(this.cells, RelayCell.pid, 0);
    if (pid) killTree(pid);
    // The relay may not have started the process yet.
    this.port.postMessage(null);
  }
}

/** Under Plug'n'Play, nothing can be loaded without Yarn's hooks. */
function pnpFlags(script: string): string[] {
  const pnpFile = pnpFileOf(script);
  return pnpFile ? ['--require', pnpFile] : [];
}

function runtimeFlags(script: string): string[] {
  // Bun would run the `preload` of the project's bunfig.toml, and add the variables of its .env.
  if (process.versions.bun) return [`--config=${process.platform === 'win32' ? 'NUL' : '/dev/null'}`];
  const given = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const flags: string[] = given.match(/--max[-_]old[-_]space[-_]size=\d+|--use-(system|openssl)-ca\b/g) ?? [];
  const loader = pnpFileOf(script)?.replace(/\.cjs$/, '.loader.mjs');
  if (!loader || !existsSync(loader)) return flags;
  const { href } = process.getBuiltinModule('node:url').pathToFileURL(loader);
  return [...flags, '--no-warnings', '--experimental-loader', href];
}
