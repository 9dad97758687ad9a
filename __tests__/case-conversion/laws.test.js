const fc = require('fast-check');
const { cases, isCase, splitWords, toCase } = require('idents.macro/case');
const { graphemes } = require('../../dist/src/case/graphemes.js');

fc.configureGlobal({ seed: 20_260, numRuns: 1000 });

const law = (name, ...parts) => test(name, () => fc.assert(fc.property(...parts)));
const textOf = (pieces, maxLength = 14) =>
  fc.string({ unit: fc.constantFrom(...pieces), maxLength, size: 'max' });

const ascii = fc.oneof(textOf([...'abdisABDI12_- .$', 'ID', 'IPv4']), fc.string());
const unicode = textOf([...'abAB12_- .éÉßΣσİǅªⅧ²字𐐀𐐨😀\u0301\u0345\u200d\r\n']);
const wordCase = fc.constantFrom(...Object.keys(cases));
const rules = fc.constantFrom('heck', 'convert_case');
const boundaries = fc.subarray([
  ...cases.camel.boundaries,
  'upperLower',
  { delimiter: '.' },
  { delimiter: '--' },
]);
const optionsOf = (more) =>
  fc.record(
    {
      rules,
      splitDigits: fc.boolean(),
      acronyms: fc.subarray(['ID', 'IPv4', 'A', 'aB']),
      seed: fc.integer(),
      ...more,
    },
    { requiredKeys: [] },
  );
const options = optionsOf({ from: wordCase, boundaries, keep: textOf('_$a', 2) });

const alphanumerics = (text) => text.replace(/[^a-z\d]/gi, '').toLowerCase();
const segmenter = new Intl.Segmenter('en');
const segments = (text) => Array.from(segmenter.segment(text), ({ segment }) => segment);

law('no letter or digit of an ASCII text is lost', ascii, wordCase, options, (text, to, given) => {
  expect(alphanumerics(toCase(text, to, given))).toBe(alphanumerics(text));
});

law(
  'snake and kebab are idempotent on ASCII',
  ascii,
  fc.constantFrom('snake', 'kebab'),
  rules,
  (text, to, rules) => {
    expect(isCase(toCase(text, to, { rules }), to, { rules })).toBe(true);
  },
);

law(
  'the ASCII path agrees with the general one',
  ascii,
  wordCase,
  optionsOf({ boundaries: boundaries.map((list) => [...list, { delimiter: ' ' }]) }),
  (text, to, given) => {
    // One more word, which has no case, sends the whole text down the general path.
    const expected = [toCase(text, to, given), '字'].filter(Boolean).join(cases[to].delimiter);
    expect(toCase(`${text} 字`, to, given)).toBe(expected);
  },
);

law('a row of the table is the case that it names', unicode, wordCase, options, (text, to, given) => {
  expect(toCase(text, { ...cases[to] }, given)).toBe(toCase(text, to, given));
});

law('by convert_case, from is short for its boundaries', unicode, wordCase, (text, from) => {
  const rules = 'convert_case';
  expect(splitWords(text, { rules, from })).toEqual(
    splitWords(text, { rules, boundaries: cases[from].boundaries }),
  );
});

law('no word is empty', fc.oneof(ascii, unicode), options, (text, given) => {
  expect(splitWords(text, given)).not.toContain('');
});

law('pseudoRandom never has three letters of one case in a row', ascii, fc.integer(), (text, seed) => {
  expect(toCase(text, 'pseudoRandom', { seed }).replace(/[^a-z]/gi, '')).not.toMatch(/[a-z]{3}|[A-Z]{3}/);
});

law("the words are those of heck's rules, stated as a regular expression", unicode, (text) => {
  const uncased = String.raw`[^\p{Upper}\p{Lower}]*`;
  const boundary = new RegExp(
    String.raw`(?<=\p{Lower}${uncased})(?=\p{Upper})|(?<=\p{Upper}${uncased})(?=\p{Upper}\p{Lower})`,
    'u',
  );
  const runs = text.match(/[\p{Alpha}\p{N}]+/gu) ?? [];
  expect(splitWords(text)).toEqual(runs.flatMap((run) => run.split(boundary)));
});

law("the words are those of convert_case's rules, stated as a regular expression", unicode, (text) => {
  const characters = segments(text);
  const shapeOf = (character) => {
    if (/^[-_ ]$/.test(character)) return '_';
    if (/^\d$/.test(character)) return '0';
    const [isUpper, isLower] = [character.toUpperCase(), character.toLowerCase()].map((c) => c === character);
    return isUpper === isLower ? '.' : isUpper ? 'A' : 'a';
  };
  const shape = characters.map(shapeOf).join('');
  const words = shape.matchAll(/[^_]+?(?:(?=_|$)|(?<=a)(?=[A0])|(?<=A)(?=0|Aa)|(?<=0)(?=[Aa]))/g);
  expect(splitWords(text, { rules: 'convert_case' })).toEqual(
    Array.from(words, ({ 0: word, index }) => characters.slice(index, index + word.length).join('')),
  );
});

law(
  'graphemes found a window at a time are those of the whole text',
  textOf([...'a字🇫👩🏽\u200d\u0301\r\n\u0600\u1100\u1161', '\u0301'.repeat(120), '🇷'.repeat(31)], 60),
  (text) => {
    expect(graphemes(text)).toEqual(segments(text));
  },
);
