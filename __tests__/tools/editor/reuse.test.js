// The editor reuses a large expansion after some edits. The result must be that of expanding again.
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
  const workspace = new Workspace({ limitsFor, bufferOf() {}, onStale() {}, log: console.error });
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
  ['a new statement', '+ 2; }\n', '+ 2; }\nconst added: string = 1; // A note.\n', true],
  ['the list', '999', '998', false],
  ['a constant that a template reaches', 'STEP = 2', 'STEP = 3', false],
  ['a change of the list', 'return 1;', 'LIST.pop();', false],
  ['a rival of a generated name', 'function before', 'function get7', false],
  ['a new macro call', 'return 1;', 'return range(1, 2);', false],
  ['a stray placeholder', 'return 1;', 'return $n$;', false],
  ['a new use of an import', 'return 1;', 'return shared();', false],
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
