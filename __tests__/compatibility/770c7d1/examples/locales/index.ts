// Each other file of this folder is a locale: `pt-BR.ts` is exported as `ptBr`.
import { each, files } from 'idents.macro';

const { name, path } = each(files('./*.ts'));

export { default as $name_camel$ } from '$path$';
