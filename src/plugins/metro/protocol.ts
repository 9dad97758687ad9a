// What passes between Metro's main process and its workers.
import type { MacroWarning } from '../../support/errors.js';
import type { InputSnapshot } from '../../inputs/snapshot.js';
import type { Limits } from '../../support/options.js';

/** Goes to the workers as `idents` in the configuration of the transformer. */
export interface WorkerSettings {
  readonly limits: Limits;
  /** The transformer that ours hands the expanded text to. */
  readonly transformerPath: string;
  /** Tells this project from a copy of it. Metro's keys hold relative paths, so the two share their results. */
  readonly root: string;
}

/** Comes back as `idents` in the result for an expanded file, and is cached with it. */
export interface MetroRecord {
  readonly root: string;
  readonly source: string;
  readonly snapshot: InputSnapshot;
  readonly warnings: readonly MacroWarning[];
}

export interface TransformResult {
  readonly dependencies: readonly { data: { locs?: { start: MetroPosition; end: MetroPosition }[] } }[];
  readonly output: readonly { data: { map?: number[][] | { mappings?: string }; functionMap?: unknown } }[];
  readonly unstable_transformResultKey?: string | undefined;
  readonly idents?: MetroRecord;
}

interface MetroPosition {
  line: number;
  column: number;
}
