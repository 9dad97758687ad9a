// What an editor shows beside the text: hovers, colours, hints, the outline.
import { asWritten, USUAL } from '../server.js';
import { contains } from '../spans.js';
import { type ProjectViews, type Service, spanOf, textSpanOf } from './project-views.js';

/** These parse the one file that is their first argument, and have no use for the expansion. */
const SYNTACTIC = [
  'commentSelection',
  'getBraceMatchingAtPosition',
  'getBreakpointStatementAtPosition',
  'getDocCommentTemplateAtPosition',
  'getEncodedSyntacticClassifications',
  'getFormattingEditsAfterKeystroke',
  'getFormattingEditsForDocument',
  'getFormattingEditsForRange',
  'getIndentationAtPosition',
  'getJsxClosingTagAtPosition',
  'getLinkedEditingRangeAtPosition',
  'getNameOrDottedNameSpan',
  'getNavigationBarItems',
  'getNavigationTree',
  'getOutliningSpans',
  'getSmartSelectionRange',
  'getSpanOfEnclosingComment',
  'getSyntacticClassifications',
  'isValidBraceCompletionAtPosition',
  'toggleLineComment',
  'toggleMultilineComment',
  'uncommentSelection',
] as const satisfies (keyof Service)[];

export function readingMethods(views: ProjectViews): Partial<Service> {
  const { service } = views;
  const writtenMode = (file: string) => asWritten([views.documentOf(file)]);
  const syntactic = SYNTACTIC.map((name) => {
    const method = service[name] as (...args: unknown[]) => unknown;
    return [
      name,
      (file: string, ...rest: unknown[]) =>
        views.withSyntaxOf(writtenMode(file), () => method(file, ...rest)),
    ];
  });

  return {
    ...(Object.fromEntries(syntactic) as Partial<Service>),

    getTodoComments: (file, descriptors) =>
      views.inMode(writtenMode(file), () => service.getTodoComments(file, descriptors)),

    getQuickInfoAtPosition(file, offset, ...rest) {
      const info = views.askAt(file, offset, (at, mode) => {
        const found = service.getQuickInfoAtPosition(file, at, ...rest);
        const textSpan = found && views.toSource(mode, file, found.textSpan);
        return textSpan && { ...found, textSpan };
      });
      const hover = views.documentOf(file)?.hoverAt(offset);
      if (!hover) return info;
      const own = info?.documentation ?? [];
      return {
        kind: views.ts.ScriptElementKind.unknown,
        kindModifiers: '',
        ...info,
        textSpan: textSpanOf(hover.span),
        documentation: [...own, { kind: 'text', text: (own.length > 0 ? '\n\n' : '') + hover.text }],
      };
    },

    getEncodedSemanticClassifications(file, span, format) {
      const view = views.documentOf(file)?.view;
      if (!view) return service.getEncodedSemanticClassifications(file, span, format);
      const { spans, endOfLineState } = service.getEncodedSemanticClassifications(
        file,
        textSpanOf(view.coverOf(spanOf(span))),
        format,
      );
      const byStart = new Map<number, number[]>();
      for (let index = 0; index < spans.length; index += 3) {
        const [start, length, type] = spans.slice(index, index + 3) as [number, number, number];
        const link = view.toSource(spanOf({ start, length }));
        if (!link || link.kind === 'generated' || !contains(spanOf(span), link.source)) continue;
        byStart.set(link.source.start, [link.source.start, link.source.end - link.source.start, type]);
      }
      return {
        spans: [...byStart].sort(([a], [b]) => a - b).flatMap(([, triple]) => triple),
        endOfLineState,
      };
    },

    provideInlayHints(file, span, preferences) {
      const view = views.documentOf(file)?.view;
      return service
        .provideInlayHints(file, view ? textSpanOf(view.coverOf(spanOf(span))) : span, preferences)
        .flatMap((hint) => {
          // A hint in a template would be right for one item only.
          const link = view?.toSource({ start: hint.position, end: hint.position });
          if (view && link?.kind !== 'kept') return [];
          const displayParts = hint.displayParts?.map((part) =>
            part.file && part.span ? { ...part, span: views.toSource(USUAL, part.file, part.span) } : part,
          );
          return { ...hint, position: link?.source.start ?? hint.position, displayParts };
        });
    },
  };
}
