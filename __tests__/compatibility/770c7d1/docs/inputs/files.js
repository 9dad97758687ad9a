import { each, files } from 'idents.macro';
export const $NAME$ = each(files(['./queries/*.sql', '!**/old-*']), ({ name, text }) => text.trim());
