// The `load` hook of `import`.
import { readFileSync } from 'node:fs';
import type { LoadFnOutput } from 'node:module';
import { fileURLToPath } from 'node:url';
import { mayImportMacros, PACKAGE } from '../../package.js';
import { expandForNode, MARK, mayExpand } from './expand.js';
import type { Report } from './report.js';

/** `loaded` is what Node, or a loader that was registered before ours, has made of the file. */
export function expandLoaded(
  url: string,
  loaded: LoadFnOutput,
  report: (report: Report) => void,
): LoadFnOutput {
  const path = url.startsWith('file:') ? fileURLToPath(url) : '';
  if (!mayExpand(path) || !/^(module|commonjs|typescript)/.test(loaded.format ?? 'module')) return loaded;
  const text = textOf(loaded.source ?? readFileSync(path));
  if (loaded.source == null && !mayGenerateExports(path, text)) return loaded;
  if (!mayImportMacros(text)) return loaded;
  if (text !== textOf(readFileSync(path))) {
    // Our other hook has been here, and what is left of the import is types.
    if (text.endsWith(MARK)) return loaded;
    throw new Error(
      `${path}: Another loader compiled this file before ${PACKAGE} could expand it. Register ours first, ` +
        `as in \`node --import ${PACKAGE}/register --import tsx\`, or with NODE_OPTIONS='--import ${PACKAGE}/register'.`,
    );
  }
  const source = expandForNode({ path, text }, report);
  return source === undefined ? loaded : { ...loaded, source };
}

/**
 * Node gives no source for CommonJS, which it leaves to `require` and so to our other hook. But it looks for the
 * names that can be imported before that, and finds generated ones only in a source from here. It runs such a
 * source with a lesser `require` and `module`, so a file that looks into those goes the usual way.
 */
function mayGenerateExports(path: string, text: string): boolean {
  const isPlain = /\.c?js$/.test(path) && /\brequire\s*\(\s*['"]idents\.macro/.test(text);
  const looksInto = /\b(require\.(main|cache|extensions)|module\.(parent|children|paths))\b/.test(text);
  return isPlain && !looksInto && /\.export\b|\bexports\b/.test(text);
}

function textOf(source: NonNullable<LoadFnOutput['source']>): string {
  return (typeof source === 'string' ? source : new TextDecoder().decode(source)).replace(/^\uFEFF/, '');
}
