import { each } from 'idents.macro';
export const $verb$ = each(['get', 'delete'], (verb) => verb.toUpperCase());
