// A process of Jest keeps what it has transformed in memory, by the time of the source, and does not ask for the
// cache key again. In watch mode with no workers, that process outlives changes of the inputs.
//
// Jest has one such memory for each configuration, which it finds by the configuration's JSON before each test
// file. Our options are a part of that. So they get a `toJSON`, which gives a new text once an input has changed.
import { Inputs } from '../../inputs/inputs.js';
import { type InputSnapshot, isCurrent } from '../../inputs/snapshot.js';

/** The key that counts the changes in the JSON of our options. */
export const GENERATION = 'identsGeneration';

const guards = new WeakMap<object, MemoryGuard>();

export class MemoryGuard {
  /** The inputs of all the files that Jest now has in memory. Undefined if those of some file are unknown. */
  private inputs: Inputs | undefined = new Inputs();
  private generation = 0;

  /** `options` has to be the very object that Jest gave. */
  static of(options: object): MemoryGuard {
    const guard = guards.get(options) ?? new MemoryGuard(options);
    guards.set(options, guard);
    return guard;
  }

  private constructor(options: object) {
    const toJSON = (): object => {
      if (!this.inputs || !isCurrent(this.inputs.snapshot())) {
        this.inputs = new Inputs();
        this.generation++;
      }
      return { ...options, ...(this.generation > 0 && { [GENERATION]: this.generation }) };
    };
    Reflect.defineProperty(options, 'toJSON', { value: toJSON, configurable: true });
  }

  add(snapshot: InputSnapshot | undefined): void {
    if (snapshot) this.inputs?.include(snapshot);
    else this.inputs = undefined;
  }
}

const GENERATION_ENTRY = new RegExp(`,"${GENERATION}":\\d+|"${GENERATION}":\\d+,?`, 'g');

/** For babel-jest's key, so that the cache on disk still serves the files that did not change. */
export function withoutGeneration<T extends { configString: string }>(jest: T): T {
  return { ...jest, configString: jest.configString.replace(GENERATION_ENTRY, '') };
}
