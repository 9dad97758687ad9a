import { membersOf } from 'idents.macro';
export type Size = 'small' | 'large';

export const SIZES = membersOf<Size>();
