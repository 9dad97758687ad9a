import { each, range } from 'idents.macro';

each(range(1, 20), (n) => {
  const i = each(range(1, n));
  function zip<T$i$>(list$i$: T$i$[]): [T$i$][];
});
export function zip(...lists: unknown[][]) {
  return lists[0].map((_, row) => lists.map((list) => list[row]));
}
