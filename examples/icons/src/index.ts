import { each, files } from 'idents.macro';

const { name } = each(files('../svg/*.svg'));

export { default as Icon$Name$ } from './icons/$name$.js';
export type { Icon, IconProps } from './create-icon.js';
