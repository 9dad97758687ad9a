import { each } from 'idents.macro';
const field = each(['name', 'email']);

/** Reads the user's $field$. */
export const get$Field$ = (user) => user[field];
