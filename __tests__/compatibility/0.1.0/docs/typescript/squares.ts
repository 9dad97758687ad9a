import { board, range } from 'idents.macro';

/** The square $file$$rank$. */
export const $file$$rank$ = board(range('A', 'H'), range(1, 8), (file, rank, x, y) => y * 8 + x);
