// A macro of another file behaves as the same macro defined in place.
const fs = require('node:fs');
const fc = require('fast-check');
const { createProject } = require('../support/project');
const { ADAPTERS } = require('../support/engine');
const { check, outcomeOf } = require('../support/properties');
const { runProgram } = require('../support/scenarios');

/** What the macro's file has besides the macro. */
const SURROUNDINGS = `
  export let count = 0;
  export const next = () => ++count;
  export const UNSET = {}, LIST = [1, 2], WORD = /a/g, SIZE = 3;
  export const meter = { get now() { return next(); } };
  export class Base { constructor(readonly size: number) {} run() { return this.size; } }`;

const { expression } = fc.letrec((tie) => {
  const pair = fc.tuple(tie('expression'), tie('expression'));
  return {
    expression: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom('name', 'value', 'count', 'next()', 'meter.now', 'SIZE', 'LIST.length', 'LIST.push(0)'),
      fc.constantFrom('UNSET', 'LIST', "WORD.test('a')", 'new Base(SIZE).run()', '(value === UNSET)'),
      pair.map(([left, right]) => `[${left}, ${right}]`),
      pair.map(([left, right]) => `(${left} === ${right})`),
      pair.map(([left, right]) => `(name === 'a' ? ${left} : ${right})`),
      pair.map(([left, right]) => `((value: unknown) => ${left})(${right})`),
    ),
  };
});

const STATEMENTS = [
  (value) => `log(${value});`,
  (value) => `const held = ${value}; next(); log(held, held === held);`,
  (value) => `for (const round of [0, 1]) log(round, ${value});`,
  (value) =>
    `class $Name$ extends Base { constructor(private own = ${value}) { super(1); } run() { return [this.own, super.run()]; } } log(new $Name$().run());`,
  (value) => `enum $Name$ { First = 1, Second } log($Name$.Second, $Name$[1], ${value});`,
  (value) => `const get$Name$ = () => ${value}; log(get$Name$() === get$Name$());`,
];

const body = fc
  .array(fc.tuple(fc.constantFrom(...STATEMENTS), expression), { minLength: 1, maxLength: 3 })
  .map((steps) => steps.map(([statement, value]) => `{ ${statement(value)} }`).join('\n'));
const calls = fc
  .array(fc.tuple(fc.constantFrom('a', 'b'), fc.constantFrom('1', 'UNSET', 'tick()', 'gauge.now')), {
    minLength: 1,
    maxLength: 2,
  })
  .map((all) => all.map(([name, value]) => `{ macro('${name}', ${value}); }`).join('\n'));

const project = createProject({});
let files = 0;

test('a shared macro behaves as it does in its own file', () => {
  check(
    fc.property(body, calls, fc.constantFrom('js', 'ts'), (statements, uses, language) => {
      const definition = `import { defineMacro } from 'idents.macro';${SURROUNDINGS}
        log('loaded');
        export const macro = defineMacro((name: string, value: unknown) => { ${statements} });`;
      const own = outcomeOf(`${definition}\nconst tick = next, gauge = meter;\n${uses}`, {
        filename: project.path('own.ts'),
      });
      const name = `macro${files++}.ts`;
      fs.writeFileSync(project.path(name), definition);
      const filename = project.path(`caller.${language}`);
      const shared = outcomeOf(
        `import 'idents.macro';\nimport { macro, UNSET, next as tick, meter as gauge } from './${name}';\n${uses}`,
        { filename },
      );
      expect([own.reason, shared.reason]).toEqual([undefined, undefined]);
      const { code } = shared;
      const expand = (text, file) => ADAPTERS.text(text, { filename: file });
      expect({ code, log: runProgram(filename, code, expand).log }).toEqual({
        code,
        log: runProgram(project.path('own.ts'), own.code).log,
      });
    }),
    40,
  );
});
