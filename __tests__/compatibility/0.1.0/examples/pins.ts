// The members of an enum, numbered in hexadecimal.
import { each, range } from 'idents.macro';

export enum Pin {
  /** Pin number $n$. */
  Pin$n_hex_upper_pad2$ = each(range(0, 15), (n) => n),
}

console.log(
  Object.keys(Pin)
    .filter((key) => key.startsWith('Pin'))
    .join(' '),
);
