// A program with a repeating variable behaves as the one in which each repeated thing is written out for each item.
const fc = require('fast-check');
const { check, outcomeOf } = require('../support/properties');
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
];

const { expression } = fc.letrec((tie) => {
  const pair = fc.tuple(tie('expression'), tie('expression'));
  return {
    expression: fc.oneof(
      { maxDepth: 2 },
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

function programOf(list, repeat) {
  return `
    let count = 0;
    const a = 10, seen = {}, next = () => ++count;
    ${list.map(([form, value]) => `{ ${form(repeat, value)} }`).join('\n')}
    log(seen, count);`;
}

test('a repeating variable behaves as the copies written by hand do', () => {
  check(
    fc.property(items, steps, (pairs, list) => {
      const copyFor = (text, [key, size]) =>
        text
          .replaceAll('$key$', key)
          .replace(/\bkey\b/g, `'${key}'`)
          .replace(/\bsize\b/g, `(${size})`);
      const byHand = programOf(list, (text) => pairs.map((pair) => copyFor(text, pair)).join(' '));
      const { code, reason } = outcomeOf(
        `import { each } from 'idents.macro';
        const [key, size] = each(${JSON.stringify(pairs)});${programOf(list, (text) => text)}`,
        { lang: 'jsx' },
      );
      expect(reason).toBeUndefined();
      // The code is there to show in a failure.
      expect({ code, ...runProgram('main.jsx', code) }).toEqual({ code, ...runProgram('main.jsx', byHand) });
    }),
    100,
  );
});
