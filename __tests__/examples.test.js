const { execFileSync } = require('node:child_process');
const { readdirSync } = require('node:fs');
const { ROOT } = require('./support/project');

const output = execFileSync(process.execPath, ['examples/run.js'], { cwd: ROOT, encoding: 'utf8' });
const printed = Object.fromEntries(
  output
    .split('\n# ')
    .slice(1)
    .map((section) => section.trimEnd().split('\n'))
    .map(([file, ...lines]) => [file, lines]),
);

const EXPECTED = {
  'chess.ts': ['A1 is 0, E4 is 28, H8 is 63'],
  'chess-names.ts': ['The white rooks start on 0x81'],
  'days.ts': ['day 1 read 3 characters', 'day 25 read 5 characters', 'there is no day 26'],
  'doc-comments.ts': ['An hour is 3600 s, and two minutes are 120000 ms'],
  'enum-labels.ts': ['ready: Ready to ship', 'hold: On hold'],
  'html-tags.ts': ['<p>The area is<br><var>r</var><sup>2</sup> times pi</p>'],
  'http-client.ts': ['GET /books', 'POST /books {"title":"Names"}', 'DELETE /books/1'],
  'http-status.ts': ['200 OK', '404 Not Found', '429 Too Many Requests'],
  'key-codes.ts': ['W is 87, 7 is 55 or 103, F12 is 123, up is 38'],
  'parameterised-tests.ts': ['ok shouldAdd_positive', 'ok shouldAdd_negative', 'ok shouldAdd_zero'],
  'parse-tuple.ts': ['[1,"ab",3]'],
  'pins.ts': [[...'0123456789ABCDEF'].map((digit) => `Pin0${digit}`).join(' ')],
  'rename.ts': ['createHttpClient() makes a HttpClient with a timeout of 30'],
  'struct.ts': ['Names (0-00-000000-0) has 64 pages'],
  'unique-names.ts': ['ticket 2 (kept in _count$1)', 'invoice 1 (kept in _count$2)'],
};

test.each(Object.entries(EXPECTED))('%s prints what it should', (file, lines) => {
  expect(printed[file]).toEqual(lines);
});

test('every example is checked', () => {
  const files = readdirSync(`${ROOT}/examples`).filter((file) => /^[\w-]+\.ts$/.test(file));
  expect(files.sort()).toEqual(Object.keys(EXPECTED).sort());
});
