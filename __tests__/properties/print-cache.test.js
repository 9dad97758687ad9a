// Long lists are printed through a cache, which must give what the printer gives and must spare it work.
const fc = require('fast-check');
const { load } = require('../support/engine');
const { check } = require('../support/properties');
const { withImport } = require('../support/source');

const generator = load('@babel/generator');
const { resolveLimits } = load('../../dist/src/support/options');
const { expandText } = load('../../dist/src/text');
const { generateMapped, programOf } = load('../../dist/src/text/generate');
const { generateStatements } = load('../../dist/src/text/print-cache');

const STATEMENTS = [
  'const a$i$ = x;',
  '/** Is $x$. */ const b$i$ = [x, i, -i]; // $i$',
  '/**\n * First $x$\n *\n   $x$\n */\nfunction c$i$(p = x) { return `${p}\n${x}`; }',
  'f({ x, d$i$, k: d$i$, [x]: 1 }, x.y, x.y(f), (i / 2).z(f));',
  'var { e1: e$i$ = 1 } = f, { g$i$ } = f;',
  'if (i % 3) f(x); else for (const h of x) { g(typeof x, "\ue0000\ue001", /\ue0001\ue001/); }',
  'f(<p a="b" c={x} d$i$>text {x}</p>);',
  'class K$i$ { $x$ = x; static m(): typeof i {} }',
];
const value = fc.constantFrom(
  "'a'",
  "'a longer one'",
  "'async'",
  "'l1\\nl2'",
  "''",
  "'\\ue000'",
  '1',
  '10.5',
  '-1',
);

function expand(statements, values) {
  const text = withImport(`each.export([${values}], (x, i) => {\n${statements.join('\n')}\n});`);
  return expandText({ path: 'a.tsx', text }, { limits: resolveLimits() }).program.body;
}

/** Prints through the cache, and counts the statements that still reach the printer, which is only watched. */
function printCounting(nodes) {
  const spy = jest.spyOn(generator, 'generate');
  try {
    const printed = generateStatements(nodes);
    return { printed, uncached: spy.mock.calls.flatMap(([program]) => program.body).length };
  } finally {
    spy.mockRestore();
  }
}

test('copies that differ only in names, literals and comments cost the printer nothing more', () => {
  const [few, many] = [50, 500].map((length) => {
    const names = Array.from({ length }, (_, index) => `'n${index}'`);
    return printCounting(expand(['/** Is $x$. */ const $x$ = [x, i];'], names)).uncached;
  });
  expect(few).toBeGreaterThan(0);
  expect(many).toBe(few);
});

test('the cache prints the same text and the same mappings', () => {
  const counts = { cached: 0, uncached: 0 };
  const body = fc.shuffledSubarray(STATEMENTS, { minLength: 1, maxLength: 3 });
  check(
    fc.property(body, fc.array(value, { minLength: 40, maxLength: 50 }), (statements, values) => {
      const nodes = expand(statements, values);
      const linesOf = ({ code, mappings }) =>
        code
          .split('\n')
          .map((line, index) => [
            line,
            (mappings[index] ?? []).map((segment) => segment.slice(0, 4)).join(' '),
          ]);
      const { printed, uncached } = printCounting(nodes);
      // A statement that the printer never saw can only have come from the cache.
      counts[uncached < nodes.length ? 'cached' : 'uncached']++;
      // Each statement alone is the yardstick, since the printer spaces neighbours by their comments.
      const alone = nodes.flatMap((node) => linesOf(generateMapped(programOf([node]))));
      const isText = ([line]) => line !== '';
      expect(linesOf(printed).filter(isText)).toEqual(alone.filter(isText));
    }),
    60,
  );
  expect(counts.cached).toBeGreaterThan(counts.uncached);
});
