// A large expansion takes longer than TypeScript's check. It is reused after an edit of statements that have
// nothing to do with the macros. The test goes by names alone, and so errs on the side of expanding again.
import type * as t from '@babel/types';
import type { SourceFile } from '../support/errors.js';
import { getOrCreate } from '../support/maps.js';
import { parseFile } from '../syntax/parse.js';
import { declarationOf, isTypeDeclaration, walk } from '../syntax/tree.js';
import { endOf, namesDeclaredBy } from '../typescript/build-code.js';
import type { Expansion } from './expansion.js';
import { difference, moved, type Span } from './spans.js';
import type { View } from './view.js';

/** A smaller expansion is made anew in a few milliseconds. */
const MIN_GENERATED_LENGTH = 20_000;

const relevantTexts = new WeakMap<Expansion, string | undefined>();

/** A top-level statement, with the comments before it. */
interface Statement extends Span {
  readonly node: t.Node;
  readonly declares: readonly string[];
  readonly mentions: ReadonlySet<string>;
}

/** Gives nothing if the edit may matter to the macros. `expandAgain` runs only for Organize Imports, renames and errors. */
export function reuse(
  old: Expansion,
  file: SourceFile,
  expandAgain: () => Expansion | undefined,
): Expansion | undefined {
  const { text, source } = old.view;
  if (text.length - source.length < MIN_GENERATED_LENGTH || old.warnings.length > 0) return undefined;
  const view = old.view.editedFor(file.text);
  if (!view) return undefined;
  const relevant = getOrCreate(relevantTexts, old, () =>
    relevantTextOf(file.path, old.view, old.outputNames),
  );
  if (relevant === undefined || relevant !== relevantTextOf(file.path, view, old.outputNames))
    return undefined;

  const change = difference(source, file.text);
  const follow = (span: Span): Span =>
    span.start >= change.end ? moved(span, file.text.length - source.length) : span;
  let real: Expansion | undefined;
  const again = (): Expansion => (real ??= expandAgain() ?? old);
  return {
    ...old,
    view,
    usedByBuild: old.usedByBuild.map(follow),
    buildImports: old.buildImports.map(follow),
    importsView: () => again().importsView(),
    freeNames: () => again().freeNames(),
    itemAt: (offset) => again().itemAt(offset),
  };
}

/** All of a source that can matter to its expansion, as one string to compare. Nothing, if it does not parse. */
function relevantTextOf(
  path: string | undefined,
  view: View,
  outputNames: ReadonlySet<string>,
): string | undefined {
  const statements = statementsIn({ path, text: view.source });
  if (!statements) return undefined;
  const edits = view.pieces.filter(({ kind }) => kind !== 'kept').map(({ source }) => source);
  const isEdited = ({ start, end }: Span): boolean =>
    edits.some((edit) => edit.start <= end && start < edit.end);
  const imports = statements.filter(({ node }) => node.type.includes('Import'));
  const others = statements.filter((each) => !imports.includes(each));
  const values = new Set(
    statements.flatMap(({ node, declares }) => (isTypeDeclaration(declarationOf(node)) ? [] : declares)),
  );

  // What the macros mention matters, and so does whatever mentions one of those values, since it may change it.
  const involved = new Set(others.filter(isEdited));
  for (const { mentions } of involved) {
    const shared = [...mentions].filter((name) => values.has(name));
    for (const each of others) {
      if (each.declares.some((name) => mentions.has(name)) || shared.some((name) => each.mentions.has(name)))
        involved.add(each);
    }
  }
  // The rest matters only through names that may be macros, placeholders, or rivals of generated ones.
  const imported = new Set(imports.flatMap(({ declares }) => declares));
  const isSensitive = (name: string): boolean =>
    imported.has(name) || outputNames.has(name) || name.includes('$');
  const rest = others.filter((each) => !involved.has(each));
  return JSON.stringify([
    statements.filter((each) => !rest.includes(each)).map(({ start, end }) => view.source.slice(start, end)),
    rest.flatMap(({ declares }) => declares.filter(isSensitive)),
    rest.flatMap(({ mentions }) => [...mentions].filter(isSensitive)),
  ]);
}

function statementsIn(file: SourceFile): Statement[] | undefined {
  let body: t.Node[];
  try {
    ({ body } = parseFile(file));
  } catch {
    return undefined;
  }
  return body.map((node, index) => {
    const mentions = new Set<string>();
    walk(node, (each) => !('name' in each) || typeof each.name !== 'string' || mentions.add(each.name));
    const before = body[index - 1];
    return {
      node,
      start: before ? endOf(before) : 0,
      end: endOf(node),
      declares: namesDeclaredBy(node),
      mentions,
    };
  });
}
