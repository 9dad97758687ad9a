// A project of 1,000 files, of which 20 use macros or are their equivalent written by hand.
import fs from 'node:fs';
import path from 'node:path';
import { folderOfTool } from './tools.mjs';

export const FILES = 1000;
export const MACRO_FILES = 20;
export const IDENTS = path.resolve(import.meta.dirname, '../dist/src/cli/index.js');

const FIELDS = ['id', 'name', 'email', 'phone', 'street', 'city', 'country', 'company', 'title', 'notes'];
const CONFIG = {
  compilerOptions: {
    strict: true,
    target: 'es2022',
    lib: ['es2022'],
    module: 'preserve',
    types: [],
    skipLibCheck: true,
  },
};

const ROW = `export interface Row { ${FIELDS.map((field) => `${field}: string;`).join(' ')} }`;

export const WITH_MACROS = `import { board, each, range } from 'idents.macro';
${ROW}
/** The square $file$$rank$. */
export const $file$$rank$ = board(range('A', 'H'), range(1, 8), (file, rank, x, y) => y * 8 + x);
each.export(${JSON.stringify(FIELDS)}, (field) => {
  /** Reads $field$. */
  function get$Field$(row: Row) { return row[field]; }
});
`;

export const BY_HAND = [
  ROW,
  ...[...'ABCDEFGH'].flatMap((file, x) =>
    Array.from(
      { length: 8 },
      (_, y) => `/** The square ${file}${y + 1}. */\nexport const ${file}${y + 1} = ${y * 8 + x};`,
    ),
  ),
  ...FIELDS.map((field) => {
    const name = `get${field[0].toUpperCase()}${field.slice(1)}`;
    return `/** Reads ${field}. */\nexport function ${name}(row: Row) { return row.${field}; }`;
  }),
].join('\n');

const ordinaryFile = (index) => `import { E4, getName, type Row } from './family${index % MACRO_FILES}';
export interface Entry${index} { row: Row; square: number; tags: string[] }
export class Table${index} {
  private readonly entries = new Map<string, Entry${index}>();
  add(row: Row, ...tags: string[]): void {
    this.entries.set(getName(row), { row, square: E4, tags });
  }
  tagged(tag: string) {
    return [...this.entries.values()].filter((entry) => entry.tags.includes(tag)).map(({ row }) => row);
  }
}
`;

export function createProject(folder, family, compiler) {
  fs.mkdirSync(path.join(folder, 'node_modules'), { recursive: true });
  fs.symlinkSync(folderOfTool(compiler), path.join(folder, 'node_modules/typescript'), 'junction');
  fs.writeFileSync(path.join(folder, 'tsconfig.json'), JSON.stringify(CONFIG));
  for (let index = 0; index < FILES; index++) {
    const [name, text] = index < MACRO_FILES ? ['family', family] : ['table', ordinaryFile(index)];
    fs.writeFileSync(path.join(folder, `${name}${index}.ts`), text);
  }
  return folder;
}
