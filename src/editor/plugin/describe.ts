// Answers the VS Code extension.
import type { Document } from '../document.js';
import { engine } from '../engine.js';
import { renameParameter } from '../rename.js';
import type { Sources } from '../server.js';
import type { Answers, Inquiry } from '../vscode/requests.js';

type InquiryHandler<Answer> = (document: Document, inquiry: Inquiry, sources: Sources) => Answer;

const TOPICS: { readonly [Topic in keyof Answers]: InquiryHandler<Answers[Topic]> } = {
  placeholders: ({ placeholders }) => ({ spans: placeholders }),

  expansion(document, { cursor, knownHash }, { workspace }) {
    const preview = workspace.previewOf(document);
    const { hash, text } = preview;
    return { hash, ...(hash !== knownHash && { text }), ...preview.rangeAt(cursor) };
  },

  typing: (document, { cursor }) => ({
    isPlaceholder: engine().placeholderOffers(document, cursor) !== undefined,
  }),

  fixes: (document, { cursor }) =>
    document.fixesAt({ start: cursor, end: cursor }).map(({ title, fix }) => ({ title, change: fix })),

  parameter(document, { cursor }) {
    const found = document.parameterAt(cursor);
    return found && { name: found.parameter.name, start: found.span.start, end: found.span.end };
  },

  rename(document, { cursor, newName = '' }, sources) {
    const found = document.parameterAt(cursor);
    const outcome = found && renameParameter(sources, document, found.parameter, newName);
    return typeof outcome === 'string' ? { refusal: outcome } : outcome && { changes: outcome };
  },
};

export function describe(sources: Sources, inquiry: Inquiry): object | undefined {
  const document = sources.documentOf(inquiry.file);
  return document && TOPICS[inquiry.topic]?.(document, inquiry, sources);
}
