// Brings the text of `doc(…)` to the exports that TypeScript sees in the source, and so without it.
import * as t from '@babel/types';
import { jsDoc } from '../../syntax/comments.js';
import { declarationOf, declaredNames } from '../../syntax/tree.js';
import type { ExpandedText } from '../../text/index.js';
import type { TopLevel } from './top-level.js';
import { exported } from './snippets.js';

/** An empty namespace merges with any declaration, and adds nothing to it but its comment. */
export function mergedDocs({ expansion }: ExpandedText, topLevel: TopLevel): t.Statement[] {
  return [...expansion.documented].flatMap(([statement, lines]) =>
    declaredNames(declarationOf(statement))
      .filter((id) => expansion.analysis.parent(statement)?.type === 'Program' && !topLevel.isNew(id))
      .flatMap(({ name, loc }) => topLevel.exportsOf(name).map((each) => ({ ...each, loc })))
      .filter(({ name }) => t.isValidIdentifier(name))
      .map(({ name, loc }) => {
        const namespace = t.tsModuleDeclaration({ ...t.identifier(name), loc }, t.tsModuleBlock([]));
        return exported({ ...namespace, loc, kind: 'namespace', leadingComments: [jsDoc(lines)] });
      }),
  );
}
