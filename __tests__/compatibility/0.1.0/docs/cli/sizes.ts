import { each } from 'idents.macro';
/** The $size$ size. */
export const $SIZE$: number = each(['small', 'large'], (size, index) => 8 << index);
