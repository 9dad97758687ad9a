// Keeps what was made from a source until the source changes, or a file that its expansion read.
import { statSync } from 'node:fs';
import path from 'node:path';
import { Inputs } from '../inputs/inputs.js';

interface Entry<Result> {
  readonly key: string;
  readonly result: Result;
  /** By path. `undefined` is for a file that may have changed while it was being read. */
  readonly stamps: ReadonlyMap<string, string | undefined>;
  readonly env: Inputs['env'];
}

export class ExpansionCache<Result> {
  private readonly entries = new Map<string, Entry<Result>>();

  /** `key` stands for all that `make` depends on, besides what it records in `inputs`. */
  get(file: string, key: string, make: (inputs: Inputs) => Result): Result {
    const entry = this.entries.get(file);
    if (entry?.key === key && !this.isStale(file)) return entry.result;
    const inputs = new Inputs();
    const started = Date.now();
    const result = make(inputs);
    const stamps = new Map<string, string | undefined>();
    for (const input of [...inputs.files, ...inputs.missing]) stamps.set(input, stampOf(input, started));
    this.entries.set(file, { key, result, stamps, env: inputs.env });
    return result;
  }

  /** Whether an input of the file has changed since the last `get`. */
  isStale(file: string): boolean {
    const { stamps = [], env = [] } = this.entries.get(file) ?? {};
    return (
      [...stamps].some(([input, stamp]) => stamp !== stampOf(input)) ||
      [...env].some(([name, value]) => process.env[name] !== value)
    );
  }

  /** The folders in which the inputs are, or would be. */
  folders(): string[] {
    const inputs = [...this.entries.values()].flatMap(({ stamps }) => [...stamps.keys()]);
    return [...new Set(inputs.map((input) => path.dirname(input)))];
  }
}

/** File systems round their times down by up to a tick of the kernel's clock. */
const TICK_MS = 20;

export function stampOf(file: string, readSince = Infinity): string | undefined {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    if (!stats?.isFile()) return 'missing';
    return stats.ctimeMs > readSince - TICK_MS ? undefined : `${stats.ino} ${stats.size} ${stats.ctimeMs}`;
  } catch {
    return 'missing';
  }
}
