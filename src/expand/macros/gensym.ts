import { Refusal } from '../../evaluate/refusal.js';
import { getOrCreate } from '../../maps.js';
import type { Expansion } from '../expansion.js';
import type { HelperMacro } from '../macro.js';

/** What is left of a name after any change of case. */
const skeleton = (name: string): string => name.replace(/[_$]/g, '').toLowerCase();

interface Supply {
  /** The skeletons of the file's words, and of the names given out. */
  readonly taken: Set<string>;
  readonly counts: Map<string, number>;
  /** By frame and call. A call that is both evaluated and written out has to give one name. */
  readonly given: WeakMap<object, Map<object, string>>;
}

const supplies = new WeakMap<Expansion, Supply>();

export const gensym: HelperMacro = {
  kind: 'helper',
  usage: "gensym('hint')",
  arguments: [0, 1],
  evaluate([hint = 'id'], site, once) {
    const { expansion, frame, call } = site;
    if (typeof hint !== 'string') throw site.mismatch(site.node(0), hint, 'a string as its hint');
    if (expansion.isImported) {
      throw new Refusal('a name from `gensym` is unique only in its own file. Call `gensym` in this one.').at(
        call.node,
        frame,
      );
    }
    const { taken, counts, given } = getOrCreate(supplies, expansion, () => ({
      taken: new Set(expansion.file.text.match(/[\p{ID_Continue}$]+/gu)?.map(skeleton)),
      counts: new Map(),
      given: new WeakMap(),
    }));
    const next = (): string => {
      // The `$` keeps it apart from names that are pasted later: no case puts one in.
      const base = `_${hint.replace(/\P{ID_Continue}/gu, '')}$`;
      let count = counts.get(base) ?? 0;
      while (taken.has(skeleton(base + ++count)));
      counts.set(base, count);
      taken.add(skeleton(base + count));
      expansion.gensyms.add(base + count);
      return base + count;
    };
    return once
      ? getOrCreate(
          getOrCreate(given, frame, () => new Map()),
          call,
          next,
        )
      : next();
  },
};
