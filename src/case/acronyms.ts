import { lower } from './alphabets.js';

/** Whether a word is this acronym in any letter case, perhaps with a number (`oauth2`), or its plural (`URLs`). */
const spells = (word: string, acronym: string) =>
  // The plural has to be exact: `https` is not several `HTTP`.
  word === `${acronym}s` ||
  (lower(word.slice(0, acronym.length)) === lower(acronym) && /^\d{0,9}$/.test(word.slice(acronym.length)));

/** The word in the spelling of its acronym, if it is one. */
export function respell(word: string, acronyms: string[]): string | undefined {
  const acronym = acronyms.find((acronym) => spells(word, acronym));
  return acronym && acronym + word.slice(acronym.length);
}

/**
 * Regroups the words of a text so that each acronym is one: `I`, `Pv4` become `IPv4`, and `XMLHTTP` becomes
 * `XML`, `HTTP`. A run of acronyms has to start and end where words do, so `ID` is not found in `IDLE`.
 */
export function regroup(text: string, words: string[], starts: number[], acronyms: string[]): string[] {
  // For each offset in a word, where that word ends.
  const ends = Array<number>(text.length);
  words.forEach(({ length }, i) => ends.fill(starts[i]! + length, starts[i], starts[i]! + length));
  let taken = 0;
  // No run is tried over ground that a failed one has covered, which keeps the time linear.
  let searched = 0;

  return words.flatMap((word, i) => {
    let at = starts[i]!;
    if (at < taken) return [];
    for (const run = []; ;) {
      for (const acronym of acronyms) {
        const last = text.slice(at, ends[at + acronym.length - 1] ?? 0);
        if (spells(last, acronym)) {
          taken = at + last.length;
          return [...run, last];
        }
      }
      // Inside a word, only the exact spelling shows where an acronym stops.
      const next = acronyms.find((acronym) => text.startsWith(acronym, at));
      if (!next || at < searched) return word;
      run.push(next);
      at += next.length;
      searched = at;
    }
  });
}
