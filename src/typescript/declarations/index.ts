// Makes the declaration file of a source. It augments the source's module with the expanded code itself,
// from which TypeScript infers the types, so that writing it takes no compiler.
import path from 'node:path';
import { generate } from '@babel/generator';
import * as t from '@babel/types';
import { isTypeScript } from '../../syntax/parse.js';
import type { ExpandedText } from '../../text/index.js';
import type { Tsconfig } from '../../project/config.js';
import { makeAmbient } from './ambient.js';
import { Augmentation } from './augmentation.js';
import { mergedDocs } from './docs.js';
import { forwardedNames } from './forwarded.js';
import { Imports } from './imports.js';
import { addImportTags, annotate, generatedTypedefs } from './javascript.js';
import { elementTypeOf } from './jsx.js';
import { TopLevel } from './top-level.js';
import { statements } from './snippets.js';
import { nestedStubs, placeholderStubs } from './stubs.js';

export interface Declarations {
  readonly code: string;
  /** From the code to the templates, encoded as in a source map. */
  readonly mappings: string;
}

/** Gives nothing if the source generates no names. Uses up the expanded tree. */
export function declarationsOf(
  file: { path: string; text: string },
  expanded: ExpandedText,
  options: Tsconfig['options'],
): Declarations | undefined {
  // A declaration file may name a source by its real extension, under any kind of module resolution.
  const specifier = `./${path.basename(file.path)}`;
  const topLevel = new TopLevel(expanded);
  const imports = new Imports(file.path, topLevel);
  const isJavaScript = !isTypeScript(file.path);
  if (isJavaScript) addImportTags(file.text, imports);
  const typedefs = isJavaScript ? generatedTypedefs(expanded) : [];
  const start = [...typedefs, ...forwardedNames(expanded, topLevel, imports)];

  let elementType: string | undefined;
  const { head, body } = new Augmentation(topLevel, imports, specifier, start, (statement) => {
    makeAmbient(statement, () => (elementType ??= elementTypeOf(file, topLevel, options)));
    if (isJavaScript) annotate(statement);
  });
  const inside = [...body, ...mergedDocs(expanded, topLevel), ...nestedStubs(expanded, topLevel)];
  const outside = [...head, ...placeholderStubs(expanded)];
  if (inside.length + outside.length === 0) return undefined;

  // `export {}` makes the file a module, and keeps private what the augmentation does not export.
  const block = t.tsModuleBlock([...inside, ...statements('export {};')]);
  const augmentation = { ...t.tsModuleDeclaration(t.stringLiteral(specifier), block), declare: true };
  return print(t.program([...outside, augmentation, ...statements('export {};')]));
}

function print(program: t.Program): Declarations {
  const { code, map } = generate(program, {
    sourceMaps: true,
    sourceFileName: 'source',
    importAttributesKeyword: 'with',
    jsescOption: { quotes: 'single', minimal: true },
    shouldPrintComment: (comment) => comment.startsWith('*'),
  });
  return { code, mappings: map?.mappings ?? '' };
}
