// Quick fixes, refactorings, Organize Imports and moving files.
import path from 'node:path';
import type * as TypeScript from 'typescript';
import { getOrCreate } from '../../support/maps.js';
import { isAboutUnused } from '../diagnostics.js';
import { CODES, type Document } from '../document.js';
import { approved, type FileChanges, IN_GENERATED_CODE, type Purpose, withMovedPaths } from '../edits.js';
import { asWritten, type Views, modeWith, USUAL } from '../server.js';
import type { Change, Span } from '../spans.js';
import { type ProjectViews, type Service, spanOf, textSpanOf } from './project-views.js';

type TsChanges = readonly TypeScript.FileTextChanges[];

export function changesIn(edits: TsChanges): FileChanges {
  const changes = new Map<string, Change[]>();
  for (const { fileName, textChanges } of edits) {
    const list = getOrCreate(changes, fileName, () => []);
    for (const { span, newText } of textChanges) list.push({ ...spanOf(span), text: newText });
  }
  return changes;
}

/** The changes in TypeScript's form. `original` has what else it said of each file, such as that it is new. */
export function editsOf(changes: FileChanges, original: TsChanges = []): TypeScript.FileTextChanges[] {
  return [...changes].map(([fileName, list]) => ({
    ...original.find((each) => each.fileName === fileName),
    fileName,
    textChanges: list.map((each) => ({ span: textSpanOf(each), newText: each.text })),
  }));
}

const OWN_CODES = Object.values(CODES);

/**
 * Editors ask for fixes only of the codes that tsserver lists, and tsserver makes that list without asking a plugin.
 * `codefix` is the registry that it makes it from.
 */
export function announceFixes(ts: typeof TypeScript): void {
  const { codefix } = ts as { codefix?: { registerCodeFix?(fix: object): void } };
  if (!ts.getSupportedCodeFixes().includes(String(CODES.error)))
    codefix?.registerCodeFix?.({ errorCodes: OWN_CODES, getCodeActions: () => [] });
}

export function editMethods(views: ProjectViews): Partial<Service> {
  const { service } = views;

  /** The edits of the sources, or else why they must not be made. */
  function inSource(mode: Views, edits: TsChanges, purpose: Purpose): TypeScript.FileTextChanges[] | string {
    const outcome = approved(views, mode, changesIn(edits), purpose);
    return typeof outcome === 'string' ? outcome : editsOf(outcome, edits);
  }

  const orNone = (changes: TsChanges | string): TsChanges => (typeof changes === 'string' ? [] : changes);

  /** The range in the view. Nothing, if it is not all text that no macro touched. */
  function keptRange<T extends number | TypeScript.TextRange>(file: string, range: T): T | undefined {
    const document = views.documentOf(file);
    if (!document) return range;
    const { pos, end } =
      typeof range === 'number' ? { pos: range, end: range } : (range as TypeScript.TextRange);
    const start = document.expansion?.view.keptOffset(pos);
    if (start === undefined || document.view.toSource({ start, end: start + end - pos })?.kind !== 'kept')
      return undefined;
    return (typeof range === 'number' ? start : { pos: start, end: start + end - pos }) as T;
  }

  /** In a template, the copy that has the error need not be the first. */
  function spanOfError(
    { path: file, view }: Document,
    start: number,
    codes: readonly number[],
  ): Span | undefined {
    const all = [
      service.getSemanticDiagnostics,
      service.getSuggestionDiagnostics,
      service.getSyntacticDiagnostics,
    ];
    const spans = all
      .flatMap((get): TypeScript.Diagnostic[] => get(file))
      .filter(({ code }) => codes.includes(code))
      .map(({ start = 0, length = 0 }) => spanOf({ start, length }));
    return spans.find((span) => view.toSource(span)?.source.start === start);
  }

  return {
    getCodeFixesAtPosition(file, start, end, codes, ...rest) {
      const document = views.documentOf(file);
      const own = (document?.fixesAt({ start, end }) ?? [])
        .filter(({ problem }) => codes.includes(CODES[problem.severity]))
        .map(({ fix, title }) => ({
          fixName: 'idents',
          description: title,
          changes: editsOf(new Map([[file, [fix]]])),
        }));
      const range = keptRange(file, { pos: start, end });
      const span = range
        ? { start: range.pos, end: range.end }
        : document?.expansion && spanOfError(document, start, codes);
      const theirs = codes.filter((code) => !OWN_CODES.includes(code));
      const fixes = span ? service.getCodeFixesAtPosition(file, span.start, span.end, theirs, ...rest) : [];
      const safe = fixes.flatMap((fix) => {
        const changes = inSource(USUAL, fix.changes, codes.some(isAboutUnused) ? 'tidy' : 'mend');
        return typeof changes === 'string' ? [] : { ...fix, changes };
      });
      return [...own, ...safe];
    },

    getCombinedCodeFix(scope, fixId, ...rest) {
      if (views.documentOf(scope.fileName)?.problems.some(({ severity }) => severity === 'error'))
        return { changes: [] };
      const fix = service.getCombinedCodeFix(scope, fixId, ...rest);
      const purpose = /^(unused|fixUn)/.test(String(fixId)) ? 'tidy' : 'mend';
      return { ...fix, changes: orNone(inSource(USUAL, fix.changes, purpose)) };
    },

    organizeImports(scope, ...rest) {
      const document = views.documentOf(scope.fileName);
      // With no expansion, there is no telling which imports it needs.
      if (document && !document.expansion) return [];
      const mode = document?.expansion ? modeWith(views, document, document.expansion.importsView()) : USUAL;
      return orNone(
        inSource(
          mode,
          views.inMode(mode, () => service.organizeImports(scope, ...rest)),
          'tidy',
        ),
      );
    },

    getEditsForFileRename(from, to, ...rest) {
      const written = asWritten(views.documents());
      const theirs = views.inMode(written, () => service.getEditsForFileRename(from, to, ...rest));
      const moves = [{ from: path.resolve(from), to: path.resolve(to) }];
      return editsOf(withMovedPaths(views, changesIn(theirs), moves), theirs);
    },

    getApplicableRefactors(file, range, ...rest) {
      const kept = keptRange(file, range);
      return kept === undefined ? [] : service.getApplicableRefactors(file, kept, ...rest);
    },

    getMoveToRefactoringFileSuggestions: (file, range, ...rest) =>
      service.getMoveToRefactoringFileSuggestions(file, keptRange(file, range) ?? 0, ...rest),

    getEditsForRefactor(file, format, range, ...rest) {
      const kept = keptRange(file, range);
      if (kept === undefined) return { edits: [], notApplicableReason: IN_GENERATED_CODE };
      const result = service.getEditsForRefactor(file, format, kept, ...rest);
      if (!result) return result;
      const edits = inSource(USUAL, result.edits, 'tidy');
      if (typeof edits === 'string') return { edits: [], notApplicableReason: edits };
      return { ...result, edits, renameLocation: renameLocationOf(result, edits) };
    },

    preparePasteEditsForFile: (file, ranges) =>
      !views.documentOf(file) && service.preparePasteEditsForFile(file, ranges),

    // tsserver writes the pasted text into the file for a moment, so it has to see the file itself.
    getPasteEdits(args, format) {
      const files = [args.targetFile, args.copiedFrom?.file ?? args.targetFile];
      return views.inMode(asWritten(files.map((file) => views.documentOf(file))), () =>
        service.getPasteEdits(args, format),
      );
    },
  };
}

/**
 * Where the editor is to start a rename after a refactoring. The offset counts in the edited view, and lies inside
 * one of the edits, so it moves by as much as that edit did on its way to the source.
 */
function renameLocationOf(
  { edits, renameFilename, renameLocation }: TypeScript.RefactorEditInfo,
  inSource: TsChanges,
): number | undefined {
  if (renameLocation === undefined) return undefined;
  const [before = [], after = []] = [edits, inSource].map(
    (list) => list.find(({ fileName }) => fileName === renameFilename)?.textChanges,
  );
  let [growth, shift] = [0, 0];
  for (const [index, { span, newText }] of before.entries()) {
    if (span.start + growth <= renameLocation) shift = (after[index]?.span.start ?? span.start) - span.start;
    growth += newText.length - span.length;
  }
  return renameLocation + shift;
}
