// Metro keys a result by the text of its one file. These stores also look at what the macros read.
import { isCurrent } from '../../inputs/snapshot.js';
import type { MetroRecord, TransformResult } from './protocol.js';

type Stored = TransformResult | null | undefined;

export interface CacheStore {
  readonly name?: string;
  get(key: Buffer): Stored | Promise<Stored>;
  set(key: Buffer, result: TransformResult): unknown;
  clear(): unknown;
}

/** The same store, but a result whose inputs have changed counts as a miss. */
export function checked(store: CacheStore, root: string): CacheStore {
  return {
    name: store.name ?? store.constructor.name,
    async get(key) {
      const result = await store.get(key);
      const expansion = result?.idents;
      return !expansion || (expansion.root === root && isCurrent(expansion.snapshot)) ? result : null;
    },
    set: (key, result) => store.set(key, result),
    clear: () => store.clear(),
  };
}

/** A store that keeps nothing. As the first one, it is shown every result, whether new or from a later store. */
export function observer(onExpansion: (expansion: MetroRecord) => void): CacheStore {
  return {
    name: 'idents',
    get: () => null,
    set: (_key, { idents }) => idents && onExpansion(idents),
    clear() {},
  };
}
