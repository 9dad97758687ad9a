import type * as TypeScript from 'typescript';
import { PACKAGE } from '../../support/package.js';
import { type Shown, shownOf, withNote } from '../diagnostics.js';
import { CODES, type Document, type Problem } from '../document.js';
import { errorsOfModules } from '../modules.js';
import { USUAL } from '../server.js';
import { type ProjectViews, type Service, spanOf, textSpanOf } from './project-views.js';

type TsDiagnostic = TypeScript.Diagnostic;

/** VS Code shows the category `Message` as an error. */
const CATEGORIES = { error: 'Error', warning: 'Warning', information: 'Suggestion' } as const;

/** tsserver checks the visible part of a long file first, through a method that it does not declare. */
type WithRegions = Service & {
  getRegionSemanticDiagnostics?(file: string, ranges: unknown): { diagnostics: TsDiagnostic[] } | undefined;
};

export function diagnosticMethods(views: ProjectViews): Partial<WithRegions> {
  const { ts } = views;
  const service: WithRegions = views.service;

  function relatedInSource(related: TypeScript.DiagnosticRelatedInformation): typeof related {
    const document = related.file && views.documentOf(related.file.fileName);
    if (!document) return related;
    const span = views.toSource(USUAL, document.path, {
      start: related.start ?? 0,
      length: related.length ?? 0,
    });
    return { ...related, file: views.sourceFileOf(document), start: 0, length: 0, ...span };
  }

  function withRelated<T extends TsDiagnostic>(diagnostic: T): T {
    const { relatedInformation } = diagnostic;
    return relatedInformation
      ? { ...diagnostic, relatedInformation: relatedInformation.map(relatedInSource) }
      : diagnostic;
  }

  function inSource<T extends TsDiagnostic>(file: string, diagnostics: T[]): T[] {
    const document = views.documentOf(file);
    if (!document) return diagnostics.map(withRelated);
    const findings = diagnostics.map((diagnostic) => ({
      ...spanOf({ start: diagnostic.start ?? 0, length: diagnostic.length ?? 0 }),
      code: diagnostic.code,
      isHint: diagnostic.category === ts.DiagnosticCategory.Suggestion,
      diagnostic,
    }));
    return shownOf(document, findings).map((shown) => placed(document, shown));
  }

  function placed<T extends TsDiagnostic>(
    document: Document,
    { finding: { diagnostic }, span, note }: Shown<{ diagnostic: T }>,
  ): T {
    return {
      ...withRelated(diagnostic),
      ...textSpanOf(span),
      file: views.sourceFileOf(document),
      messageText: withNote(ts.flattenDiagnosticMessageText(diagnostic.messageText, '\n'), note),
    };
  }

  /** For a module template, its own errors and then those that only later modules have. */
  function withModules(file: string, own: TsDiagnostic[]): TsDiagnostic[] {
    const document = views.documentOf(file);
    if (!document) return own;
    const { modules, problems } = views.workspace.modules.resultOf(document);
    const findings = modules
      .flatMap((module) => service.getProgram()?.getSourceFile(module)?.fileName ?? [])
      .flatMap((module) =>
        service.getSemanticDiagnostics(module).map((diagnostic) => ({
          ...spanOf({ start: diagnostic.start ?? 0, length: diagnostic.length ?? 0 }),
          file: module,
          code: diagnostic.code,
          diagnostic,
        })),
      );
    const known = own.map(({ start = 0, code }) => ({ start, code }));
    const others = errorsOfModules(views, findings, known).map((shown) => placed(document, shown));
    return [...problemsOf(file, problems), ...own, ...others];
  }

  function problemsOf(file: string, more: readonly Problem[]): TsDiagnostic[] {
    const document = views.documentOf(file);
    return [...(document?.problems ?? []), ...more].map((problem) => ({
      ...textSpanOf(problem),
      file: document && views.sourceFileOf(document),
      messageText: problem.message,
      category: ts.DiagnosticCategory[CATEGORIES[problem.severity]],
      code: CODES[problem.severity],
      source: PACKAGE,
    }));
  }

  return {
    getSyntacticDiagnostics: (file) => inSource(file, service.getSyntacticDiagnostics(file)),
    getSemanticDiagnostics: (file) => withModules(file, inSource(file, service.getSemanticDiagnostics(file))),
    getSuggestionDiagnostics: (file) => inSource(file, service.getSuggestionDiagnostics(file)),
    getRegionSemanticDiagnostics(file, ranges) {
      const found = views.documentOf(file) ? undefined : service.getRegionSemanticDiagnostics?.(file, ranges);
      return found && { ...found, diagnostics: found.diagnostics.map(withRelated) };
    },
    toLineColumnOffset(file, offset) {
      const document = views.documentOf(file);
      if (!document) return service.toLineColumnOffset?.(file, offset) as TypeScript.LineAndCharacter;
      return views.sourceFileOf(document).getLineAndCharacterOfPosition(offset);
    },
  };
}
