// The examples of the README and the docs. Each page has a folder in docs/.
const { ADAPTER_NAMES, runFile } = require('../../support/compatibility');

const moduleOf = (value) => ({ __esModule: true, default: value });

describe.each(ADAPTER_NAMES)('through the %s adapter', (adapter) => {
  const example = (file, settings) => runFile(adapter, `${__dirname}/docs/${file}`, settings);

  test.each([
    ['readme/icons.js', { FullStopIcon: '<svg><circle r="2" /></svg>' }],
    ['inputs/read.js', { DEBUG: 0, INFO: 1 }],
    ['inputs/files.js', { FIND_USER: 'select * from users where id = ?' }],
    ['recipes/constants.js', { MONDAY: 1, TUESDAY: 2 }],
    ['recipes/folder-barrel.js', { fr: { greeting: 'Bonjour' } }],
    ['recipes/union.ts', {}],
    ['recipes/enum.ts', { Port: { Ssh: 22, Https: 443, 22: 'Ssh', 443: 'Https' } }],
    ['recipes/csv.js', { EARTH_MOONS: 1, MARS_MOONS: 2 }],
    ['recipes/members.ts', { SIZES: ['small', 'large'] }],
    ['recipes/shared-macro.js', { READ: 1, WRITE: 2 }],
  ])('%s', (file, exports) => {
    expect(example(file).exports).toEqual(exports);
  });

  test.each([
    ['macros/repeating.js', { getName: 'Ada', getEmail: 'ada@example.com' }],
    ['macros/shared-macro.js', { getId: 7 }],
    ['recipes/accessors.ts', { getTitle: 'Low Tide', getSeconds: 150 }],
  ])('%s', (file, results) => {
    const row = { id: 7, name: 'Ada', email: 'ada@example.com', title: 'Low Tide', seconds: 150 };
    const getters = Object.entries(example(file).exports);
    expect(Object.fromEntries(getters.map(([name, get]) => [name, get(row)]))).toEqual(results);
  });

  test('readme/overloads.ts', () => {
    const { zip, ...others } = example('readme/overloads.ts').exports;
    expect([zip([1, 2], ['a', 'b']).join(' '), others]).toEqual(['1,a 2,b', {}]);
  });

  test('readme/client.ts', () => {
    const fetch = (url, { method }) => `${method} ${url}`;
    const client = new (example('readme/client.ts', { globals: { fetch } }).exports.Client)();
    expect([client.get('/a'), client.post('/b')]).toEqual(['GET /a', 'POST /b']);
  });

  test('macros/conditional-export.js', () => {
    const { setEmail, ...others } = example('macros/conditional-export.js').exports;
    const user = {};
    setEmail(user, 'new');
    expect([user, others]).toEqual([{ email: 'new' }, {}]);
  });

  test('values/swap.js', () => {
    const pair = { tmp: 1, other: 2 };
    example('values/swap.js', { globals: { pair } });
    expect(pair).toEqual({ tmp: 2, other: 1 });
  });

  test('recipes/functions.js', () => {
    const write = jest.fn();
    const { logInfo, logWarn } = example('recipes/functions.js', { globals: { write } }).exports;
    logInfo('a');
    logWarn('b');
    expect(write.mock.calls.join(' ')).toBe('info,a warn,b');
  });

  test('recipes/barrel.js', () => {
    const modules = { './pages/home.js': moduleOf('home'), './pages/sign-in.js': moduleOf('sign in') };
    expect(example('recipes/barrel.js', { modules }).exports).toEqual({ Home: 'home', SignIn: 'sign in' });
  });

  test('recipes/numbered-imports.js', () => {
    const [day01, day02] = [moduleOf(1), moduleOf(2)];
    const modules = { './day01.js': day01, './day02.js': day02 };
    expect(example('recipes/numbered-imports.js', { modules }).exports).toEqual({ days: { day01, day02 } });
  });

  test('recipes/switch.js', () => {
    const { step } = example('recipes/switch.js').exports;
    const machine = { push: () => 'pushed', pop: () => 'popped', halt: () => 'halted' };
    const results = [0, 1, 254, 255, 2].map((op) => step(machine, op));
    expect(results).toEqual(['pushed', 'popped', 'halted', 'halted', undefined]);
  });

  test('recipes/parameters.js', () => {
    const { Point } = example('recipes/parameters.js').exports;
    expect({ ...new Point(3, 4) }).toEqual({ x: 3, y: 4 });
  });

  test('recipes/unrolled-loop.js', () => {
    const { scale, dot } = example('recipes/unrolled-loop.js').exports;
    const vector = [1, 2, 3];
    scale(vector, 10);
    expect([vector, dot([1, 2, 3], [4, 5, 6])]).toEqual([[10, 20, 3], 14]);
  });
});
