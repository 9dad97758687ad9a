import { graphemes } from './graphemes.js';

/** What a character is to the splitter. */
export const enum Kind {
  Upper,
  Lower,
  Digit,
  /** A letter with no case, such as `字`. Only heck tells these from punctuation. */
  Uncased,
  Other,
}

/** What counts as one character, and how it is classified and lowercased. */
export interface Alphabet {
  characters(text: string): ArrayLike<string>;
  kind(character: string): Kind;
  lower(word: string): string;
}

export const lower = (text: string) => text.toLowerCase();
export const upper = (text: string) => text.toUpperCase();

/** The fast path. On printable ASCII the two crates see the same characters, and a string is its own list. */
export const ascii: Alphabet = {
  characters: (text) => text,
  kind(character) {
    const code = character.charCodeAt(0);
    if (code >= 97 && code <= 122) return Kind.Lower;
    if (code >= 65 && code <= 90) return Kind.Upper;
    return code >= 48 && code <= 57 ? Kind.Digit : Kind.Other;
  },
  lower,
};

/** In the order of `Kind`. The last matches anything. */
const PROPERTIES = [/\p{Upper}/u, /\p{Lower}/u, /\p{N}/u, /\p{Alpha}/u, /^/];

/** As heck sees a text. */
export const byCodePoint: Alphabet = {
  characters: (text) => [...text],
  kind: (character) => PROPERTIES.findIndex((property) => property.test(character)),
  // heck takes a sigma for final by its position alone, where `toLowerCase` looks at the letters around it.
  lower: (word) => lower(word.replace(/Σ$/, 'ς').replace(/Σ/g, 'σ')),
};

/** As convert_case sees a text. */
export const byGrapheme: Alphabet = {
  characters: graphemes,
  kind(character) {
    if (upper(character) === lower(character)) return /^\d$/.test(character) ? Kind.Digit : Kind.Other;
    if (character === upper(character)) return Kind.Upper;
    return character === lower(character) ? Kind.Lower : Kind.Other;
  },
  lower,
};
