import { each } from 'idents.macro';
export const $DAY$ = each(['monday', 'tuesday'], (day, index) => index + 1);
