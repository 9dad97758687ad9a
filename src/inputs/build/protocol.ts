// What a build and the process of a build module (src/runner) say to each other.
import type { MessagePort } from 'node:worker_threads';
import type { Limits } from '../../support/options.js';
import type { InputSnapshot } from '../snapshot.js';
import type { Crossed } from '../../support/data.js';

export interface LoadRequest {
  readonly kind: 'load';
  readonly file: string;
  readonly limits: Limits;
  /** The build modules that wait for this one, outermost first. */
  readonly waiting: readonly string[];
  /** The variables of the build, a few of which the process does not inherit. */
  readonly variables: NodeJS.ProcessEnv;
}

export interface CallRequest {
  readonly kind: 'call';
  readonly name: string;
  readonly args: readonly unknown[];
}

export type RunRequest = LoadRequest | CallRequest;

/** Lines count from 1. */
export interface SourceLine {
  readonly file: string;
  readonly line: number;
}

export interface RunFault {
  readonly kind: 'fault';
  /** Goes on from the module's name: "threw TypeError: …". */
  readonly reason: string;
  readonly at?: SourceLine | undefined;
}

export type RunOutcome =
  | {
      readonly kind: 'loaded';
      readonly exports: ReadonlyMap<string, Crossed | { readonly kind: 'function' }>;
    }
  | { readonly kind: 'returned'; readonly result: Crossed; readonly isAsync: boolean }
  | RunFault;

/** Inputs are sent as they are read, so that those of a run that crashes are known too. */
export type RunnerMessage =
  | { readonly kind: 'read'; readonly snapshot: InputSnapshot }
  | { readonly kind: 'wrote'; readonly path: string }
  | { readonly kind: 'late'; readonly at: SourceLine | undefined }
  | RunOutcome;

export interface RunReply {
  readonly outcome: RunOutcome;
  /** What was read since the last reply. */
  readonly snapshot: InputSnapshot;
}

/** What the thread between the two starts with. */
export interface RelayData {
  readonly port: MessagePort;
  /** Shared memory, with the cells of `RelayCell`. */
  readonly cells: Int32Array;
  /** What the process runs, as a path from the thread's own script. */
  readonly entry: string;
  readonly flags: string[];
  /** The current folder of the process. */
  readonly folder: string;
  readonly timeoutMs: number;
}

export const RelayCell = {
  /** How many replies have been posted. */
  replies: 0,
  /** The id of the process, or 0 before it starts and after it ends. */
  pid: 1,
} as const;

/** Ends a process of ours, and all that it has started: each leads a group of its own. */
export function killTree(pid: number): void {
  try {
    // Windows has no groups, but there Node ties each child to its parent.
    process.kill(process.platform === 'win32' ? pid : -pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}
