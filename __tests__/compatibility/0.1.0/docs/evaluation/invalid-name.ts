import { each } from 'idents.macro';
export const $name$ = each(['a-1'], (name) => 0);
