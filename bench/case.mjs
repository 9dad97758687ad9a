// Times idents.macro/case against change-case, and against itself on longer and longer input.
import assert from 'node:assert/strict';
import { toCase } from 'idents.macro/case';
import { printHeader, printRow, race } from './measure.mjs';
import { requireTool } from './tools.mjs';

const changeCase = requireTool('change-case');

/** Distinct names of one to four words, in the styles that source code has. */
function identifiers() {
  const words = 'get user name HTTP request id max buffer size on URL element list item is value'.split(' ');
  const capital = (word) => word[0].toUpperCase() + word.slice(1);
  const styles = [
    (parts) => parts[0].toLowerCase() + parts.slice(1).map(capital).join(''),
    (parts) => parts.map(capital).join(''),
    (parts) => parts.join('_').toLowerCase(),
    (parts) => parts.join('_').toUpperCase(),
    (parts) => parts.join('-').toLowerCase(),
  ];
  let state = 1;
  const below = (limit) => (state = (state * 48271) % 0x7fffffff) % limit;
  const names = new Set();
  while (names.size < 5000) {
    const parts = Array.from({ length: 1 + below(4) }, () => words[below(words.length)]);
    names.add(styles[below(styles.length)](parts));
  }
  return [...names];
}

function compareWithChangeCase() {
  const names = identifiers();
  // Reading a character makes V8 flatten a string that was built from pieces, so that cost is counted too.
  const convertAll = (convert) => () => names.reduce((total, name) => total + convert(name).charCodeAt(0), 0);
  const rivals = {
    snake: changeCase.snakeCase,
    camel: changeCase.camelCase,
    pascal: changeCase.pascalCase,
    kebab: changeCase.kebabCase,
    constant: changeCase.constantCase,
    train: changeCase.trainCase,
    sentence: changeCase.sentenceCase,
  };
  // Also the warm-up: every case has run before any is timed, as in a program that uses several.
  for (const [to, rival] of Object.entries(rivals)) {
    for (const name of names) assert.equal(toCase(name, to), rival(name));
  }

  printHeader(
    `${names.length} ASCII identifiers, with the same results from both:`,
    'Case',
    'toCase, ns',
    'change-case, ns',
    'Ratio',
  );
  for (const [to, rival] of Object.entries(rivals)) {
    const [ours, theirs] = race([convertAll((name) => toCase(name, to)), convertAll(rival)], 41);
    const each = (ms) => Math.round((ms * 1e6) / names.length);
    printRow(to, each(ours), each(theirs), (ours / theirs).toFixed(2));
  }
}

function compareLengths() {
  const LONG = 2 ** 20;
  const FACTOR = 8;
  const fill = (piece) => (length) => piece.repeat(Math.ceil(length / piece.length));
  const inputs = {
    capitals: fill('A'),
    underscores: fill('_'),
    'short words': fill('parseURL2_'),
    'non-ASCII': fill('ÉcoleΟΔΟΣ_cafe\u0301字'),
    'one long grapheme, then letters': (length) => `a${fill('\u0301')(length / 2)}${fill('é')(length / 2)}`,
  };
  const options = { keep: '_$', acronyms: ['URL', 'AAA'], splitDigits: true };
  const setups = {
    heck: undefined,
    'heck, options': options,
    convert_case: { rules: 'convert_case' },
    'convert_case, options': { ...options, rules: 'convert_case' },
  };

  printHeader(
    `To \`pascal\`, ${LONG} characters, and in brackets the time for each character over that of a text ` +
      `${FACTOR} times shorter (1 is linear, ${FACTOR} is quadratic). The options are \`${JSON.stringify(options)}\`.`,
    'Input',
    ...Object.keys(setups),
  );
  for (const [label, make] of Object.entries(inputs)) {
    const texts = [make(LONG), make(LONG / FACTOR)];
    const cells = Object.values(setups).map((setup) => {
      const [long, short] = race(
        texts.map((text) => () => toCase(text, 'pascal', setup).length),
        3,
      );
      return `${long.toFixed(0)} ms (${(long / short / FACTOR).toFixed(1)})`;
    });
    printRow(label, ...cells);
  }
}

compareWithChangeCase();
compareLengths();
