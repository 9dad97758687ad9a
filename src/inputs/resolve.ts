import { createRequire } from 'node:module';
import path from 'node:path';
import { isTypeScript } from '../syntax/parse.js';
import type { Inputs } from './inputs.js';

const TYPESCRIPT = ['.ts', '.tsx', '.mts', '.cts'];
const JAVASCRIPT = ['.js', '.jsx', '.mjs', '.cjs'];

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

/** The file that an import names: any file by a relative path, or the JSON of a package. */
export function resolveImport(specifier: string, importer: string, inputs: Inputs): string | undefined {
  if (!isRelative(specifier)) return resolvePackageJson(specifier, importer);
  const base = path.resolve(path.dirname(importer), specifier);
  const [own, other] = isTypeScript(importer) ? [TYPESCRIPT, JAVASCRIPT] : [JAVASCRIPT, TYPESCRIPT];
  const extensions = [...own, ...other, '.json'];
  const asFile = /(^|\/)\.{0,2}$/.test(specifier)
    ? []
    : [base, ...compiledFrom(base), ...extensions.map((extension) => base + extension)];
  const asFolder = extensions.map((extension) => path.join(base, `index${extension}`));
  for (const candidate of [...asFile, ...asFolder]) {
    const found = inputs.find(candidate);
    if (found) return found;
  }
  return undefined;
}

/** TypeScript has users import `./a.ts` as `./a.js`. */
function compiledFrom(file: string): string[] {
  if (file.endsWith('.js')) return [file.replace(/js$/, 'ts'), file.replace(/js$/, 'tsx')];
  return /\.([cm]js|jsx)$/.test(file) ? [file.replace(/js(x?)$/, 'ts$1')] : [];
}

function resolvePackageJson(specifier: string, importer: string): string | undefined {
  try {
    const file = createRequire(importer).resolve(specifier);
    return file.endsWith('.json') ? file : undefined;
  } catch {
    return undefined;
  }
}
