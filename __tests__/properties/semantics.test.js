// With no placeholders, a macro call means what a plain function of that name would do. So a random
// program can be run as it stands, and compared with its expansion.
const fc = require('fast-check');
const { check, outcomeOf } = require('../support/properties');

const IMPORT = `import { board, defineMacro, each, paste } from 'idents.macro';`;
const PLAIN = `
  const each = (list, template) => [...list].map((item, index) => template(item, index));
  const board = (cols, rows, template) => cols.flatMap((c, x) => rows.map((r, y) => template(c, r, x, y)));
  const paste = (...args) => args.pop()(...args);
  const defineMacro = (template) => template;`;

// Few names, so that they shadow each other all the time. Each is also declared around the program.
const name = fc.constantFrom('a', 'b', 'c', 'value');
const twoNames = fc.shuffledSubarray(['a', 'b', 'c', 'value'], { minLength: 2, maxLength: 2 });
const literal = fc.constantFrom(
  '0',
  '1',
  '2',
  '-3',
  '0.5',
  "'x'",
  "''",
  "'a-b'",
  'true',
  'null',
  'undefined',
);
const operator = fc.constantFrom('+', '-', '*', '**', '%', '<', '&&', '||', '??', ',');

/** A tagged template whose holes are arbitraries. */
const code = (parts, ...holes) =>
  fc.tuple(...holes).map((values) => parts.reduce((text, part, index) => text + values[index - 1] + part));

const { expression, statements } = fc.letrec((tie) => {
  const e = tie('expression');
  const list = fc.array(e, { maxLength: 2 }).map((items) => `[${items}]`);
  const params = twoNames.map((names) => names.join(', '));
  const block = code`{ ${tie('statements')} }`;
  return {
    expression: fc.oneof(
      { depthSize: 'small', maxDepth: 4 },
      name,
      literal,
      name,
      code`((${e}) ${operator} (${e}))`,
      code`(${name} * ${name} - -${name})`,
      code`(${e} ? ${e} : ${e})`,
      code`(${fc.constantFrom('-', '!', 'typeof ')}(${e}))`,
      code`\`<\${${e}}\${${name}}>\``,
      code`({ ${name}, k: ${e}, [${name} + 'k']: ${e} })`,
      code`(${e})?.${fc.constantFrom('length', 'k', '[0]', 'k?.k')}`,
      code`((${name}) => ${e})(${e})`,
      list,
      code`each(${list}, (${params}) => ${e})`,
      code`[...each(${list}, (${name}) => ${e})]`,
      code`paste(${e}, ${e}, (${params}) => ${e})`,
      code`paste({ k: ${e} }, ({ k: ${name} = 7 }) => ${e})`,
      twoNames.chain(
        ([x, y]) =>
          code`paste(${e}, (${fc.constant(x)}) => { const ${fc.constant(y)} = ${fc.constant(x)}; if (${name}) return ${e}; return ${e}; })`,
      ),
      code`outer(${e})`,
    ),
    statement: fc.oneof(
      { depthSize: 'small', maxDepth: 3 },
      code`log(${e});`,
      code`{ const ${name} = runtime; ${tie('statement')} }`,
      code`if (${e}) ${tie('statement')} else ${tie('statement')}`,
      code`for (const ${name} of [1, 2]) ${tie('statement')}`,
      code`each(${list}, (${params}) => ${block});`,
      code`each([next(), ${e}, next()], (${name}) => ${block});`,
      code`board([1, ${e}], ['r'], (${params}) => ${block});`,
      twoNames.chain(
        ([x, y]) =>
          code`paste(${e}, (${fc.constant(x)}) => { let ${fc.constant(y)} = ${fc.constant(x)}; ${fc.constant(y)} += 1; ${tie('statement')} });`,
      ),
    ),
    statements: fc.array(tie('statement'), { minLength: 1, maxLength: 2 }).map((list) => list.join('\n')),
  };
});

const program = code`
  const a = 10, b = [4, 5];
  let c = 0, count = 0;
  c = 30;
  const next = () => ++count;
  const outer = defineMacro((value) => [value, a, c]);
  function main(value, runtime) {
    ${statements}
    log(${expression}, count);
  }
  main('v', 'r');`;

function logOf(source) {
  const log = [];
  new Function('log', source)((...values) => log.push(structuredClone(values)));
  return log;
}

test('an expansion behaves as the plain loop does', () => {
  const counts = { expanded: 0, refused: 0 };
  check(
    fc.property(program, (body) => {
      const { code: expanded, reason } = outcomeOf(IMPORT + body);
      counts[reason ? 'refused' : 'expanded']++;
      if (reason) expect(reason).toMatch(/has to run exactly once/);
      else expect(logOf(expanded)).toEqual(logOf(PLAIN + body));
    }),
    300,
  );
  expect(counts.expanded).toBeGreaterThan(counts.refused * 2);
});

test('a pasted name never disturbs a plain one', () => {
  const pool = ['a', 'tmp', 'tmp_1', 'value', 'Map', 'delete', '_delete', 'undefined', 'outer'];
  const names = fc.shuffledSubarray(pool, { minLength: 1, maxLength: 4 });
  const counts = { expanded: 0, refused: 0 };
  check(
    fc.property(names, fc.constantFrom('tmp', 'value', 'a'), (pasted, local) => {
      const { code: expanded, reason } = outcomeOf(`${IMPORT}
        let outer = 1; outer++;
        function main() {
          each([${pasted.map((x) => `['${x}', outer, Map]`)}], ([x, passed, type], index) => {
            const ${local} = index;
            const $x$ = [${local}, passed, type === globalThis.Map, paste(undefined, (u) => u)];
            log($x$);
          });
        }
        main();`);
      counts[reason ? 'refused' : 'expanded']++;
      if (reason) expect(reason).toMatch(/ambiguous/);
      else expect(logOf(expanded)).toEqual(pasted.map((_, index) => [[index, 2, true, undefined]]));
    }),
    100,
  );
  expect(counts.expanded).toBeGreaterThan(counts.refused * 9);
});
