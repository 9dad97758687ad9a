import { joinAcronyms } from './acronyms.js';
import { type Alphabet, Kind } from './alphabets.js';
import { pair } from './boundaries.js';
import type { Settings } from './options.js';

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

  const endWord = (end: number, gap: number) => {
    if (end > start) {
      words.push(text.slice(start, end));
      starts.push(start);
    }
    start = end + gap;
  };

  for (let i = 0, at = 0; i < characters.length; at += characters[i++]!.length) {
    // Still inside a delimiter of several characters.
    if (at < start) continue;
    const character = characters[i]!;
    let kind = alphabet.kind(character);

    let gap = dropsOthers && kind === Kind.Other ? character.length : 0;
    for (const delimiter of delimiters) {
      // A delimiter with an accent on it is another grapheme.
      if (!gap && delimiter.length >= character.length && text.startsWith(delimiter, at))
        gap = delimiter.length;
    }

    const left: Kind = kind === Kind.Upper && !(mask & pair(previous, kind)) ? cased : previous;
    if (gap) {
      endWord(at, gap);
      kind = Kind.Other;
    } else if (mask & pair(left, kind)) {
      // Of a run of capitals, only the last starts a word, and only if a small letter follows.
      if (left !== kind || alphabet.kind(characters[i + 1] ?? '') === Kind.Lower) endWord(at, 0);
    }

    previous = kind;
    if (kind !== Kind.Uncased && !(kind === Kind.Digit && skipsDigits)) cased = kind;
  }
  endWord(text.length, 0);

  return acronyms.length ? joinAcronyms(text, words, starts, acronyms) : words;
}
