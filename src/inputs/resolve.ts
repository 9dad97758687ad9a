// From a specifier to a file. Listing the candidates is apart from probing them, so that each path tried in
// vain becomes an input: a new file there would win the import.
import path from 'node:path';
import type { Inputs } from './inputs.js';

export const TYPESCRIPT = ['.ts', '.tsx', '.mts', '.cts'];
export const JAVASCRIPT = ['.js', '.jsx', '.mjs', '.cjs'];

export interface ResolveRules {
  /** The paths that a specifier stands for if it is not relative, as by the `paths` of a tsconfig. */
  aliases(specifier: string): string[];
  /** The files that a path names before any extension is added, best first. */
  spellings(file: string): string[];
  /** To add to a path, and to a folder's `index`, best first. */
  readonly extensions: readonly string[];
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

/** The file that an import names: any file by a relative path, or the JSON of a package. */
export function resolveImport(specifier: string, importer: string, inputs: Inputs): string | undefined {
  for (const candidate of candidatesOf(specifier, importer, rulesOf(importer))) {
    const found = inputs.observe('realPath', candidate);
    if (found) return found;
  }
  const file = isRelative(specifier) ? undefined : inputs.observe('packageFile', specifier, importer);
  return file?.endsWith('.json') ? file : undefined;
}

/** The paths at which the file of an import may be, best first. */
export function candidatesOf(specifier: string, importer: string, rules: ResolveRules): string[] {
  const targets = isRelative(specifier) ? [specifier] : rules.aliases(specifier);
  const withExtensions = (stem: string): string[] => rules.extensions.map((extension) => stem + extension);
  const namesFolder = /(^|\/)\.{0,2}$/.test(specifier);
  return targets.flatMap((target) => {
    const base = path.resolve(path.dirname(importer), target);
    const asFile = namesFolder ? [] : [...rules.spellings(base), ...withExtensions(base)];
    return [...asFile, ...withExtensions(path.join(base, 'index'))];
  });
}

function rulesOf(importer: string): ResolveRules {
  const isTypeScript = TYPESCRIPT.includes(path.extname(importer));
  const [own, other] = isTypeScript ? [TYPESCRIPT, JAVASCRIPT] : [JAVASCRIPT, TYPESCRIPT];
  return {
    aliases: () => [],
    spellings: (file) => [file, ...compiledFrom(file)],
    extensions: [...own, ...other, '.json'],
  };
}

/** TypeScript has users import `./a.ts` as `./a.js`. */
function compiledFrom(file: string): string[] {
  if (file.endsWith('.js')) return [file.replace(/js$/, 'ts'), file.replace(/js$/, 'tsx')];
  return /\.([cm]js|jsx)$/.test(file) ? [file.replace(/js(x?)$/, 'ts$1')] : [];
}
