import { regroup } from './acronyms.js';
import { type Alphabet, Kind } from './alphabets.js';

import type { BoundaryName } from './types.js';

/** The options, checked and with the defaults filled in. */
export interface Settings {
  /** For a text that is not plain ASCII. */
  alphabet: Alphabet;
  /** The boundaries between characters, as a mask of `pairs`. */
  mask: number;
  /** Longest first. */
  delimiters: string[];
  /** Whether everything but letters and digits is a delimiter. */
  dropsOthers: boolean;
  /** Whether a capital is compared with the letter before any digits, so that `utf8Text` is two words. */
  skipsDigits: boolean;
  keep: string;
  /** Longest first. */
  acronyms: string[];
  seed: number;
}

/** The bit that stands for two kinds of character side by side. A set of boundaries is a mask of these. */
const pair = (left: Kind, right: Kind) => 1 << (left * 5 + right);

/** The bit of each named boundary. */
export const pairs: Record<BoundaryName, number> = {
  lowerUpper: pair(Kind.Lower, Kind.Upper),
  // Only before a small letter, which `split` checks.
  acronym: pair(Kind.Upper, Kind.Upper),
  lowerDigit: pair(Kind.Lower, Kind.Digit),
  upperDigit: pair(Kind.Upper, Kind.Digit),
  digitLower: pair(Kind.Digit, Kind.Lower),
  digitUpper: pair(Kind.Digit, Kind.Upper),
  upperLower: pair(Kind.Upper, Kind.Lower),
};

/** The words of a text, found in one pass. None is empty. */
export function split(text: string, alphabet: Alphabet, settings: Settings): string[] {
  const { mask, delimiters, dropsOthers, skipsDigits, acronyms } = settings;
  const characters = alphabet.characters(text);
  const words: string[] = [];
  const starts: number[] = [];
  let start = 0;
  let previous = Kind.Other;
  // Like `previous`, but looking back past what has no case.
  let cased = Kind.Other;

  for (let i = 0, next = 0; i < characters.length; i++) {
    const character = characters[i]!;
    const at = next;
    next += character.length;
    // Still inside a delimiter of several characters.
    if (at < start) continue;
    const kind: Kind = alphabet.kind(character);
    // The commonest step by far, at which nothing can happen.
    if (kind === Kind.Lower && previous === kind && dropsOthers) continue;

    // How much to drop here, if this is a delimiter. One with an accent on it is another grapheme.
    let gap: number = dropsOthers && kind === Kind.Other ? character.length : 0;
    for (let j = 0; !gap && j < delimiters.length; j++) {
      const delimiter = delimiters[j]!;
      if (delimiter.length >= character.length && text.startsWith(delimiter, at)) gap = delimiter.length;
    }

    const left: Kind = kind === Kind.Upper ? cased : previous;
    // Of a run of capitals, only the last starts a word, and only if a small letter follows.
    const splits =
      mask & pair(left, kind) && (left !== kind || alphabet.kind(characters[i + 1] ?? ' ') === Kind.Lower);
    if (gap || splits) {
      if (at > start) {
        words.push(text.slice(start, at));
        starts.push(start);
      }
      start = at + gap;
    }

    previous = gap ? Kind.Other : kind;
    if (previous !== Kind.Uncased && !(previous === Kind.Digit && skipsDigits)) cased = previous;
  }
  if (start < text.length) words.push(text.slice(start));

  return acronyms.length ? regroup(text, words, [...starts, start], acronyms) : words;
}
