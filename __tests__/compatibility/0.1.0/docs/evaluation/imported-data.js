import { each } from 'idents.macro';
import codes from './codes.json';

export const $NAME$ = each(codes, ({ name, code }) => code);
