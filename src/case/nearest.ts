/** The fewest insertions, deletions and substitutions that turn `a` into `b`. */
export function distance(a: string, b: string): number {
  // One row of the usual table: `row[j]` is the distance from what has been read of `a` to `b.slice(0, j)`.
  const row = [...Array(b.length + 1).keys()];
  for (let i = 0; i < a.length; i++) {
    let diagonal = row[0]!++;
    for (let j = 0; j < b.length; j++) {
      const above = row[j + 1]!;
      row[j + 1] = Math.min(above + 1, row[j]! + 1, diagonal + (a[i] === b[j] ? 0 : 1));
      diagonal = above;
    }
  }
  return row[b.length]!;
}

/** As much of a name as is compared, so that a huge one costs no more than a long one. */
const comparable = (name: string) => name.slice(0, 100).toLowerCase();

/** The candidate that is the fewest edits from `word`, ignoring letter case. The first wins a tie. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Infinity;
  for (const candidate of candidates) {
    const edits = distance(comparable(word), comparable(candidate));
    if (edits < least) {
      best = candidate;
      least = edits;
    }
  }
  return best;
}
