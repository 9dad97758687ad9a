const { isCase, splitWords, toCase } = require('idents.macro/case');
const { distance, nearest } = require('../../dist/src/case/nearest.js');

function thrownBy(call) {
  try {
    return `returned ${call()}`;
  } catch (error) {
    return String(error);
  }
}

test.each([
  ['kebap', "RangeError: Unknown case 'kebap'. Did you mean 'kebab'?"],
  ['PASCAL', "RangeError: Unknown case 'PASCAL'. Did you mean 'pascal'?"],
  ['constructor', "RangeError: Unknown case 'constructor'. Did you mean 'constant'?"],
  ['__proto__', expect.stringContaining("RangeError: Unknown case '__proto__'. Did you mean")],
  [undefined, 'TypeError: Expected case to be of type string, got undefined.'],
  [null, 'TypeError: Expected case to be of type string, got null.'],
  [['snake'], 'TypeError: Expected case to be of type string, got array.'],
  [{ pattern: 'capitol', delimiter: '' }, "RangeError: Unknown pattern 'capitol'. Did you mean 'capital'?"],
  [{ pattern: 'camel' }, 'TypeError: Expected delimiter to be of type string, got undefined.'],
  [{ delimiter: '.' }, 'TypeError: Expected pattern to be of type string, got undefined.'],
  [
    { pattern: () => 'text', delimiter: '' },
    "TypeError: Expected the pattern's result to be of type array, got string.",
  ],
])('the case %j is refused', (to, message) => {
  expect(thrownBy(() => toCase('', to))).toEqual(message);
  expect(thrownBy(() => isCase('some text', to))).toEqual(message);
});

test.each([
  [{ acronym: ['URL'] }, "RangeError: Unknown option 'acronym'. Did you mean 'acronyms'?"],
  [{ toString: 1 }, expect.stringContaining("RangeError: Unknown option 'toString'.")],
  [{ rules: 'convertCase' }, "RangeError: Unknown rules 'convertCase'. Did you mean 'convert_case'?"],
  [{ from: 'snek' }, "RangeError: Unknown word case 'snek'. Did you mean 'snake'?"],
  [{ from: 'pasteSnake' }, expect.stringContaining("RangeError: Unknown word case 'pasteSnake'.")],
  [{ from: null }, 'TypeError: Expected word case to be of type string, got null.'],
  [{ boundaries: ['lowerUper'] }, "RangeError: Unknown boundary 'lowerUper'. Did you mean 'lowerUpper'?"],
  [{ boundaries: [null] }, 'TypeError: Expected boundary to be of type string, got null.'],
  [{ boundaries: [{}] }, 'TypeError: Expected delimiter to be of type string, got undefined.'],
  [{ boundaries: [{ delimiter: '' }] }, 'RangeError: Expected delimiter to be non-empty.'],
  [{ boundaries: 'acronym' }, 'TypeError: Expected boundaries to be of type array, got string.'],
  [{ acronyms: [''] }, 'RangeError: Expected acronym to be non-empty.'],
  [{ acronyms: [4] }, 'TypeError: Expected acronym to be of type string, got number.'],
  [{ splitDigits: 'yes' }, 'TypeError: Expected splitDigits to be of type boolean, got string.'],
  [{ keep: ['_'] }, 'TypeError: Expected keep to be of type string, got array.'],
  [{ seed: '1' }, 'TypeError: Expected seed to be of type number, got string.'],
  ['heck', 'TypeError: Expected options to be of type object, got string.'],
  [null, 'TypeError: Expected options to be of type object, got null.'],
])('the options %j are refused, even where they would have no effect', (options, message) => {
  expect(thrownBy(() => splitWords('', options))).toEqual(message);
  expect(thrownBy(() => toCase('text', 'upper', options))).toEqual(message);
});

test.each([
  [12, 'number'],
  [undefined, 'undefined'],
  [null, 'null'],
  [['a'], 'array'],
])('the text %j is refused', (text, type) => {
  for (const call of [() => toCase(text, 'snake'), () => isCase(text, 'lower'), () => splitWords(text)]) {
    expect(thrownBy(call)).toBe(`TypeError: Expected text to be of type string, got ${type}.`);
  }
});

test('a huge name gives a short message', () => {
  expect(thrownBy(() => toCase('a', 'x'.repeat(1e6)))).toMatch(/^RangeError: Unknown case 'x{100}'\. Did/);
});

test.each([
  ['', 'abc', 3],
  ['field', 'field', 0],
  ['field', 'yields', 2],
  ['field', 'Field', 1],
])('the distance between %j and %j is %i', (a, b, edits) => {
  expect([distance(a, b), distance(b, a)]).toEqual([edits, edits]);
});

test('nearest ignores letter case, and takes the first of a tie', () => {
  expect(nearest('RANK', new Set(['TANK', 'rank']))).toBe('rank');
  expect(nearest('z', ['x', 'y'])).toBe('x');
  expect(nearest('z', [])).toBeUndefined();
});
