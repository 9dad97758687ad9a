// Completion and signature help.
import type { Document } from '../document.js';
import { engine } from '../engine.js';
import { type Cursor, typingAt, USUAL } from '../server.js';
import { type PositionParams, TRIGGER } from './protocol.js';
import { type Handlers, inDocument, paramsAt, type LspRequest } from './request.js';
import { fileOf } from './snapshot.js';

const INVOKED = { triggerKind: 1 };
const VARIABLE_KIND = 6;

interface Item {
  readonly label: string;
  /** `typedAt` is ours. It says in which view the server is to resolve the item. */
  readonly data?: { readonly typedAt?: Cursor; readonly autoImport?: unknown };
}

interface CompletionList {
  readonly isIncomplete?: boolean;
  readonly items: readonly Item[];
}

interface CompletionParams extends PositionParams {
  readonly context?: { readonly triggerKind: number; readonly triggerCharacter?: string };
}

export const typingHandlers: Handlers = {
  'textDocument/completion'(request, given: CompletionParams) {
    const params = given.context?.triggerCharacter === TRIGGER ? { ...given, context: INVOKED } : given;
    const document = request.files.documentOf(fileOf(params.textDocument.uri));
    if (document) return complete(request, params, document);
    return params === given ? undefined : request.ask(USUAL, params);
  },

  'completionItem/resolve'({ files, ask }, item: Item) {
    if (!item.data) return Promise.resolve(item);
    const { typedAt, ...data } = item.data;
    const document = typedAt && files.documentOf(typedAt.file);
    if (!document) return undefined;
    const { mode, file } = typingAt(files, document, typedAt.offset);
    // The item's own range is in the source already.
    const resolved = ask<Item>(mode, { ...item, data, textEdit: undefined });
    return resolved.then((found) => ({ ...item, ...files.inSource(mode, file, found), data: item.data }));
  },

  'textDocument/signatureHelp': inDocument(({ files, ask }, params: PositionParams, document) => {
    const question = typingAt(files, document, files.cursorOf(params).offset);
    return ask(question.mode, paramsAt(files, params, question));
  }),
};

async function complete(
  request: LspRequest,
  params: CompletionParams,
  document: Document,
): Promise<CompletionList | null> {
  const { files, ask } = request;
  const typedAt = files.cursorOf(params);
  const question = typingAt(files, document, typedAt.offset);
  const [generated, answer] = await Promise.all([
    generatedItems(request, document, typedAt.offset),
    ask<CompletionList | Item[]>(question.mode, paramsAt(files, params, question)),
  ]);
  const list = files.inSource(
    question.mode,
    document.path,
    Array.isArray(answer) ? { items: answer } : answer,
  );

  const placeholders = engine().placeholderOffers(document, typedAt.offset);
  const offers = (placeholders?.offers ?? []).map((label) => ({
    label,
    kind: VARIABLE_KIND,
    sortText: '0',
    textEdit: placeholders && { range: files.rangeOf(document.path, placeholders.span), newText: label },
  }));
  const own = (list?.items ?? [])
    .filter(({ label }) => !placeholders?.offers.includes(label))
    .map((item) => (item.data ? { ...item, data: { ...item.data, typedAt } } : item));
  const known = new Set([...offers, ...own].map(({ label }) => label));
  const items = [...offers, ...own, ...generated.filter(({ label }) => !known.has(label))];
  // The offers depend on what has been typed since the `$`, so the editor has to ask again.
  return list || items.length > 0
    ? { ...list, isIncomplete: Boolean(placeholders ?? list?.isIncomplete), items }
    : null;
}

/** In a template, the source lacks the generated names. The first copy of the token has them. */
async function generatedItems(
  { files, ask }: LspRequest,
  document: Document,
  offset: number,
): Promise<Item[]> {
  const at = document.copyForTyping(offset);
  if (at === undefined) return [];
  const answer = await ask<CompletionList | Item[]>(
    USUAL,
    paramsAt(files, {}, { mode: USUAL, file: document.path, offset: at }),
  );
  return (Array.isArray(answer) ? answer : (answer?.items ?? []))
    .filter(({ label, data }) => !data?.autoImport && !engine().isForHygiene(label))
    .flatMap((item) => files.inSource(USUAL, document.path, item) ?? []);
}
