import { ascii } from './alphabets.js';
import { check, lookUp } from './check.js';
import { namedCases } from './names.js';
import { readCase, readOptions } from './options.js';
import { patterns } from './patterns.js';
import { type Settings, split } from './split.js';
import type { Case, CaseOptions } from './types.js';

export { cases } from './cases.js';
export type {
  Boundary,
  Case,
  CaseName,
  CaseOptions,
  CustomCase,
  PatternName,
  WordCase,
  WordCaseName,
} from './types.js';

const DEFAULTS = readOptions({});

function prepare(text: string, options: CaseOptions | undefined): Settings {
  check('text', text);
  return options === undefined ? DEFAULTS : readOptions(options);
}

const alphabetOf = (text: string, settings: Settings) => (/[^ -~]/.test(text) ? settings.alphabet : ascii);

/** Cuts a text into the kept characters at its start, the part to convert, and those at its end. */
function peel(text: string, keep: string): [string, string, string] {
  if (!keep) return ['', text, ''];
  let start = 0;
  let end = 0;
  let at = 0;
  for (const character of text) {
    at += character.length;
    if (!keep.includes(character)) end = at;
    else if (!end) start = at;
  }
  return [text.slice(0, start), text.slice(start, end), text.slice(end || start)];
}

/**
 * Converts a text to a case: splits it into words, recases them and joins them.
 *
 * @example
 * toCase('XMLHttpRequest', 'snake'); // 'xml_http_request'
 * toCase('_parse_url', 'camel', { keep: '_', acronyms: ['URL'] }); // '_parseURL'
 * toCase('userName', { pattern: 'lowercase', delimiter: '.' }); // 'user.name'
 * @throws {RangeError} For an unknown case, pattern, option, rule set or boundary, with the nearest valid one.
 * @throws {TypeError} For a value of the wrong type.
 */
export function toCase(text: string, to: Case, options?: CaseOptions): string {
  const settings = prepare(text, options);
  const target = readCase('case', to, namedCases);
  const [head, body, tail] = peel(text, settings.keep);
  if (typeof target === 'function') return head + target(body) + tail;

  const { pattern, delimiter } = target;
  const alphabet = alphabetOf(body, settings);
  const words = split(body, alphabet, settings);
  if (typeof pattern === 'function') {
    return head + check("the pattern's result", pattern(words), 'array').join(delimiter) + tail;
  }
  const recase = lookUp('pattern', pattern, patterns)(alphabet, settings);
  // On a few short words, this is much faster than `map` and `join`.
  return words.reduce((result, word, i) => result + (i ? delimiter : '') + recase(word, i), head) + tail;
}

/**
 * The words that `toCase` finds in a text, spelled as they are there. What `keep` holds back is in no word.
 *
 * @example
 * splitWords('XMLHttpRequest'); // ['XML', 'Http', 'Request']
 */
export function splitWords(text: string, options?: CaseOptions): string[] {
  const settings = prepare(text, options);
  const [, body] = peel(text, settings.keep);
  return split(body, alphabetOf(body, settings), settings);
}

/**
 * Whether a text is already in a case, so that `toCase` would leave it as it is.
 *
 * @example
 * isCase('first_name', 'snake'); // true
 */
export function isCase(text: string, to: Case, options?: CaseOptions): boolean {
  return toCase(text, to, options) === text;
}
