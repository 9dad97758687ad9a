import { getOrCreate } from '../support/maps.js';
import { KINDS, type Answer, type Dependencies, type InputKind, type KindName } from './kinds.js';
import { isYarnOnly } from './pnp.js';

/** One look at the world. */
export interface Observation {
  readonly kind: KindName;
  readonly args: readonly string[];
  /** A hash of the answer, which may be large or a secret. Empty if there was no answer. */
  readonly digest: string;
}

/** All that a piece of work read, as it was at the moment of reading. It survives JSON. */
export type InputSnapshot = readonly Observation[];

/** The digest where looking threw an error. */
export const FAILED = 'failed';

/** Whether each input is still as it was, so that the work would give the same result again. */
export function isCurrent(snapshot: InputSnapshot): boolean {
  return snapshot.every(({ kind, args, digest }) => {
    try {
      return digestOf((KINDS[kind] as InputKind).observe(...args)) === digest;
    } catch {
      return digest === FAILED;
    }
  });
}

/** What a host has to watch, or to put in its cache's key. */
export function dependenciesOf(snapshot: InputSnapshot): Dependencies {
  const all = snapshot.map(dependenciesOfOne);
  const paths = (role: 'files' | 'missing' | 'folders'): string[] => [
    ...new Set(all.flatMap((each) => each[role] ?? []).filter((path) => !isYarnOnly(path))),
  ];
  return {
    files: paths('files'),
    missing: paths('missing'),
    folders: paths('folders'),
    isVolatile: all.some((each) => each.isVolatile),
  };
}

/** Many files take on the same observations. */
const known = new WeakMap<Observation, Partial<Dependencies>>();

function dependenciesOfOne(observation: Observation): Partial<Dependencies> {
  const { kind, args, digest } = observation;
  return getOrCreate(known, observation, () =>
    (KINDS[kind] as InputKind).dependencies(args[0] ?? '', (answer) => digestOf(answer) === digest),
  );
}

export function digestOf(answer: Answer): string {
  if (answer === undefined) return '';
  const data = typeof answer === 'string' || ArrayBuffer.isView(answer) ? answer : JSON.stringify(answer);
  // Loaded on demand, as most expansions read nothing.
  return process.getBuiltinModule('node:crypto').hash('sha256', data).slice(0, 32);
}
