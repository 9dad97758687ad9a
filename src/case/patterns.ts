import { respell } from './acronyms.js';
import { type Alphabet, Kind, lower, upper } from './alphabets.js';
import type { Settings } from './split.js';
import type { PatternName } from './types.js';

type Recase = (word: string, index: number) => string;
/** Called once for each text, so that a pattern can carry state from word to word. */
type WordPattern = (alphabet: Alphabet, settings: Settings) => Recase;

function capital(alphabet: Alphabet, { acronyms }: Settings) {
  return (word: string) => {
    const first = alphabet.characters(word)[0]!;
    // `toUpperCase` is slow in V8, so it is spared the letters that it would leave alone.
    const initial = alphabet.kind(first) === Kind.Upper ? first : upper(first);
    return respell(word, acronyms) ?? initial + alphabet.lower(word.slice(first.length));
  };
}

/** Recases each cased letter by itself. `isUpper` gets how many came before it, in all words. */
function byLetter(isUpper: (count: number) => boolean): Recase {
  let count = 0;
  return (word) =>
    word.replace(/\p{Upper}|\p{Lower}/gu, (letter) => (isUpper(count++) ? upper : lower)(letter));
}

/** The `n`th toss of the coin that `seed` names: a hash of both, so the same on every machine. */
function toss(seed: number, n: number): boolean {
  let hash = 0;
  for (const character of `${n} ${seed} `)
    hash = Math.imul(hash ^ (hash >>> 15) ^ character.charCodeAt(0), 0x9e3779b1);
  return hash < 0;
}

export const patterns: Record<PatternName, WordPattern> = {
  lowercase: (alphabet) => alphabet.lower,
  uppercase: () => upper,
  capital,
  camel(alphabet, settings) {
    const rest = capital(alphabet, settings);
    return (word, index) => (index ? rest(word) : alphabet.lower(word));
  },
  sentence(alphabet, settings) {
    const first = capital(alphabet, settings);
    return (word, index) =>
      index ? (respell(word, settings.acronyms) ?? alphabet.lower(word)) : first(word);
  },
  toggle: (alphabet) => (word) => {
    const first = alphabet.characters(word)[0]!;
    return lower(first) + upper(word.slice(first.length));
  },
  alternating: () => byLetter((count) => count % 2 > 0),
  random: (_, { seed }) => byLetter((count) => toss(seed, count)),
  // One toss for each two letters, which get opposite cases: never three of a kind in a row.
  pseudoRandom: (_, { seed }) => byLetter((count) => toss(seed, count >> 1) === count % 2 > 0),
};
