import { doc } from 'idents.macro';
doc('One hour, or ', 60 * 60, ' seconds.');
export const HOUR = 3600;
