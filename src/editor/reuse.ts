// A large expansion takes longer than TypeScript's check. It is reused after an edit inside one statement that,
// by the engine's own report, it does not rest on.
import type * as t from '@babel/types';
import type { OwnDependencies } from '../engine/dependencies.js';
import type { SourceFile } from '../support/errors.js';
import { isExport, isJsx } from '../syntax/node-types.js';
import { parseFile } from '../syntax/parse.js';
import { declarationOf, find, walk } from '../syntax/tree.js';
import { LineStyle } from '../text/line-style.js';
import { endOf, namesDeclaredBy, startOf } from '../typescript/build-code.js';
import type { ExpandedDocument } from './expansion.js';
import { difference, moved, type Span } from './spans.js';

/** A smaller expansion is made anew in a few milliseconds. */
const MIN_GENERATED_LENGTH = 20_000;

/** Words with which any statement can matter: to the engine's proofs, its made-up names, or what it removes. */
const EVER_RELEVANT =
  /\b(eval|import|require|globalThis|window)\b|\$(?!\{)|_\d+\b|lint[-:]|biome-ignore|@ts-/;

const reports = new WeakMap<ExpandedDocument, OwnDependencies | undefined>();

/** Gives nothing if the edit may matter to the macros. `expandAgain` runs only for Organize Imports, renames and errors. */
export function reuse(
  old: ExpandedDocument,
  file: SourceFile,
  expandAgain: () => ExpandedDocument | undefined,
): ExpandedDocument | undefined {
  const { text, source } = old.view;
  if (text.length - source.length < MIN_GENERATED_LENGTH || old.warnings.length > 0) return undefined;
  const view = old.view.editedFor(file.text);
  if (!view) return undefined;
  const change = difference(source, file.text);
  if (!reports.has(old)) reports.set(old, old.dependencies());
  const dependencies = reports.get(old);
  if (!dependencies || !isBeside(dependencies, { ...file, text: source }, file, change)) return undefined;
  const follow = (span: Span): Span =>
    span.start >= change.end ? moved(span, file.text.length - source.length) : span;
  let real: ExpandedDocument | undefined;
  const again = (): ExpandedDocument => (real ??= expandAgain() ?? old);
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

/** Whether the change stays inside a statement that has nothing to do with the expansion, before it and after it. */
function isBeside(
  { statements, values, types }: OwnDependencies,
  old: SourceFile,
  now: SourceFile,
  change: Span,
): boolean {
  const [before, after] = [old, now].map(statementsIn);
  const index = before?.findIndex((node) => startOf(node) < change.start && change.end < endOf(node)) ?? -1;
  const [was, is] = [before?.[index], after?.[index]];
  const growth = now.text.length - old.text.length;
  if (!was || !is || startOf(is) !== startOf(was) || endOf(is) !== endOf(was) + growth) return false;
  if ([...statements].some((each) => each?.start === was.start)) return false;
  /** All that the expansion can see of the statement. Nothing, if that is too much to tell. */
  const outlineOf = (node: t.Node, { text }: SourceFile): string | undefined => {
    const code = text.slice(startOf(node), endOf(node));
    const words = [...new Set(code.match(/[\p{ID_Continue}]+/gu))];
    if (EVER_RELEVANT.test(code) || code.includes('\\u') || words.some((word) => values.has(word)))
      return undefined;
    if (isExport(node) && declarationOf(node) === node) return undefined;
    const { unit, newline } = new LineStyle(text);
    const usedTypes = new Set<string>();
    const hoisted: string[] = [];
    walk(node, (each) => {
      if (each.type === 'Identifier' && types.has(each.name)) usedTypes.add(each.name);
      if (each.type === 'VariableDeclaration' && each.kind === 'var') hoisted.push(...namesDeclaredBy(each));
    });
    const inComments = words.filter((word) => types.has(word) && code.includes('/**')).sort();
    const { type } = declarationOf(node);
    return JSON.stringify([
      node.type,
      type,
      code.slice(0, 2),
      namesDeclaredBy(node),
      hoisted,
      [...usedTypes].sort(),
      inComments,
      Boolean(find(node, isJsx)),
      unit,
      newline,
    ]);
  };
  const outline = outlineOf(was, old);
  return outline !== undefined && outline === outlineOf(is, now);
}

function statementsIn(file: SourceFile): t.Node[] | undefined {
  try {
    return parseFile(file).body;
  } catch {
    return undefined;
  }
}
