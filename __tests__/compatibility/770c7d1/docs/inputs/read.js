import { each, read } from 'idents.macro';
export const $LEVEL$ = each(read('./levels.txt').trim().split('\n'), (level, index) => index);
