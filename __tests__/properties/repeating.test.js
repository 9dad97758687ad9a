// A program with a repeating variable behaves as the one in which each repeated thing is written out for each item.
const fc = require('fast-check');
const { check, outcomeOf } = require('../support/properties');
const { createProject } = require('../support/project');
const { runProgram } = require('../support/scenarios');

/**
 * Each form is given `repeat(text, separator)` and an expression, and gives a statement. `text` has the placeholder
 * `$key$` in its name. The expression may use the item's `key` and `size`.
 */
const FORMS = [
  (repeat, value) => `${repeat(`const $key$_1 = ${value};`)} ${repeat('seen.$key$ = $key$_1;')}`,
  (repeat, value) =>
    `${repeat(`function $key$_2(a) { return ${value}; }`)} ${repeat('seen.$key$ = $key$_2(3);')}`,
  (repeat, value) => `log({ first: next(), ${repeat(`$key$: ${value},`)} last: next() });`,
  (repeat, value) => `log(new (class { ${repeat(`$key$ = ${value};`)} last = next(); })());`,
  (repeat, value) => `log({ ...{ ${repeat(`get $key$() { return ${value}; },`)} } });`,
  (repeat, value) => `const { ${repeat(`$key$: $key$_3 = ${value},`)} ...rest } = { b: 0, z: 1 }; log(rest);`,
  (repeat, value) => `log(((${repeat(`$key$_4 = ${value},`)}) => [${repeat('$key$_4,')}])(8));`,
  (repeat, value) => `log(<p ${repeat(`$key$={${value}}`)} />);`,
  (repeat, value) => `if (next() % 2) { ${repeat(`seen.$key$ = ${value};`)} }`,
  (repeat, value) => repeat(`$key$: for (const a of [1, 2]) { log(${value}); if (a) break $key$; }`),
  (repeat, value) =>
    `for (const a of ['b', 'z']) switch (a) { ${repeat(`case key: log(${value}); break;`)} default: log(a); }`,
  // A constant that is computed from the item is one variable for each, which runs once, where it stands.
  (repeat, value) =>
    `${repeat(`const held = ${value};`)} seen.a = seen.b = next(); ${repeat('seen.$key$ = [held, held];')}`,
  (repeat, value) =>
    `${repeat('const held = seen[key];')} ${repeat(`seen.$key$ = ${value};`)} ${repeat('$key$: log(held, held === seen[key]);')}`,
  (repeat, value) =>
    `${repeat(`const held = [key, ${value}];`)} ${repeat('const $key$_5 = () => held;')} ${repeat('$key$: log($key$_5() === $key$_5());')}`,
  (repeat) =>
    `${repeat("const held = new RegExp(key[0], 'g');")} ${repeat('$key$: log(held.test(key), held.test(key));')}`,
  (repeat, value) =>
    `const calls = []; for (let a = 0; a < 2; a++) { ${repeat(`const held = [key, a, ${value}];`)} ${repeat('$key$: calls.push(() => held);')} } log(calls.map((call) => call()));`,
  (repeat, value) =>
    `await (async () => { ${repeat(`const held = await [key, ${value}];`)} log(next()); ${repeat('$key$: log(held);')} })();`,
  (repeat, value) =>
    `log(new (class extends Base { own = 4; run() { ${repeat(`const held = [key, this.own++, super.run(), ${value}];`)} return { ${repeat('$key$: [held, held],')} }; } })().run());`,
  // A pattern that cannot be one long pattern repeats whole.
  (repeat, value) =>
    `${repeat(`const [$key$_6, set$key$] = [${value}, next()];`)} ${repeat('$key$: log($key$_6, set$key$);')}`,
  (repeat, value) =>
    `${repeat(`const { data: $key$_7 } = { data: ${value} };`)} ${repeat('$key$: log($key$_7);')}`,
];

const { expression } = fc.letrec((tie) => {
  const pair = fc.tuple(tie('expression'), tie('expression'));
  return {
    expression: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom('meter.now', 'imported.now'),
      fc.constantFrom('key', 'size', 'a', 'next()', 'key.toUpperCase()', 'seen.$key$', '-size', 'size ** 2'),
      pair.map(([left, right]) => `[${left}, ${right}]`),
      pair.map(([left, right]) => `(${left} + ${right})`),
      pair.map(([left, right]) => `(size > 0 ? ${left} : ${right})`),
      pair.map(([left, right]) => `((a) => ${left})(${right})`),
    ),
  };
});

const items = fc.uniqueArray(
  fc.tuple(fc.constantFrom('a', 'b', 'next', 'seen'), fc.integer({ min: -1, max: 2 })),
  {
    selector: ([key]) => key,
    maxLength: 3,
  },
);

const steps = fc.array(fc.tuple(fc.constantFrom(...FORMS), expression), { minLength: 1, maxLength: 3 });

const project = createProject({
  'meter.js': 'let n = 0; export const imported = { get now() { return ++n; } };',
});
const filename = project.path('main.jsx');

function programOf(list, repeat) {
  return `
    import { imported } from './meter.js';
    let count = 0;
    const a = 10, seen = {}, next = () => ++count, meter = { get now() { return next(); } };
    class Base { run() { return next(); } }
    async function main() {
      ${list.map(([form, value]) => `{ ${form(repeat, value)} }`).join('\n')}
      log(seen, count, imported.now);
    }
    main().catch((error) => log('thrown', String(error)));`;
}

/** What a program has logged when it is done. */
async function logOf(code) {
  const { log } = runProgram(filename, code);
  await new Promise((resolve) => setImmediate(resolve));
  return log;
}

test('a repeating variable behaves as the copies written by hand do', () =>
  check(
    fc.asyncProperty(items, steps, async (pairs, list) => {
      const copyFor = (text, [key, size]) =>
        text
          .replaceAll('$key$', key)
          .replace(/\bheld\b/g, `held_of_${key}`)
          .replace(/\bkey\b/g, `'${key}'`)
          .replace(/\bsize\b/g, `(${size})`);
      const byHand = programOf(list, (text) => pairs.map((pair) => copyFor(text, pair)).join(' '));
      // A constant repeats only if it is computed from the item, as `(key, …)` is.
      const once = (text) => text.replace(/^const held = (.*);$/, 'const held = (key, $1);');
      const { code, reason } = outcomeOf(
        `import { each } from 'idents.macro';
        const [key, size] = each(${JSON.stringify(pairs)});${programOf(list, once)}`,
        { filename },
      );
      expect(reason).toBeUndefined();
      // The code is there to show in a failure.
      expect({ code, log: await logOf(code) }).toEqual({ code, log: await logOf(byHand) });
    }),
    120,
  ));
