// One run of a build module: its process, its exports, and all that it has read.
import type { Limits } from '../../support/options.js';
import { Inputs } from '../inputs.js';
import type { InputSnapshot, Observation } from '../snapshot.js';
import { type Patience, RunnerChannel } from './channel.js';
import { RunFreshness } from './freshness.js';
import type { CallRequest, LoadRequest, RunOutcome, RunRequest } from './protocol.js';

/** A fault may pass with no change of an input, as when a server was down. So it is kept only while files ask for it. */
const FAULT_LIFE_MS = 5000;

/** The most outcomes of calls that a run keeps. */
const MAX_KEPT = 100_000;

export class ModuleRun {
  /** What loading read, and what any call has read since: a function may keep that for later calls. It only grows. */
  readonly snapshot: Observation[] = [];
  private readonly recorded = new Set<string>();
  private readonly freshness = new RunFreshness();
  private channel!: RunnerChannel;
  private loaded: RunOutcome | undefined;
  /** Takes the outcome of the request that is under way, if one is. */
  private take: ((outcome: RunOutcome) => void) | undefined;
  private readonly kept = new Map<string, RunOutcome>();
  private lastUsed = 0;

  constructor(
    readonly file: string,
    private readonly folder: string,
    private readonly limits: Limits,
    private readonly waiting: readonly string[],
  ) {
    const own = new Inputs();
    own.read(file);
    this.record(own.snapshot());
    this.start();
  }

  /** Whether a new run would give the same. */
  holdsFor(user: string): boolean {
    const isOldFault = this.loaded?.kind === 'fault' && performance.now() - this.lastUsed > FAULT_LIFE_MS;
    return !isOldFault && this.freshness.holds(user);
  }

  /** Gives nothing if patience ran out, as `call` does. */
  load(patience: Patience | undefined): RunOutcome | undefined {
    if (!this.loaded) this.finish(patience);
    this.lastUsed = performance.now();
    return this.loaded;
  }

  /** The outcome of a call with a `key` is kept, for a caller who gave up and comes back. */
  call(request: CallRequest, patience: Patience | undefined, key?: string): RunOutcome | undefined {
    const known = (): RunOutcome | undefined => (key === undefined ? undefined : this.kept.get(key));
    if (known()) return known();
    if (!this.finish(patience)) return undefined;
    if (known()) return known();
    if (!this.channel.isOpen && this.loaded?.kind !== 'fault') this.start();
    if (!this.finish(patience)) return undefined;
    if (this.loaded?.kind === 'fault') return this.loaded;

    let result: RunOutcome | undefined;
    this.send(request, (outcome) => {
      result = outcome;
      if (this.kept.size >= MAX_KEPT) this.kept.clear();
      if (key !== undefined) this.kept.set(key, outcome);
    });
    this.finish(patience);
    return result;
  }

  /** Whether it has a process that nobody is waiting for. */
  get isIdle(): boolean {
    return !this.take && this.channel.isOpen;
  }

  /** Ends the process. A later call starts another. */
  stop(): void {
    this.channel.close();
  }

  private start(): void {
    const { file, limits, waiting } = this;
    const request: LoadRequest = { kind: 'load', file, limits, waiting, variables: { ...process.env } };
    this.channel = new RunnerChannel(this.folder, limits.buildTimeoutMs);
    this.send(request, (outcome) => {
      this.loaded = outcome;
      const exported = outcome.kind === 'loaded' ? [...outcome.exports.values()] : [];
      if (!exported.some(({ kind }) => kind === 'function')) this.stop();
    });
  }

  private send(request: RunRequest, take: (outcome: RunOutcome) => void): void {
    this.take = take;
    this.channel.send(request);
  }

  /** Waits for the request that is under way, and says whether it is over. */
  private finish(patience: Patience | undefined): boolean {
    const { take } = this;
    if (!take) return true;
    const reply = this.channel.receive(patience);
    if (!reply) return false;
    this.take = undefined;
    this.record(reply.snapshot);
    take(reply.outcome);
    return true;
  }

  private record(snapshot: InputSnapshot): void {
    for (const observation of snapshot) {
      const key = JSON.stringify(observation);
      if (this.recorded.has(key)) continue;
      this.recorded.add(key);
      this.snapshot.push(observation);
      this.freshness.add(observation);
    }
  }
}
