// The same declarations, written in each of the ways that the benchmark compares.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

const IMPORT = "import { board, each, files, range } from 'idents.macro';\n";

/** `n` is the number of a declaration, as an expression or as a placeholder. */
const KINDS = {
  constants: {
    line: (n) => `export const ITEM_${n} = ${n * 2 + 1};`,
    macro: (from, to, n) => `export const ITEM_$${n}$ = each(range(${from}, ${to}), (${n}) => ${n} * 2 + 1);`,
  },
  functions: {
    line: (n) =>
      `/** Reads field ${n}. */\nexport function getField${n}(record) {\n  return record.field${n} + ${n * 2};\n}`,
    macro: (from, to, n) => `each.export(range(${from}, ${to}), (${n}) => {
  /** Reads field $${n}$. */
  function getField$${n}$(record) {
    return record.field$${n}$ + ${n} * 2;
  }
});`,
  },
};

export const kinds = Object.keys(KINDS);

/** Families that a repeating variable writes, as one statement or clause with `size` copies. */
const REPEATED = {
  'cases of a switch': `export function step(vm, op) {
  switch (op) {
    case n:
      return vm.run$n$(n * 2);
  }
}`,
  'lines of a barrel': "export { default as Icon$n$ } from './icons/$n$.js';",
};

const FOLDER = 'files of a folder';

export const repeatedKinds = [...Object.keys(REPEATED), FOLDER];

/** A constant for each of `size` files, which last as long as the process. */
function fromFolder(size) {
  const folder = mkdtempSync(path.join(tmpdir(), 'idents-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  for (let n = 0; n < size; n++) writeFileSync(path.join(folder, `icon-${n}.svg`), `<svg id="${n}"/>`);
  const pattern = `${path.relative(import.meta.dirname, folder).replaceAll(path.sep, '/')}/*.svg`;
  return `${IMPORT}const { name, text } = each(files('${pattern}'));\nexport const $Name$ = text;\n`;
}

/** The source of `size` declarations. `perCall` spreads ours over several calls. */
export function sourcesOf(kind, size, perCall = size) {
  if (kind === FOLDER) return { ours: fromFolder(size) };
  if (kind in REPEATED) return { ours: `${IMPORT}const n = each(range(1, ${size}));\n${REPEATED[kind]}\n` };
  const { line, macro } = KINDS[kind];
  const calls = Array.from({ length: size / perCall }, (_, index) =>
    macro(index * perCall, (index + 1) * perCall - 1, perCall === size ? 'n' : `n${index}`),
  );
  return {
    ours: `${IMPORT}${calls.join('\n')}\n`,
    written: `${Array.from({ length: size }, (_, n) => line(n)).join('\n')}\n`,
    codegen: codegenOf(`Array.from({ length: ${size} }, (_, n) => (${line})(n)).join('\\n')`),
  };
}

function codegenOf(expression) {
  return `import codegen from 'codegen.macro';\ncodegen(${JSON.stringify(`module.exports = ${expression}`)});\n`;
}

export const chess = {
  ours: `${IMPORT}export const $file$$rank$ = board(range('A', 'H'), range(1, 8), (file, rank, x, y) => y * 8 + x);\n`,
  codegen: codegenOf(
    "[...'ABCDEFGH'].flatMap((file, x) => [0, 1, 2, 3, 4, 5, 6, 7].map((y) => `export const ${file}${y + 1} = ${y * 8 + x};`)).join('\\n')",
  ),
};
