import { byCodePoint, byGrapheme } from './alphabets.js';
import { camelBoundaries, digitBoundaries } from './boundaries.js';
import { boundariesOf, wordCases } from './cases.js';
import { check, filled, isObject, lookUp } from './check.js';
import { pairs, type Settings } from './split.js';
import type { Boundary, CaseOptions, CustomCase } from './types.js';

const OPTION_TYPES: Record<keyof CaseOptions, string> = {
  rules: 'string',
  splitDigits: 'boolean',
  // A name or an object, checked where it is read.
  from: '',
  boundaries: 'array',
  keep: 'string',
  acronyms: 'array',
  seed: 'number',
};

const ALPHABETS = { heck: byCodePoint, convert_case: byGrapheme };

const longestFirst = (texts: string[]) => texts.sort((a, b) => b.length - a.length);

/** A custom case, checked, or the entry of `table` that has this name. */
export function readCase<T>(
  what: string,
  given: string | CustomCase,
  table: Record<string, T>,
): T | CustomCase {
  if (!isObject(given)) return lookUp(what, given, table);
  check('delimiter', given.delimiter);
  return given;
}

export function readOptions(options: CaseOptions): Settings {
  for (const [name, value] of Object.entries(check('options', options, 'object'))) {
    const type = lookUp('option', name, OPTION_TYPES);
    if (type && value !== undefined) check(name, value, type);
  }
  const { rules = 'heck', splitDigits, from, boundaries, keep = '', acronyms = [], seed = 0 } = options;
  const heck = rules === 'heck';

  // What the rules or `from` imply splits at digits only if digits are words. What is listed always holds.
  let implied: readonly Boundary[] = boundaries ? [] : camelBoundaries;
  if (from !== undefined) {
    const source = readCase('word case', from, wordCases);
    implied = source.boundaries ?? boundariesOf(source.pattern, source.delimiter);
    check('boundaries', implied, 'array');
  }
  if (!(splitDigits ?? !heck)) implied = implied.filter((boundary) => !digitBoundaries.includes(boundary));

  const anyDelimiter = !from && !boundaries;
  const delimiters = anyDelimiter && !heck ? ['_', '-', ' '] : [];
  let mask = 0;
  for (const boundary of [...implied, ...(boundaries ?? []), ...(splitDigits ? digitBoundaries : [])]) {
    if (isObject(boundary)) delimiters.push(filled('delimiter', boundary.delimiter));
    else mask |= lookUp('boundary', boundary, pairs);
  }

  return {
    alphabet: lookUp('rules', rules, ALPHABETS),
    mask,
    delimiters: longestFirst(delimiters),
    dropsOthers: anyDelimiter && heck,
    skipsDigits: implied.includes('lowerUpper') && !(mask & pairs.digitUpper),
    keep,
    acronyms: longestFirst([...acronyms].map((acronym) => filled('acronym', acronym))),
    seed,
  };
}
