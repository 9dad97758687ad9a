import { getOrCreate, memoize } from '../support/maps.js';
import { stampOf } from './freshness.js';
import { KINDS, type InputKind, type KindName } from './kinds.js';
import { digestOf, FAILED, type InputSnapshot, type Observation } from './snapshot.js';

type Observe<Name extends KindName> = (typeof KINDS)[Name]['observe'];

/** The way in which an expansion reads anything besides its own file. It notes each answer that it gives. */
export class Inputs {
  /** False where `read` may give something else than the disk has, as in an editor. */
  readonly readsDisk: boolean = true;
  /** The stamp of a path, as it was when this work first asked. */
  readonly stamp = memoize(stampOf);
  private readonly parts = new Set<InputSnapshot>();

  observe<Name extends KindName>(kind: Name, ...args: Parameters<Observe<Name>>): ReturnType<Observe<Name>> {
    let digest = FAILED;
    try {
      const answer = (KINDS[kind] as InputKind).observe(...(args as string[]));
      digest = digestOf(answer);
      return answer as ReturnType<Observe<Name>>;
    } finally {
      this.include([{ kind, args: args as string[], digest }]);
    }
  }

  read(path: string): Uint8Array {
    return this.observe('content', path);
  }

  variable(name: string): string | undefined {
    return this.observe('variable', name);
  }

  /** Takes on the inputs of other work, whose result is being used. */
  include(snapshot: InputSnapshot): void {
    this.parts.add(snapshot);
  }

  snapshot(): InputSnapshot {
    const observations = new Map<string, Observation>();
    for (const part of this.parts) for (const each of part) observations.set(keyOf(each), each);
    return [...observations.values()];
  }
}

/** Many files take on the same observations. */
const keys = new WeakMap<Observation, string>();

/** An input that gave two answers has two keys, so that the snapshot is never current. */
function keyOf(observation: Observation): string {
  return getOrCreate(keys, observation, () => JSON.stringify(observation));
}
