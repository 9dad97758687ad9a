import { type Kind, type KindName, KINDS } from './kinds.js';
import { digestOf, FAILED, type InputSnapshot, type Observation } from './snapshot.js';

type Observe<Name extends KindName> = (typeof KINDS)[Name]['observe'];

/** The way in which an expansion reads anything besides its own file. It notes each answer that it gives. */
export class Inputs {
  private readonly observations = new Map<string, Observation>();

  observe<Name extends KindName>(kind: Name, ...args: Parameters<Observe<Name>>): ReturnType<Observe<Name>> {
    let digest = FAILED;
    try {
      const answer = (KINDS[kind] as Kind).observe(...(args as string[]));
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
    // An input that gave two answers is kept twice, so that the snapshot is never current.
    for (const observation of snapshot) this.observations.set(JSON.stringify(observation), observation);
  }

  snapshot(): InputSnapshot {
    return [...this.observations.values()];
  }
}
