import { each, range } from 'idents.macro';
export enum Pin {
  /** Pin number $n$. */
  Pin$n_hex_upper_pad2$ = each(range(9, 10), (n) => n),
}

const $side$$n$ = each(['l', 'r'], (side) => each([1, 2], (n) => [side, n])) as const;
