import { each } from 'idents.macro';

const createIcon = (name) => ({ name });

export const $Name$Icon = each(['home', 'search'], (name) => /*#__PURE__*/ createIcon(name));
