import { each, files } from 'idents.macro';

const { name, text } = each(files('./icons/*.svg'));
export const $Name$Icon = text.trim();
