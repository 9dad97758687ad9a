import { each, files } from 'idents.macro';
const { name, path } = each(files('./locales/*.js'));

export { default as $name_camel$ } from '$path$';
