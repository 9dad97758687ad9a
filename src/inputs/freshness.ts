// Whether a snapshot still holds, for a result that many files use. Each of them asks, and there may be thousands of
// inputs, so one is read again only if the times of its path have changed.
import { statSync } from 'node:fs';
import { TICK_MS } from './kinds.js';
import { dependenciesOf, type InputSnapshot, isCurrent, type Observation } from './snapshot.js';

/** Some file systems keep times in steps of two seconds. A path that is newer may change again and keep its time. */
const COARSE_TICK_MS = 2000;

/** What one path was like when its observation was last found to hold. */
interface Watched {
  readonly snapshot: InputSnapshot;
  readonly path: string | undefined;
  stamp: string | undefined;
}

export class Freshness {
  private readonly watched: Watched[] = [];

  get size(): number {
    return this.watched.length;
  }

  add(observation: Observation): void {
    const snapshot = [observation];
    const { files, missing, folders } = dependenciesOf(snapshot);
    this.watched.push({ snapshot, path: files[0] ?? missing[0] ?? folders[0], stamp: undefined });
  }

  /** `look` may remember the stamps that it has seen a moment ago. */
  isCurrent(look = stampOf): boolean {
    return this.watched.every((watched) => {
      const stamp = watched.path === undefined ? undefined : look(watched.path);
      if (stamp !== undefined && stamp === watched.stamp) return true;
      if (!isCurrent(watched.snapshot)) return false;
      watched.stamp = stamp;
      return true;
    });
  }
}

/** Changes whenever what is at the path does. Nothing where the times prove nothing of how it was at `since`. */
export function stampOf(path: string, since = Date.now()): string | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return 'missing';
    const tick = stats.ctimeMs % 1000 === 0 ? COARSE_TICK_MS : TICK_MS;
    return since - stats.ctimeMs < tick ? undefined : `${stats.ino} ${stats.size} ${stats.ctimeMs}`;
  } catch {
    return undefined;
  }
}
