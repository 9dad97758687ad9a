// What an editor shows beside the text: hovers, colours, hints, the outline.
import { asWritten, USUAL } from '../server.js';
import { withPlaceholders } from './colours.js';
import type { DocumentParams, LspPosition, PositionParams, LspRange } from './protocol.js';
import { askAtCursor, type Handlers, inDocument } from './request.js';
import { fileOf } from './snapshot.js';

/** These are about the text of one file as it is written. */
const AS_WRITTEN = [
  '_vs_onAutoInsert',
  'codeLens',
  'documentSymbol',
  'foldingRange',
  'formatting',
  'linkedEditingRange',
  'onTypeFormatting',
  'rangeFormatting',
  'selectionRange',
];

interface Hover {
  readonly contents: string | { readonly kind: string; readonly value: string };
  readonly range?: LspRange;
}

const askWritten = inDocument((request, params, document) => request.ask(asWritten([document]), params));

const askForColours = inDocument(async ({ files, ask, placeholderType }, params, document) => {
  const tokens = await ask<{ data: number[] }>(asWritten([document]), params);
  return { data: withPlaceholders(files, document, tokens?.data ?? [], placeholderType) };
});

export const readingHandlers: Handlers = {
  ...Object.fromEntries(AS_WRITTEN.map((name) => [`textDocument/${name}`, askWritten])),

  'textDocument/semanticTokens/full': askForColours,
  'textDocument/semanticTokens/range': askForColours,

  'codeLens/resolve': async ({ files, ask }, lens: { data?: { uri?: string } }) => {
    const file = fileOf(lens.data?.uri ?? '');
    const mode = asWritten([files.documentOf(file)]);
    return files.inSource(mode, file, await ask(mode, lens)) ?? lens;
  },

  'textDocument/hover': inDocument(async (request, params: PositionParams, document) => {
    const { files } = request;
    const { mode, file, answer: found } = await askAtCursor<Hover>(request, params);
    const hover = document.hoverAt(files.cursorOf(params).offset);
    if (!hover) return files.inSource(mode, file, found);
    const { contents = '' } = found ?? {};
    const { kind, value } = typeof contents === 'string' ? { kind: 'markdown', value: contents } : contents;
    return {
      contents: { kind, value: `${value}\n\n${hover.text}`.trim() },
      range: files.rangeOf(file, hover.span),
    };
  }),

  'textDocument/inlayHint': async ({ files, ask }, params: DocumentParams & { range: LspRange }) => {
    const file = fileOf(params.textDocument.uri);
    const view = files.documentOf(file)?.view;
    if (!view) return files.inSource(USUAL, file, await ask(USUAL, params));
    const range = files.rangeOf(file, view.coverOf(files.spanOf(file, params.range)), USUAL);
    const hints = await ask<{ position: LspPosition }[]>(USUAL, { ...params, range });
    return (files.inSource(USUAL, file, hints) ?? []).flatMap((hint) => {
      // A hint in a template would be right for one item only.
      const link = view.toSource(files.spanOf(file, { start: hint.position, end: hint.position }, USUAL));
      return link?.kind === 'kept' ? { ...hint, position: files.positionOf(file, link.source.start) } : [];
    });
  },
};
