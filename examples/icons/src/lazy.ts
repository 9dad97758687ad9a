import { each, files } from 'idents.macro';

const { name } = each(files('../svg/*.svg'));

/** Loads an icon by its name, as in `lazy(loaders.kite)`. A bundler makes each a chunk of its own. */
export const loaders = {
  $name$: () => import(`./icons/${name}.js`),
};

export type IconName = keyof typeof loaders;
