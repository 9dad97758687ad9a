/** A case that splits its input into words. Each has a row in `cases`. */
export type WordCaseName =
  | 'snake'
  | 'constant'
  | 'ada'
  | 'kebab'
  | 'cobol'
  | 'train'
  | 'flat'
  | 'upperFlat'
  | 'pascal'
  | 'camel'
  | 'title'
  | 'sentence'
  | 'lowerWords'
  | 'upperWords'
  | 'alternating'
  | 'toggle'
  | 'random'
  | 'pseudoRandom';

/** Another name for a word case. */
export type CaseAlias =
  | 'upperSnake'
  | 'shoutySnake'
  | 'screamingSnake'
  | 'shouty_snake'
  | 'upperKebab'
  | 'shoutyKebab'
  | 'upperCamel'
  | 'upper_camel'
  | 'lowerCamel'
  | 'lower_camel';

/** A case that goes letter by letter and knows no words. */
export type LetterCaseName =
  | 'lower'
  | 'upper'
  | 'capitalize'
  | 'uncapitalize'
  | 'pasteSnake'
  | 'pasteCamel'
  | 'pasteLowerCamel'
  | 'camelEdge';

/** The name of any built-in case. */
export type CaseName = WordCaseName | CaseAlias | LetterCaseName;

/** A built-in way to recase a list of words. */
export type PatternName =
  | 'lowercase'
  | 'uppercase'
  | 'capital'
  | 'camel'
  | 'sentence'
  | 'toggle'
  | 'alternating'
  | 'random'
  | 'pseudoRandom';

/** A place between two characters. `acronym` is the one before the `S` of `HTTPServer`. */
export type BoundaryName =
  'lowerUpper' | 'acronym' | 'lowerDigit' | 'upperDigit' | 'digitLower' | 'digitUpper' | 'upperLower';

/** Where a word ends: between two kinds of character, or at a delimiter, which is dropped. */
export type Boundary = BoundaryName | { readonly delimiter: string };

/** A case of your own, such as `{ pattern: 'lowercase', delimiter: '.' }`. */
export interface CustomCase {
  /** How to recase the words. A function gets them as they stand in the input. */
  readonly pattern: PatternName | ((words: string[]) => readonly string[]);
  /** What goes between the words. */
  readonly delimiter: string;
  /** Where this case splits when it is given as `from`. By default, at its delimiter. */
  readonly boundaries?: readonly Boundary[];
}

/** A row of `cases`. */
export interface WordCase extends CustomCase {
  readonly pattern: PatternName;
  readonly boundaries: readonly Boundary[];
}

/** A built-in case by name, or a custom one. */
export type Case = CaseName | CustomCase;

/** How to find the words of a text, and what to leave alone. */
export interface CaseOptions {
  /** The Rust crate to agree with. The default, `'heck'`, drops all punctuation and keeps `utf8` whole. */
  readonly rules?: 'heck' | 'convert_case';
  /** Whether digits are words: `version2Update` gives `version_2_update`. By default, only in `'convert_case'`. */
  readonly splitDigits?: boolean;
  /** The case that the text is in: it is split only where that case splits. */
  readonly from?: WordCaseName | CaseAlias | CustomCase;
  /** Splits only at these, and at those of `from` and `splitDigits` if they are given too. */
  readonly boundaries?: readonly Boundary[];
  /** Characters that stay at both ends: with `'_$'`, `_private_field` gives `_privateField`. */
  readonly keep?: string;
  /** Each is one word, and is spelled as here wherever words are capitalised: `['URL', 'IPv4']`. */
  readonly acronyms?: readonly string[];
  /** Decides `random` and `pseudoRandom`: the same seed gives the same text. The default is 0. */
  readonly seed?: number;
}
