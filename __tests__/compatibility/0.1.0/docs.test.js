// The examples of the README and the docs. Each page has a folder in docs/.
const fs = require('node:fs');
const { ADAPTER_NAMES, COMMAND, runFile } = require('../../support/compatibility');
const { failure, run } = require('../../support/engine');
const { createProject } = require('../../support/project');

const pathOf = (file) => `${__dirname}/docs/${file}`;

describe.each(ADAPTER_NAMES)('through the %s adapter', (adapter) => {
  const example = (file, settings) => runFile(adapter, pathOf(file), settings);
  const squares = Object.fromEntries(
    [...'ABCDEFGH'].flatMap((file, x) => [...'12345678'].map((rank, y) => [file + rank, y * 8 + x])),
  );

  test.each([
    ['readme/squares.ts', squares],
    ['macros/define-macro.js', { TWO: 2, ONE: 1, ZERO: 0 }],
    ['macros/helpers.js', { FILES: ['a', 'b', 'c'], TITLES: ['First Name'] }],
    ['macros/doc.js', { HOUR: 3600 }],
    ['placeholders/own-names.js', { A1: 0, H8: 63 }],
    ['placeholders/reserved-words.js', { get: 'GET', delete: 'DELETE' }],
    ['values/interfaces.ts', {}],
    ['evaluation/imported-data.js', { NOT_FOUND: 404, GONE: 410 }],
    ['builds/icons.js', { HomeIcon: { name: 'home' }, SearchIcon: { name: 'search' } }],
    ['cli/sizes.ts', { SMALL: 8, LARGE: 16 }],
    ['typescript/squares.ts', squares],
    ['typescript/pasted-enum.ts', { Colour: { Red: 'red', Green: 'green' } }],
  ])('%s', (file, exports) => {
    expect(example(file).exports).toEqual(exports);
  });

  test('readme/accessors.ts', () => {
    const { getName, getEmail, setEmail, ...others } = example('readme/accessors.ts').exports;
    const user = { name: 'Ada', email: 'old' };
    setEmail(user, 'new');
    expect([getName(user), getEmail(user), others]).toEqual(['Ada', 'new', {}]);
  });

  test('macros/placeholder-names.ts', () => {
    const { exports, locals } = example('macros/placeholder-names.ts', { locals: ['l1', 'l2', 'r1', 'r2'] });
    expect(exports).toEqual({ Pin: { Pin09: 9, Pin0A: 10, 9: 'Pin09', 10: 'Pin0A' } });
    expect(locals).toEqual({ l1: ['l', 1], l2: ['l', 2], r1: ['r', 1], r2: ['r', 2] });
  });

  test('macros/class-members.js', () => {
    const { Size } = example('macros/class-members.js', { locals: ['Size'] }).locals;
    const size = new Size();
    expect([size.width, size.height, 'height' in size, Object.keys(size)]).toEqual([1, undefined, true, []]);
  });

  test('macros/rename.js', () => {
    const { createHttpClient, ...others } = example('macros/rename.js').exports;
    expect([createHttpClient.name, others]).toEqual(['createHttpClient', {}]);
  });

  test('macros/struct.ts', () => {
    const { Ticket } = example('macros/struct.ts').exports;
    const ticket = new Ticket({ id: 7 });
    expect([ticket.id, ticket.getId(), ticket.setId]).toEqual([7, 7, undefined]);
  });

  test('values/folding.js', () => {
    const { exports } = example('values/folding.js', { globals: { user: { name: 'Ada' } } });
    expect(exports).toEqual({ entries: [{ name: 'Ada', id: 'NAME_1' }] });
  });

  test('values/code.js', () => {
    const views = { Home: Symbol('Home'), About: Symbol('About') };
    const mount = (view) => ({ mounted: view });
    const { exports } = example('values/code.js', { globals: { mount }, modules: { views } });
    expect(exports).toEqual({ homeRoute: { mounted: views.Home } });
  });

  test('values/effects.js', () => {
    let count = 0;
    const logged = [];
    example('values/effects.js', { globals: { next: () => ++count, log: (...ids) => logged.push(ids) } });
    expect([count, logged]).toEqual([1, [[1, 1]]]);
  });

  test('values/swap.js', () => {
    expect(example('values/swap.js', { locals: ['tmp', 'other'] }).locals).toEqual({ tmp: 2, other: 1 });
  });

  test('evaluation/invalid-name.ts', () => {
    expect(failure(() => example('evaluation/invalid-name.ts'))).toMatchObject({
      name: 'MacroError',
      file: expect.stringContaining('invalid-name.ts'),
      line: 2,
      column: 14,
      loc: { line: 2, column: 13 },
      reason: expect.stringContaining('a-1'),
      frame: expect.stringContaining('^'),
    });
  });

  test('typescript/templates.ts', () => {
    const { exports, printed } = example('typescript/templates.ts');
    const { getName, getAge, onLoad, onSave, ...data } = exports;
    const user = { name: 'Ada', age: 36 };
    expect([getName(user), getAge(user)]).toEqual(['Ada', 36]);
    onLoad('a');
    onSave('b');
    expect(printed).toEqual(['load a', 'save b']);
    expect(data).toEqual({
      squares: [1, 4, 9],
      corner: [0, 7],
      widths: { sm: 0, lg: 1 },
      Colour: { Red: 'red', Green: 'green' },
    });
  });
});

describe('idents expand', () => {
  function exportsOf(file, files) {
    const { status, stdout, stderr } = createProject(files).node([COMMAND, 'expand', file]);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    return run(stdout, { lang: 'ts' });
  }

  test('cli/sizes.ts', () => {
    const files = { 'sizes.ts': fs.readFileSync(pathOf('cli/sizes.ts')) };
    expect(exportsOf('sizes.ts', files)).toEqual({ SMALL: 8, LARGE: 16 });
  });

  test('cli/limits.json, as package.json, allows a list that is longer than the default', () => {
    const files = {
      'package.json': fs.readFileSync(pathOf('cli/limits.json')),
      'long.ts': `import { each, range } from 'idents.macro';
        export const N$n$ = each(range(1, 300000).slice(-1), (n) => n);`,
    };
    expect(exportsOf('long.ts', files)).toEqual({ N300000: 300_000 });
  });
});
