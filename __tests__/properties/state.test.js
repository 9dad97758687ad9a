// Random programs that change objects, compare them and call functions with effects. Each must behave as it does with
// plain functions for the macros, or be refused at a token.
const fc = require('fast-check');
const { createProject } = require('../support/project');
const { check, outcomeOf } = require('../support/properties');
const { runProgram } = require('../support/scenarios');

const IMPORT = `import { defineMacro, each, paste } from 'idents.macro';`;
const ITEMS = `[{ id: 'a', n: 1, tags: ['x'], run: () => 1 }, { id: 'b', n: 2, tags: [], run() { return 2; } }]`;

const FILES = {
  'data.js': `export const LIST = ${ITEMS};`,
  'registry.js': `
    export const LIST = ${ITEMS};
    export const extend = () => void LIST.push({ id: 'extended', n: 7, tags: [], run: () => 7 });`,
  'tools.js': `
    export const relay = (value) => value;
    export const apply = (action, value) => void action(value);
    export const dropLast = (list) => void list.pop();
    export const bump = (item) => void item.n++;
    export let ticks = 0;
    export const tick = () => ++ticks;`,
  'plugin.js': `import { LIST } from './data.js'; LIST[0].n = 50;`,
  'setup.js': `import { LIST } from './data.js'; import { dropLast } from './tools.js'; dropLast(LIST);`,
};

const oneOf = fc.constantFrom;

/** A tagged template whose holes are arbitraries, or text. */
const code = (parts, ...holes) =>
  fc
    .tuple(...holes.map((hole) => (typeof hole === 'string' ? fc.constant(hole) : hole)))
    .map((values) => parts.reduce((text, part, index) => text + values[index - 1] + part));

const lines = (line, minLength, maxLength) =>
  fc.array(line, { minLength, maxLength }).map((list) => list.join('\n'));

/** One of the forms, with `inner` in the place of its `@`. */
const within = (forms, inner) =>
  fc.tuple(oneOf(...forms), inner).map(([form, text]) => form.replace('@', () => text));

/** Expressions that give the very object that they are given. */
const ALIASES = [
  '[@][0]',
  '({ key: @ }).key',
  '({ ...{ key: @ } }).key',
  '(log ? @ : null)',
  '(null ?? @)',
  '((value) => value)(@)',
  '((...rest) => rest[0])(@)',
  '((value = @) => value)()',
  '(({ key }) => key)({ key: @ })',
  '(function () { return this; }).call(@)',
  '(function () { return arguments[0]; }).apply(null, [@])',
  '(function* () { yield @; })().next().value',
  '({ get key() { return @; } }).key',
  'new (class { #kept; constructor(value) { this.#kept = value; } open() { return this.#kept; } })(@).open()',
  "new Map([['key', @]]).get('key')",
  '[...new Set([@])][0]',
  '[@].map((value) => value).at(0)',
  '[[@]].flat().find(Boolean)',
  'Object.values({ key: @ })[0]',
  'Object.assign({}, { key: @ }).key',
  'relay(@)',
];

const aliasOf = (object) =>
  fc.oneof(object, within(ALIASES, object), within(ALIASES, within(ALIASES, object)));

const TOOLS = `import { apply, bump, dropLast, relay, tick, ticks } from './tools.js';`;

const declaration = oneOf(
  `const LIST = ${ITEMS};`,
  `export const LIST = ${ITEMS};`,
  `const LIST = Object.freeze(${ITEMS}.map((item) => item)).slice();`,
  `const make = () => ${ITEMS}; const LIST = make();`,
  `const config = { list: ${ITEMS} }; const LIST = config.list;`,
  `import { LIST } from './data.js';`,
);

/** Lists that hold the items of `LIST`. */
const view = oneOf(
  'LIST',
  'LIST',
  '[...LIST]',
  '[LIST[0]]',
  'LIST.slice(0, 1)',
  'LIST.toReversed()',
  "LIST.filter(({ id }) => id !== 'b')",
  'Object.values(LIST)',
);

/** The file that is built lies beside `FILES`. */
function expectPlainBehaviour(program, { runs, refusal, leastShare }) {
  const filename = createProject(FILES).path('main.js');
  const counts = { expanded: 0, all: 0 };
  check(
    fc.property(program, (body) => {
      const source = `${IMPORT}\n${TOOLS}\n${body}`;
      const { code: expanded, reason } = outcomeOf(source, { filename });
      counts.all++;
      if (reason) return void expect(reason).toMatch(refusal);
      counts.expanded++;
      // The code is there to show in a failure.
      expect({ expanded, ...runProgram(filename, expanded) }).toEqual({
        expanded,
        ...runProgram(filename, source),
      });
    }),
    runs,
  );
  expect(counts.expanded / counts.all).toBeGreaterThanOrEqual(leastShare);
}

describe('a list and the code around it', () => {
  /** Statements that do `action`, which names the object `it`. */
  const applied = (action, object) =>
    fc.oneof(
      code`{ const it = ${aliasOf(object)}; ${action}; }`,
      code`{ let it; [it] = [${aliasOf(object)}]; ${action}; }`,
      code`for (const it of [${aliasOf(object)}]) ${action};`,
      code`{ function change(it) { ${action}; } change(${aliasOf(object)}); }`,
      code`({ kept: ${aliasOf(object)}, change() { const it = this.kept; ${action}; } }).change();`,
      code`new (class { constructor(it) { ${action}; } })(${aliasOf(object)});`,
      code`apply((it) => { ${action}; }, ${aliasOf(object)});`,
    );
  const changeOfList = (list) =>
    applied(
      oneOf(
        "it.push({ id: 'c', n: 3, tags: [], run: () => 3 })",
        'it.reverse()',
        'it.length = 1',
        "it[0] = { id: 'd', n: 4, tags: [], run: () => 4 }",
        'Array.prototype.reverse.call(it)',
        'if (it.length > 1) dropLast(it)',
      ),
      list,
    );
  const changeOfItem = (item) =>
    applied(
      oneOf(
        'it.n += 10',
        'delete it.n',
        "it.tags.push('y')",
        'it.extra = true',
        'Object.assign(it, { n: 9 })',
        "Reflect.set(it, 'n', 8)",
        'bump(it)',
      ),
      item,
    );
  const read = oneOf(
    'item.n',
    'item.id + item.n',
    'item.tags.length',
    "item.tags.includes('y')",
    "item.n > 1 ? 'many' : 'one'",
    "'extra' in item",
    'Object.keys(item)',
    'JSON.stringify(item)',
    'item.run()',
    'item',
  );
  const observation = fc.oneof(
    code`log(each(${view}, (item) => ${read}));`,
    code`each(${view}, (item) => { log(${read}); });`,
    code`each(${view}, ({ n, tags }) => { if (n === 1 && tags.length === 1) log('untouched'); });`,
    code`log(paste(LIST[0], (item) => ${read}));`,
    code`paste(LIST, (list) => { if (list.length === 2) log(list[0].n); });`,
  );
  const harmless = fc.oneof(
    changeOfList(oneOf('[...LIST]', 'LIST.slice()', 'LIST.map((item) => item)', 'Array.from(LIST)')),
    changeOfItem(oneOf('structuredClone({ n: LIST[0].n, tags: LIST[0].tags })', '{ ...LIST[0], tags: [] }')),
    applied(oneOf('log(it.length)', 'log(it)', 'it.forEach((item) => log(item.n))'), fc.constant('LIST')),
  );

  test('a change is seen or refused, by whatever way it comes', () => {
    const change = fc.oneof(
      changeOfList(fc.constant('LIST')),
      changeOfItem(oneOf('LIST[0]', 'LIST.at(-1)', 'LIST.find(Boolean)', '[...LIST][0]')),
      code`each(${view}, (item) => { ${changeOfItem(fc.constant('item'))} });`,
    );
    const start = fc.oneof(
      {
        weight: 4,
        arbitrary: code`${declaration}\n${lines(fc.oneof(harmless, observation), 0, 1)}\n${change}`,
      },
      oneOf(
        `import { extend, LIST } from './registry.js'; extend();`,
        `import { LIST } from './data.js'; import './plugin.js';`,
        `import { LIST } from './data.js'; import './setup.js';`,
      ),
    );
    expectPlainBehaviour(code`${start}\n${lines(observation, 1, 2)}`, {
      runs: 50,
      refusal: /is mutated (on line \d+|in \S+:\d+)/,
      leastShare: 0.5,
    });
  });

  test('reading it, or changing a copy, is never refused', () => {
    expectPlainBehaviour(code`${declaration}\n${harmless}\n${observation}`, {
      runs: 25,
      refusal: /^$/,
      leastShare: 1,
    });
  });
});

// Data that is written in place as an argument is a fresh literal at each use, so all of these lists have names.
test('the objects and functions of a named list keep their identity', () => {
  const part = oneOf('item', 'item.tags', 'item.run');
  const atRunTime = oneOf('LIST[0]', 'LIST[1]', 'LIST[0].tags', 'LIST[1].run', 'kept[0]', 'kept.at(-1)');
  const step = fc.oneof(
    code`kept.push(${atRunTime});`,
    code`each(${view}, (item) => { kept.push(${aliasOf(part)}); });`,
    code`kept.push(...each(${view}, (item) => ${part}));`,
    code`each(${view}, ({ tags, run }) => { kept.push(${oneOf('tags', 'run')}); });`,
    code`for (const round of [1, 2]) kept.push(paste(LIST[0], (item) => ${part}));`,
    code`{ const get = each(${view}, (item) => () => ${part})[0]; kept.push(get(), get()); }`,
    code`keep(LIST[1]);`,
    code`log(each(${view}, (item) => ${aliasOf(part)} === ${atRunTime}));`,
    code`log(each(${view}, (item) => kept.indexOf(${part})));`,
    code`log(each(${view}, (item) => each(${view}, (other) => other === item)));`,
    code`log(each(${view}, (item) => new Set([${part}, ${part}]).size));`,
    code`each(${view}, (item) => { switch (kept[0]) { case ${part}: log(item.id); } });`,
  );
  const program = code`${declaration}
    const kept = [];
    const keep = defineMacro((value) => { kept.push(value); });
    ${lines(step, 1, 4)}
    log(kept.map((value) => kept.indexOf(value)));`;
  expectPlainBehaviour(program, { runs: 50, refusal: /is mutated on line/, leastShare: 0.9 });
});

test('an argument is evaluated once, in its turn, before the template', () => {
  const state = oneOf(
    'count',
    'box.n',
    'queue.length',
    'queue[0]',
    'ticks',
    'count + 1',
    'box.peek()',
    '`${queue}`',
    '(2 in queue)',
  );
  const effect = oneOf(
    'next()',
    'count++',
    '(box.n *= 2)',
    'queue.shift()',
    'box.take()',
    'tick()',
    'noisy(1)',
  );
  const argument = fc.oneof(state, effect, oneOf('1', 'double(2)', 'double(count)'));
  const operand = fc.oneof({ weight: 3, arbitrary: oneOf('a', 'b') }, state, effect);
  const value = fc.oneof(
    code`[${operand}, ${operand}]`,
    code`[${operand}, ${operand}, ${operand}]`,
    code`${operand} % 2 ? ${operand} : ${operand}`,
    code`[1, 2].map(() => ${operand})`,
  );
  const statement = fc.oneof(
    code`log(${value});`,
    code`${effect};`,
    code`if (${operand} > 1) log(${operand});`,
    code`later.push(() => ${operand});`,
  );
  const body = lines(statement, 1, 3);
  const call = fc.oneof(
    code`paste(${argument}, ${argument}, (a, b) => ${value})`,
    code`each([${argument}, ${argument}], (a, b) => ${value})`,
    code`paste(${argument}, ${argument}, (a, b) => { ${body} return ${operand}; })`,
  );
  const step = fc.oneof(
    code`paste(${argument}, ${argument}, (a, b) => { ${body} });`,
    code`each([${argument}, ${argument}], (a, b) => { ${body} });`,
    code`{ const twice = defineMacro((a, b) => { ${body} }); twice(${argument}, ${argument}); }`,
    code`{ const result = ${call}; log(result); }`,
    code`log(${argument}, ${call});`,
    code`{ const unused = ${effect}; log(each([1], (a) => a)); }`,
  );
  const program = code`
    let count = 0;
    const next = () => ++count;
    const double = (n) => n * 2;
    const noisy = (n) => (log('called'), n);
    const queue = [5, 6, 7, 8];
    const box = { n: 1, peek() { return this.n; }, take() { return this.n++; } };
    const later = [];
    ${lines(step, 1, 2)}
    log(later.map((get) => get()), count, box.n, queue, ticks);`;
  expectPlainBehaviour(program, {
    runs: 50,
    refusal: /has to run exactly once|may have changed by the time/,
    leastShare: 0.8,
  });
});
