// Which files a path may stand for, by the language of the importer.

export const TYPESCRIPT = ['.ts', '.tsx', '.mts', '.cts'];
export const JAVASCRIPT = ['.js', '.jsx', '.mjs', '.cjs'];

export interface Rules {
  /** The files that a path names before any extension is added, best first. */
  spellings(file: string): string[];
  /**
   * The extensions to add to a path and to a folder's `index`. Each round is tried on both before the next, so
   * that what only bundlers accept never wins over what TypeScript or Node would find.
   */
  readonly rounds: readonly (readonly string[])[];
}

/** TypeScript has users import `./a.ts` as `./a.js`. */
const SOURCES: Record<string, string[]> = {
  '.js': ['.ts', '.tsx'],
  '.jsx': ['.tsx', '.ts'],
  '.mjs': ['.mts'],
  '.cjs': ['.cts'],
};

function sourcesOf(file: string): string[] {
  const [, stem, extension = ''] = /^(.*)(\.\w+)$/s.exec(file) ?? [];
  return SOURCES[extension]?.map((source) => stem + source) ?? [];
}

/** The path by which an import names a source: `./a.js` for `./a.ts`. */
export function importPathOf(file: string): string {
  return file.replace(/(?:\.d)?\.([cm]?)tsx?$/, '.$1js');
}

export const RULES = {
  /** A `.js` beside a `.ts` is old output. */
  typescript: {
    spellings: (file) => [...sourcesOf(file), file, ...(file.endsWith('.js') ? [`${file}x`] : [])],
    rounds: [
      ['.ts', '.tsx', '.js', '.jsx'],
      ['.mts', '.cts', '.mjs', '.cjs', '.json'],
    ],
  },
  /** The running program gets the file that it names. Node adds no extension here, but bundlers do. */
  import: {
    spellings: (file) => [file, ...sourcesOf(file)],
    rounds: [[...JAVASCRIPT, ...TYPESCRIPT, '.json']],
  },
  require: {
    spellings: (file) => [file, ...sourcesOf(file)],
    rounds: [
      ['.js', '.json'],
      ['.jsx', '.mjs', '.cjs', ...TYPESCRIPT],
    ],
  },
  /** For the files of an installed package, which may ship its TypeScript beside what Node runs. */
  installed: {
    spellings: (file) => [file, ...sourcesOf(file)],
    rounds: [
      ['.js', '.json', '.node'],
      ['.jsx', '.mjs', '.cjs', ...TYPESCRIPT],
    ],
  },
} satisfies Record<string, Rules>;

/** As `.`, `..` and `./icons/` do. */
export function namesFolder(specifier: string): boolean {
  return /(^|\/)\.{0,2}$/.test(specifier);
}
