// The editor reuses a large expansion after some edits. The result must be that of expanding again.
const fc = require('fast-check');
const { check } = require('../../support/properties');
const { Workspace } = require('../../../dist/src/editor/workspace');
const { resolveLimits } = require('../../../dist/src/support/options');

const SOURCE = `import { each, range } from 'idents.macro';
import { shared } from 'elsewhere';
export function before() { return 1; }
const STEP = 2;
const LIST = range(0, 999);
const scale = (n: number) => n * STEP;
interface Row { size: number }
each.export(LIST, (n) => {
  function get$n$(row: Row) { return row.size + scale(n); }
});
export function after(row: Row) { return get1(row) + 2; }
`;

function open() {
  const seen = { expansions: 0 };
  const limitsFor = () => (seen.expansions++, resolveLimits({}));
  const workspace = new Workspace({
    limitsFor,
    openFiles: () => [],
    bufferOf() {},
    onStale() {},
    log: console.error,
  });
  return { seen, documentOf: (text) => workspace.documentOf('/nowhere/a.ts', text) };
}

function summaryOf({ view, problems, expansion }) {
  const { usedByBuild, buildImports } = expansion ?? {};
  return {
    problems,
    ...(expansion && {
      text: view.text,
      pieces: view.pieces,
      tokens: view.tokens,
      usedByBuild,
      buildImports,
    }),
  };
}

test.each([
  ['a function above', 'return 1;', 'const one = 1; return one;', true],
  ['a function below', '+ 2;', '* row.size;', true],
  ['a new statement', '+ 2; }\n', '+ 2; }\nconst added: string = 1; // A note.\n', false],
  ['a direct eval', 'return 1;', "eval('LIST.pop()');", false],
  ['the list', '999', '998', false],
  ['a constant that a template reaches', 'STEP = 2', 'STEP = 3', false],
  ['a change of the list', 'return 1;', 'LIST.pop();', false],
  ['a rival of a generated name', 'function before', 'function get7', false],
  ['a new macro call', 'return 1;', 'return range(1, 2);', false],
  ['a stray placeholder', 'return 1;', 'return $n$;', false],
  ['a new use of an import', 'return 1;', 'return shared();', true],
  ['a comment above the template', 'each.export', '// @ts-ignore\neach.export', false],
  ['a syntax error', '+ 2;', '+ ;', false],
])('%s', (_what, old, text, isReused) => {
  const edited = SOURCE.replace(old, () => text);
  const { seen, documentOf } = open();
  documentOf(SOURCE);
  const document = documentOf(edited);
  expect(seen.expansions).toBe(isReused ? 1 : 2);
  expect(JSON.stringify(summaryOf(document))).toBe(JSON.stringify(summaryOf(open().documentOf(edited))));
});

/** A source whose expansion rests on much: a list, a function, a type, an import, and an object with no getter. */
const withHoles = (inFunction, inObject, inClass) => `import { each, range } from 'idents.macro';
import { shared } from 'elsewhere';
export function before(row: unknown) { ${inFunction} }
const STEP = 2;
const LIST = range(0, 249);
const scale = (n: number) => n * STEP;
const meter = { size: 1, ${inObject} };
interface Row { size: number }
class Other { ${inClass} }
const twice = each(['size'], (key) => each([meter[key]], (size) => size + size));
each.export(LIST, (n) => {
  const tmp = scale(n);
  function get$n$(row: Row) { return row.size + tmp + shared + 'some text that makes each copy longer'; }
});
`;

const STATEMENTS = [
  ...[
    'return 1;',
    'let tmp = 1;',
    'var get1;',
    'let tmp_1;',
    'get7(row);',
    'new Other();',
    '// LIST.pop()\n',
  ],
  ...[
    'LIST.pop();',
    'show(LIST);',
    'return STEP;',
    'scale(1);',
    'meter.size++;',
    'shared();',
    'twice.pop();',
  ],
  ...[
    "eval('LIST.pop()');",
    '\\u004cIST.pop();',
    'let a: Row;',
    '/** @type {Row} */ let b;',
    'return `${1}`;',
  ],
  ...["Object.defineProperty(meter, 'size', { get: next });", 'range(1, 2);', 'return $n$;', '}{', '/*'],
];
const PROPERTIES = ['', 'other: 2', 'get size() { return next(); }', 'grow() { this.size++; }', '...rest'];
const MEMBERS = ['', 'size = 1;', 'get size() { return 1; }', 'static { LIST.pop(); }', 'row?: Row;'];

test('after any edit, a reused expansion is what a new one would be', () => {
  const holes = [STATEMENTS, PROPERTIES, MEMBERS].map((texts) => fc.constantFrom(...texts));
  const edit = fc.constantFrom(0, 0, 0, 1, 2).chain((index) => fc.tuple(fc.constant(index), holes[index]));
  let reuses = 0;
  check(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
      const parts = ['return 0;', '', ''];
      const { seen, documentOf } = open();
      documentOf(withHoles(...parts));
      for (const [index, text] of edits) {
        if (parts[index] === text) continue;
        parts[index] = text;
        const edited = withHoles(...parts);
        const { expansions } = seen;
        const document = documentOf(edited);
        if (seen.expansions > expansions) continue;
        reuses++;
        expect(JSON.stringify(summaryOf(document))).toBe(
          JSON.stringify(summaryOf(open().documentOf(edited))),
        );
      }
    }),
    60,
  );
  expect(reuses).toBeGreaterThan(0);
});
