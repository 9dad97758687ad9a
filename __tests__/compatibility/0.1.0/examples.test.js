// The files of examples/.
const { ADAPTER_NAMES, runFile } = require('../../support/compatibility');

const numbers = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);
const objectOf = (list, toEntry) => Object.fromEntries(list.map(toEntry));
const squareName = (index) => `${'ABCDEFGH'[index % 8]}${Math.floor(index / 8) + 1}`;

describe.each(ADAPTER_NAMES)('through the %s adapter', (adapter) => {
  const example = (name) => runFile(adapter, `${__dirname}/examples/${name}.ts`);

  test('chess', () => {
    const { exports, printed } = example('chess');
    expect(printed).toEqual(['A1 is 0, E4 is 28, H8 is 63']);
    expect(exports).toEqual(objectOf(numbers(0, 63), (index) => [squareName(index), index]));
  });

  test('chess-names', () => {
    const { exports, printed } = example('chess-names');
    expect(printed).toEqual(['The white rooks start on 0x81']);
    expect(exports).toEqual(
      objectOf(numbers(0, 63), (index) => [`BB_${squareName(index)}`, 2n ** BigInt(index)]),
    );
  });

  test('days', () => {
    const { exports, printed } = example('days');
    expect(printed).toEqual(['day 1 read 3 characters', 'day 25 read 5 characters', 'there is no day 26']);
    expect(objectOf(Object.entries(exports), ([name, solve]) => [name, solve('ab')])).toEqual(
      objectOf(numbers(1, 25), (n) => [`day${String(n).padStart(2, '0')}`, `day ${n} read 2 characters`]),
    );
  });

  test('doc-comments', () => {
    const { exports, printed } = example('doc-comments');
    expect(printed).toEqual(['An hour is 3600 s, and two minutes are 120000 ms']);
    const { fromMinutes, fromHours, ...constants } = exports;
    expect(constants).toEqual({ MINUTE: 60, HOUR: 3600 });
    expect([fromMinutes(3), fromHours(2)]).toEqual([180_000, 7_200_000]);
  });

  test('enum-labels', () => {
    const { exports, printed } = example('enum-labels');
    expect(printed).toEqual(['ready: Ready to ship', 'hold: On hold']);
    expect(exports).toEqual({
      Status: { InReview: 'review', ReadyToShip: 'ready', OnHold: 'hold' },
      STATUS_IN_REVIEW: 'review',
      STATUS_READY_TO_SHIP: 'ready',
      STATUS_ON_HOLD: 'hold',
      IN_REVIEW_LABEL: 'In review',
      READY_TO_SHIP_LABEL: 'Ready to ship',
      ON_HOLD_LABEL: 'On hold',
    });
  });

  test('html-tags', () => {
    const { exports, printed } = example('html-tags');
    expect(printed).toEqual(['<p>The area is<br><var>r</var><sup>2</sup> times pi</p>']);
    expect(objectOf(Object.entries(exports), ([tag, wrap]) => [tag, wrap('x', 'y')])).toEqual({
      ...objectOf(['a', 'code', 'em', 'li', 'p', 'sup', 'ul', 'var'], (tag) => [tag, `<${tag}>xy</${tag}>`]),
      br: '<br>',
      hr: '<hr>',
    });
  });

  test('http-client', () => {
    const { exports, printed } = example('http-client');
    expect(printed).toEqual(['GET /books', 'POST /books {"title":"Names"}', 'DELETE /books/1']);
    const client = new exports.Client((...request) => request.join(' '));
    expect(['get', 'head', 'delete', 'post', 'put', 'patch'].map((verb) => client[verb]('/', [1]))).toEqual([
      'GET /',
      'HEAD /',
      'DELETE /',
      'POST / [1]',
      'PUT / [1]',
      'PATCH / [1]',
    ]);
  });

  test('http-status', () => {
    const { exports, printed } = example('http-status');
    expect(printed).toEqual(['200 OK', '404 Not Found', '429 Too Many Requests']);
    const statuses = require('./examples/http-status.json');
    expect(exports).toEqual(
      objectOf(statuses, ({ code, phrase }) => [phrase.toUpperCase().replace(/\W+/g, '_'), code]),
    );
  });

  test('key-codes', () => {
    const { exports, printed } = example('key-codes');
    expect(printed).toEqual(['W is 87, 7 is 55 or 103, F12 is 123, up is 38']);
    expect(exports).toEqual({
      ...objectOf(numbers(65, 90), (code) => [`KEY_${String.fromCharCode(code)}`, code]),
      ...objectOf(numbers(0, 9), (digit) => [`DIGIT_${digit}`, 48 + digit]),
      ...objectOf(numbers(0, 9), (digit) => [`NUMPAD_${digit}`, 96 + digit]),
      ...objectOf(numbers(1, 24), (n) => [`F${n}`, 111 + n]),
      ARROW_LEFT: 37,
      ARROW_UP: 38,
      ARROW_RIGHT: 39,
      ARROW_DOWN: 40,
    });
  });

  test('parameterised-tests', () => {
    const { exports, printed } = example('parameterised-tests');
    expect(printed).toEqual(['ok shouldAdd_positive', 'ok shouldAdd_negative', 'ok shouldAdd_zero']);
    expect(exports).toEqual({});
  });

  test('parse-tuple', () => {
    const { exports, printed } = example('parse-tuple');
    expect(printed).toEqual(['[1,"ab",3]']);
    expect(exports.parseLine('4 5 6')).toEqual([4, '5', 6]);
  });

  test('pins', () => {
    const { exports, printed } = example('pins');
    const names = [...'0123456789ABCDEF'].map((digit) => `Pin0${digit}`);
    expect(printed).toEqual([names.join(' ')]);
    expect(exports).toEqual({ Pin: { ...names, ...objectOf(names, (name, n) => [name, n]) } });
  });

  test('rename', () => {
    const { exports, printed } = example('rename');
    expect(printed).toEqual(['createHttpClient() makes a HttpClient with a timeout of 30']);
    const { HttpClient, createHttpClient, ...constants } = exports;
    expect(constants).toEqual({ DEFAULT_HTTP_CLIENT_TIMEOUT: 30 });
    expect(createHttpClient()).toBeInstanceOf(HttpClient);
  });

  test('struct', () => {
    const { exports, printed } = example('struct');
    expect(printed).toEqual(['Names (0-00-000000-0) has 64 pages']);
    const book = new exports.Book({ isbn: '1', title: 'Old' });
    book.setTitle('New');
    expect([book.getIsbn(), book.getTitle(), book.getPageCount()]).toEqual(['1', 'New', undefined]);
    expect(book.setIsbn).toBeUndefined();
  });

  test('unique-names', () => {
    const { exports, printed } = example('unique-names');
    // The release promises that the two names differ, and not how they are spelled.
    const lines = printed.map((line) => /^(.*) \(kept in ([\w$]*count[\w$]*)\)$/.exec(line));
    expect(lines.map((match) => match?.[1])).toEqual(['ticket 2', 'invoice 1']);
    expect(lines[0][2]).not.toBe(lines[1][2]);
    expect(Object.keys(exports).sort()).toEqual(['nextInvoice', 'nextTicket']);
    expect(exports.nextTicket()).toMatch(/^ticket 3 /);
  });
});
