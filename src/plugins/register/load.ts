// The `load` hook of `import`.
import { readFileSync } from 'node:fs';
import type { LoadFnOutput } from 'node:module';
import { fileURLToPath } from 'node:url';
import { mayImportMacros, PACKAGE } from '../../support/package.js';
import { withoutByteOrderMark } from '../shared/expand-module.js';
import { isUsersScript } from '../shared/own-files.js';
import { expandForNode, TRAILER } from './expand.js';
import type { Report } from './report.js';

/** `loaded` is what Node, or a loader that was registered before ours, has made of the file. */
export function expandLoaded(
  url: string,
  loaded: LoadFnOutput,
  report: (report: Report) => void,
): LoadFnOutput {
  const path = url.startsWith('file:') ? fileURLToPath(url) : '';
  if (!isUsersScript(path) || !/^(module|commonjs|typescript)/.test(loaded.format ?? 'module')) return loaded;
  const text = textOf(loaded.source ?? readFileSync(path));
  if (loaded.source == null && !mayGenerateExports(path, text)) return loaded;
  if (!mayImportMacros(text)) return loaded;
  if (text !== textOf(readFileSync(path))) {
    // Our other hook has expanded it already. If it still imports this package, that is for types.
    if (text.endsWith(TRAILER)) return loaded;
    throw new Error(
      `${path}: Another loader compiled this file before ${PACKAGE} could expand it. Register ours first, ` +
        `as in \`node --import ${PACKAGE}/register --import tsx\`, or with NODE_OPTIONS='--import ${PACKAGE}/register'.`,
    );
  }
  const source = expandForNode({ path, text }, report);
  return source === undefined ? loaded : { ...loaded, source };
}

/**
 * Whether to expand an imported CommonJS file here, and not in our hook of `require`. Node scans such a file for its
 * exports before `require` runs it, so `import { A1 } from './squares.cjs'` works only if we supply the source here.
 * The price is that Node then gives the file no `require.main`, `require.cache` or `module.parent`. A file that
 * mentions one of those is left to `require`.
 */
function mayGenerateExports(path: string, text: string): boolean {
  const requiresMacros = /\.c?js$/.test(path) && /\brequire\s*\(\s*['"]idents\.macro/.test(text);
  const needsFullRequire = /\b(require\.(main|cache|extensions)|module\.(parent|children|paths))\b/.test(
    text,
  );
  return requiresMacros && !needsFullRequire && /\.export\b|\bexports\b/.test(text);
}

function textOf(source: NonNullable<LoadFnOutput['source']>): string {
  return typeof source === 'string' ? withoutByteOrderMark(source) : new TextDecoder().decode(source);
}
