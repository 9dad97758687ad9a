import { camelBoundaries } from './boundaries.js';
import type { Boundary, CaseAlias, CustomCase, PatternName, WordCase, WordCaseName } from './types.js';

const { freeze } = Object;

/** Where the words of a text in this case can be told apart: at its delimiter, or else at its capitals. */
export function boundariesOf(pattern: CustomCase['pattern'], delimiter: string): Boundary[] {
  if (delimiter) return [freeze({ delimiter })];
  return pattern === 'lowercase' || pattern === 'uppercase' ? [] : camelBoundaries;
}

const define = (pattern: PatternName, delimiter: string): WordCase =>
  freeze({ pattern, delimiter, boundaries: freeze(boundariesOf(pattern, delimiter)) });

/**
 * Each word case: the `pattern` that recases its words, the `delimiter` that joins them, and the `boundaries`
 * at which it splits as `from`. A row is a valid custom case: `{ ...cases.train, delimiter: '.' }`.
 */
export const cases: Readonly<Record<WordCaseName, WordCase>> = freeze({
  snake: define('lowercase', '_'),
  constant: define('uppercase', '_'),
  ada: define('capital', '_'),
  kebab: define('lowercase', '-'),
  cobol: define('uppercase', '-'),
  train: define('capital', '-'),
  flat: define('lowercase', ''),
  upperFlat: define('uppercase', ''),
  pascal: define('capital', ''),
  camel: define('camel', ''),
  title: define('capital', ' '),
  sentence: define('sentence', ' '),
  lowerWords: define('lowercase', ' '),
  upperWords: define('uppercase', ' '),
  alternating: define('alternating', ' '),
  toggle: define('toggle', ' '),
  random: define('random', ' '),
  pseudoRandom: define('pseudoRandom', ' '),
});

/** The word cases under all of their names. */
export const wordCases: Record<WordCaseName | CaseAlias, WordCase> = {
  ...cases,
  upperSnake: cases.constant,
  shoutySnake: cases.constant,
  screamingSnake: cases.constant,
  shouty_snake: cases.constant,
  upperKebab: cases.cobol,
  shoutyKebab: cases.cobol,
  upperCamel: cases.pascal,
  upper_camel: cases.pascal,
  lowerCamel: cases.camel,
  lower_camel: cases.camel,
};
