import type * as t from '@babel/types';
import type { Frame } from '../evaluate/frame.js';
import { getOrCreate } from '../../support/maps.js';
import type { Marks } from '../template/marks.js';

/** What is left of a name after any change of case. */
const skeleton = (name: string): string => name.replace(/[_$]/g, '').toLowerCase();

/** Makes up names that a file uses nowhere else, however they are recased. */
export class UniqueNames {
  /** The skeletons of the file's words, and of the names given out. */
  private taken: Set<string> | undefined;
  private readonly counts = new Map<string, number>();
  private readonly given = new WeakMap<Frame, Map<t.Node, string>>();

  constructor(
    private readonly text: string,
    private readonly marks: Marks,
  ) {}

  next(hint: string): string {
    const taken = (this.taken ??= new Set(this.text.match(/[\p{ID_Continue}$]+/gu)?.map(skeleton)));
    // The `$` keeps it apart from names that are pasted later: no case puts one in.
    const base = `_${hint.replace(/\P{ID_Continue}/gu, '')}$`;
    let count = this.counts.get(base) ?? 0;
    while (taken.has(skeleton(base + ++count)));
    this.counts.set(base, count);
    taken.add(skeleton(base + count));
    this.marks.gensyms.add(base + count);
    return base + count;
  }

  /** A call that is both evaluated and written out has to give one name. */
  nameFor(call: t.Node, frame: Frame, hint: string): string {
    return getOrCreate(
      getOrCreate(this.given, frame, () => new Map()),
      call,
      () => this.next(hint),
    );
  }
}
