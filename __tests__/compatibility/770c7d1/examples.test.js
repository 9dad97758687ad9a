// The files of examples/.
const { ADAPTER_NAMES, runFile } = require('../../support/compatibility');

const SQUARES = [...'ABCDEFGH'].flatMap((file) => [...'12345678'].map((rank) => file + rank));

const EXPORTS = {
  accessors: 'getSeconds getTags getTitle withSeconds withTags withTitle',
  actions: 'addItem clear moveItem reduce',
  'chess-names': SQUARES.map((square) => `BB_${square}`).join(' '),
  'enum-labels':
    'IN_REVIEW_LABEL ON_HOLD_LABEL READY_TO_SHIP_LABEL STATUS_IN_REVIEW STATUS_ON_HOLD STATUS_READY_TO_SHIP Status',
  errors: 'ACCOUNT_LOCKED ACCOUNT_WRONG_PASSWORD PAYMENT_CARD_EXPIRED PAYMENT_OVER_LIMIT',
  'html-tags': 'a br code em hr li p sup ul var',
  'http-client': 'Client',
  interpreter: 'Op',
  pipe: 'pipe',
  vectors: 'add2 add3 add4 dot2 dot3 dot4 vec2 vec3 vec4',
};

describe.each(ADAPTER_NAMES)('through the %s adapter', (adapter) => {
  const example = (name) => runFile(adapter, `${__dirname}/examples/${name}.ts`);

  test.each([
    ['accessors', ['Low Tide (piano, live) lasts 2.5 minutes']],
    ['actions', ['{"type":"moveItem","from":1,"to":0}', 'rice, tea #green']],
    ['chess-names', ['The white rooks start on 0x81']],
    ['days', ['day 1 read 3 characters', 'day 25 read 5 characters', 'there is no day 26']],
    ['enum-labels', ['ready: Ready to ship', 'hold: On hold']],
    ['errors', ['A locked account is error 102, and an expired card is 201']],
    ['html-tags', ['<p>The area is<br><var>r</var><sup>2</sup> times pi</p>']],
    ['http-client', ['GET /books', 'POST /books {"title":"Names"}', 'DELETE /books/1']],
    [
      'icons',
      [
        '<svg viewBox="0 0 16 16" width="32" height="32"><path d="M8 1l6 7h-4v7H6V8H2z" /></svg>',
        '<svg viewBox="0 0 16 16" width="16" height="16"><circle cx="8" cy="8" r="3" /></svg>',
      ],
    ],
    ['interpreter', ['The top of the stack is 49']],
    ['locales', ['Hallo, Tschüss', 'Hello, Goodbye', 'Bonjour, Au revoir', 'Olá, Tchau']],
    ['pipe', ['The longest word has 6 letters']],
    ['shared-macro', ['ord_0001: cus_0001 buys pro_0001', 'ord_0002: cus_0001 buys pro_0002', 'cus_0001']],
    ['vectors', ['{"x":11,"y":22}', '32 10']],
  ])('%s', (name, lines) => {
    const { exports, printed } = example(name);
    expect(printed).toEqual(lines);
    expect(Object.keys(exports).sort().join(' ')).toBe(EXPORTS[name] ?? '');
  });
});
