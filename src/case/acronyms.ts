import { lower } from './alphabets.js';

/** What may follow an acronym in its word: a plural or a version, as in `URLs` and `OAuth2`. */
const SUFFIX = /s|\d*/y;

/** The word at `at`, if it is this acronym in any letter case, with its suffix. */
function wordAt(text: string, at: number, acronym: string): string {
  const end = at + acronym.length;
  if (lower(text.slice(at, end)) !== lower(acronym)) return '';
  SUFFIX.lastIndex = end;
  const suffix = SUFFIX.exec(text)?.[0] ?? '';
  // `https` is not the plural of `HTTP`.
  return text.slice(at, suffix === 's' && !text.startsWith(acronym, at) ? end : end + suffix.length);
}

/** The word in the spelling of its acronym, if it is one. */
export function respell(word: string, acronyms: string[]): string | undefined {
  const acronym = acronyms.find((acronym) => wordAt(word, 0, acronym) === word);
  return acronym && acronym + word.slice(acronym.length);
}

/**
 * Regroups the words of a text so that each acronym is one: `I`, `Pv4` become `IPv4`, and `XMLHTTP` becomes
 * `XML`, `HTTP`. A run of acronyms has to start and end where words do, so `ID` is not found in `IDLE`.
 */
export function joinAcronyms(text: string, words: string[], starts: number[], acronyms: string[]): string[] {
  const ends = new Set(words.map((word, i) => starts[i]! + word.length));
  const runs: string[][] = [];
  let taken = 0;
  // Where the last failed run gave out. No run is tried over that stretch again, which keeps this linear.
  let searched = 0;

  words.forEach((word, i) => {
    let at = starts[i]!;
    if (at < taken) return;
    for (const run = []; ;) {
      const last = acronyms
        .map((acronym) => wordAt(text, at, acronym))
        .flatMap((found, j) => [found.slice(0, acronyms[j]!.length), found])
        .find((found) => found && ends.has(at + found.length));
      if (last) {
        taken = at + last.length;
        return runs.push([...run, last]);
      }
      // Inside a word, only the exact spelling shows where an acronym stops.
      const next = at >= searched && acronyms.find((acronym) => text.startsWith(acronym, at));
      if (!next) return runs.push([word]);
      run.push(next);
      searched = at += next.length;
    }
  });
  return runs.flat();
}
