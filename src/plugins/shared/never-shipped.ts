// A bundler that reaches a build module is about to ship it.
import { MacroError, type SourceFile } from '../../support/errors.js';
import { displayPath } from '../../support/files.js';
import { LINE_BREAK } from '../../support/lines.js';
import { buildImportIn, PACKAGE } from '../../support/package.js';

/** `importerOf` is for a host that does not say by itself how it came to the file. */
export function refuseBuildModule(file: SourceFile, importerOf?: () => string | undefined): void {
  const offset = buildImportIn(file.text);
  if (offset === undefined) return;
  const lines = file.text.slice(0, offset).split(LINE_BREAK);
  const start = { line: lines.length, column: lines.at(-1)?.length ?? 0 };
  const importer = importerOf?.();
  throw new MacroError(
    `This is a build module, which is never shipped, but ${importer ? displayPath(importer) : 'the bundle'} needs it at run time. ` +
      `In the file that imports it, import \`inline\` from '${PACKAGE}' and write \`inline(…)\` around each use, ` +
      'or write `import type` if only its types are used.',
    file,
    { loc: { start } },
  );
}
