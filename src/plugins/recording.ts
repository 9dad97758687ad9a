// For the caches that have to ask whether an expansion still holds.
import { createHash } from 'node:crypto';
import { Inputs } from '../inputs/inputs.js';

/** One question that an expansion put to the world, and a digest of the answer. It survives JSON. */
export type Reading = readonly [method: 'find' | 'read' | 'variable', argument: string, digest: string];

/** Inputs that also note what they were, at the moment of reading. */
export class Recording extends Inputs {
  readonly readings: Reading[] = [];

  override find(path: string): string | undefined {
    return this.note('find', path, super.find(path));
  }

  override read(path: string): Uint8Array {
    return this.note('read', path, super.read(path));
  }

  override variable(name: string): string | undefined {
    return this.note('variable', name, super.variable(name));
  }

  private note<T extends Answer>(method: Reading[0], argument: string, answer: T): T {
    this.readings.push([method, argument, digestOf(answer)]);
    return answer;
  }
}

/** Whether each reading would give the same now. */
export function stillHold(readings: readonly Reading[]): boolean {
  const inputs = new Inputs();
  try {
    return readings.every(([method, argument, digest]) => digestOf(inputs[method](argument)) === digest);
  } catch {
    // A file can no longer be read.
    return false;
  }
}

type Answer = string | Uint8Array | undefined;

/** A variable may be a secret, so not even a short answer is kept as it is. */
export function digestOf(answer: Answer): string {
  return answer === undefined ? '' : createHash('sha256').update(answer).digest('hex').slice(0, 32);
}
