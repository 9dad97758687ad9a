// An import that only the build uses is gone from the expansion. A tool that looks for unused files, exports and
// packages would report what it led to, and `knip --fix` would remove that. So the import stays, as a comment:
//
//   /* @import { FIELDS } from './fields.js' */
//
// With one star it is no JSDoc, so TypeScript does not add the file to its program.
import type { SourceFile } from '../../support/errors.js';
import { COMPONENT } from '../../support/files.js';
import { mayHavePlaceholder } from '../../support/package.js';

const IMPORT = /\bimport\s*(?:type\s)?(?:([\w$\s{},*/]+?)\s*from\s*)?(['"])([^'"\n]+)\2/g;
const REQUIRE = /\b(?:const|let|var)\s+(\{[^{}]*\}|[\w$]+)\s*=\s*require\(\s*(['"])([^'"\n]+)\2\s*\)/g;
const COMMENT = /\/\* @import [^\n]*? from '[^'\n]*' \*\/(\r?\n(?=(\/\* @import .*\r?\n)*(\/\/# .*)?\s*$))?/g;

export function withBuildImports(code: string, { path = '', text }: SourceFile): string {
  const isLost = ([whole]: RegExpExecArray): boolean => !code.includes(whole) && !mayHavePlaceholder(whole);
  const imports = [...text.matchAll(IMPORT)].filter(isLost).map(([, names = '{}', , from]) => [names, from]);
  const requires = [...text.matchAll(REQUIRE)]
    .filter(isLost)
    .map(([, names = '', , from]) => [
      names.startsWith('{') ? names.replaceAll(':', ' as ') : `* as ${names}`,
      from,
    ]);
  const comments = [...imports, ...requires].map(
    ([names = '', from]) =>
      `/* @import ${names.replace(/(\s|\/\/.*|\/\*[^]*?\*\/)+/g, ' ')} from '${from}' */`,
  );
  // No position may move, so they go at the end of the script.
  if (COMPONENT.test(path))
    return code.replace(/<\/script>|(?<=.\s*)(?=\r?\n---)/, (end) => comments.join('') + end);
  const newline = text.includes('\r\n') ? '\r\n' : '\n';
  return code + (code.endsWith('\n') ? '' : newline) + comments.map((comment) => comment + newline).join('');
}

/** For what a compiler has made of such a file. Only lines at the end go, so its source map stays right. */
export function withoutBuildImports(text: string): string {
  return text.replace(COMMENT, '');
}
