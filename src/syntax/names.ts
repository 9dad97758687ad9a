// Which texts the language accepts as which kind of name.

const ASCII_IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$\u200c\u200d]*$/u;

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof var void while with yield`.split(/\s+/),
);

export const KEYWORD_TYPES: ReadonlySet<string> = new Set(
  'any bigint boolean never null number object string symbol undefined unknown void'.split(' '),
);

/** Globals that generated code writes for values with no literal, so that nothing may hide them. */
export const LITERAL_GLOBALS: ReadonlySet<string> = new Set(['undefined', 'NaN', 'Infinity']);

/** Whether the text may stand after a dot. Reserved words may. */
export function isIdentifierName(text: string): boolean {
  return ASCII_IDENTIFIER.test(text) || IDENTIFIER.test(text);
}

/** Whether strict code may not declare the word. */
export function isReserved(word: string): boolean {
  return RESERVED.has(word);
}

export function isJsxName(text: string): boolean {
  return !text.startsWith('-') && isIdentifierName(text.replaceAll('-', '_'));
}

/** `<div>` and `<My-tag>` name a host element, where `<Div>` refers to a variable. */
export function isIntrinsicTag(name: string): boolean {
  return /^[a-z]|-/.test(name);
}

export { mayHavePlaceholder } from '../support/package.js';

/** Whether a name with placeholders has the plain beginning and end of `name`. */
export function mayGive(pattern: string, name: string): boolean {
  return (
    name.startsWith(pattern.slice(0, pattern.indexOf('$'))) &&
    name.endsWith(pattern.slice(pattern.lastIndexOf('$') + 1))
  );
}
