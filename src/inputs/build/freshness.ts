// Each file that uses a build module asks whether its run still holds. With thousands of inputs, even a look at
// their times for each file would cost more than the run.
import { Freshness } from '../freshness.js';

/** A check that takes less, or is of fewer inputs, is made for every file. */
const CHEAP_MS = 1;
const MANY = 100;

/** A dearer one is shared by the files that come within this many times its length. */
const SHARING = 20;

export class RunFreshness extends Freshness {
  private readonly users = new Set<string>();
  private sharedUntil = 0;

  /**
   * A file that asks a second time is being built again, so it never shares a check. One that shares a check, and so
   * misses a change, still records the inputs as they were: its host then builds it again.
   */
  holds(user: string): boolean {
    const start = performance.now();
    if (start > this.sharedUntil || this.users.has(user)) {
      if (!this.isCurrent()) return false;
      const end = performance.now();
      const isDear = this.size > MANY && end - start > CHEAP_MS;
      this.sharedUntil = isDear ? end + (end - start) * SHARING : 0;
      this.users.clear();
    }
    this.users.add(user);
    return true;
  }
}
