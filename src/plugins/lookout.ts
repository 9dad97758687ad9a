// The watchers of Rollup, Rolldown and Vite miss a file that is created, unless its folder is being watched.
import { Inputs } from '../inputs/inputs.js';

const INTERVAL_MS = 200;

/** Polls paths where there is no file, and says so once when there is one. It never keeps Node running. */
export class Lookout {
  private readonly paths = new Set<string>();
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly onFound: (path: string) => void) {}

  add(path: string): void {
    this.paths.add(path);
    this.timer ??= setInterval(() => this.poll(), INTERVAL_MS).unref();
  }

  delete(path: string): void {
    this.paths.delete(path);
  }

  close(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    this.paths.clear();
  }

  private poll(): void {
    const inputs = new Inputs();
    for (const path of [...this.paths].filter((path) => inputs.find(path))) {
      this.paths.delete(path);
      this.onFound(path);
    }
  }
}
