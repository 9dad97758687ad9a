// Each file that uses a build module asks whether its run still holds. There may be hundreds of such files, and
// thousands of inputs, so reading them all again for each would cost more than the run.
import { statSync } from 'node:fs';
import { dependenciesOf, type InputSnapshot, isCurrent, type Observation } from '../snapshot.js';

/** A check that takes less, or is of fewer inputs, is made for every file. */
const CHEAP_MS = 1;
const MANY = 100;

/** A dearer one is shared by the files that come within this many times its length. */
const SHARING = 20;

/** Some file systems keep times in steps of two seconds. A path that is newer may change again and keep its time. */
const COARSE_TICK_MS = 2000;
const FINE_TICK_MS = 20;

/** What one path was like when its observations were last found to hold. */
interface Watched {
  readonly snapshot: InputSnapshot;
  readonly path: string | undefined;
  stamp: string | undefined;
}

export class Freshness {
  private readonly watched: Watched[] = [];
  private readonly users = new Set<string>();
  private sharedUntil = 0;

  add(observation: Observation): void {
    const snapshot = [observation];
    const { files, missing, folders } = dependenciesOf(snapshot);
    this.watched.push({ snapshot, path: files[0] ?? missing[0] ?? folders[0], stamp: undefined });
  }

  /**
   * A file that asks a second time is being built again, so it never shares a check. One that shares a check, and so
   * misses a change, still records the inputs as they were: its host then builds it again.
   */
  holds(user: string): boolean {
    const start = performance.now();
    if (start > this.sharedUntil || this.users.has(user)) {
      if (!this.watched.every(isUnchanged)) return false;
      const end = performance.now();
      const isDear = this.watched.length > MANY && end - start > CHEAP_MS;
      this.sharedUntil = isDear ? end + (end - start) * SHARING : 0;
      this.users.clear();
    }
    this.users.add(user);
    return true;
  }
}

function isUnchanged(watched: Watched): boolean {
  const stamp = watched.path && stampOf(watched.path);
  if (stamp && stamp === watched.stamp) return true;
  if (!isCurrent(watched.snapshot)) return false;
  watched.stamp = stamp;
  return true;
}

/** Nothing where the times prove nothing. */
function stampOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return 'missing';
    const tick = stats.ctimeMs % 1000 === 0 ? COARSE_TICK_MS : FINE_TICK_MS;
    return Date.now() - stats.ctimeMs < tick ? undefined : `${stats.ino} ${stats.size} ${stats.ctimeMs}`;
  } catch {
    return undefined;
  }
}
