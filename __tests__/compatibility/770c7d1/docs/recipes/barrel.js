import { each } from 'idents.macro';
const page = each(['home', 'sign-in']);

export { default as $Page$ } from './pages/$page$.js';
