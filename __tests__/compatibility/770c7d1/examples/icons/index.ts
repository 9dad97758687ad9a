// The barrel offers each icon under two names: `HouseIcon`, and `House` for short.
import { each, files } from 'idents.macro';

const { name } = each(files('./svg/*.svg'));

export { $Name$Icon, $Name$Icon as $Name$ } from './icons.ts';
export type { IconOptions } from './render.ts';
