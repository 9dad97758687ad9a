// Sixty-four constants, each with its own doc comment, from one line.
import { board, range } from 'idents.macro';

/** The square $file$$rank$. */
export const $file$$rank$ = board(range('A', 'H'), range(1, 8), (file, rank, x, y) => y * 8 + x);

console.log(`A1 is ${A1}, E4 is ${E4}, H8 is ${H8}`);
