import { lower, upper } from './alphabets.js';
import type { LetterCaseName } from './types.js';

/** paste's `:camel`, in which each character depends on the one before it. `edge` is what a spare `_` gives. */
function camel(text: string, first: typeof upper, edge: string): string {
  let result = '';
  let previous = '_';
  for (const character of text) {
    if (previous === '_') result += character === '_' ? edge : (result ? upper : first)(character);
    else if (character !== '_') result += /\p{Upper}/u.test(previous) ? lower(character) : character;
    previous = character;
  }
  return result;
}

/** The cases that do not split a text into words. */
export const letterCases: Record<LetterCaseName, (text: string) => string> = {
  lower,
  upper,
  capitalize: (text) => text.replace(/^./u, upper),
  uncapitalize: (text) => text.replace(/^./u, lower),
  pasteSnake: (text) => lower(text.replace(/(?<=[^_])\p{Upper}/gu, '_$&')),
  pasteCamel: (text) => camel(text, upper, ''),
  pasteLowerCamel: (text) => camel(text, lower, ''),
  camelEdge: (text) => camel(text, upper, '_'),
};
