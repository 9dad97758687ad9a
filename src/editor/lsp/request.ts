// One request of the editor, as a feature sees it.
import type { Document } from '../document.js';
import {
  type Dialogue,
  firstCopyAt,
  type Hit,
  type Views,
  type Question,
  type ViewCursor,
} from '../server.js';
import { CATCH_UP, type DocumentParams, type PositionParams } from './protocol.js';
import { fileOf, type Snapshot } from './snapshot.js';

export interface LspRequest {
  /** The files as they were when the request came. */
  readonly files: Snapshot;
  /** Asks the server, which then has the views of the mode. By default, it asks the same method. */
  ask<T>(mode: Views, params: object, method?: string): Promise<T | null>;
  /** Sends the editor a request whose answer does not matter. */
  tell(method: string, params?: object): void;
  /** The place of the placeholders' type in the legend of semantic tokens. */
  readonly placeholderType: number;
}

/** Gives nothing, if the request and its answer can pass as they are. */
export type Handler = (request: LspRequest, params: never) => Promise<unknown> | undefined;

export type Handlers = Readonly<Record<string, Handler>>;

/** For a feature that has work to do only in a source with macros. */
export function inDocument<P extends DocumentParams>(
  handle: (request: LspRequest, params: P, document: Document) => Promise<unknown>,
): Handler {
  return (request, params: P) => {
    const document = request.files.documentOf(fileOf(params.textDocument.uri));
    return document && handle(request, params, document);
  };
}

/** The parameters for a cursor in the view of a mode. */
export function paramsAt(files: Snapshot, params: object, { mode, file, offset }: ViewCursor): object {
  const position = files.positionOf(file, offset, mode);
  return { ...params, textDocument: { uri: files.uriOf(file) }, position };
}

/** Asks at the first copy of the token at the cursor. The ranges of the answer are in the mode's views. */
export async function askAtCursor<T>(
  { files, ask }: LspRequest,
  params: PositionParams,
): Promise<ViewCursor & { answer: T | null }> {
  const cursor = firstCopyAt(files, files.cursorOf(params));
  return { ...cursor, answer: await ask<T>(cursor.mode, paramsAt(files, params, cursor)) };
}

export async function runDialogue<T, Result>(
  request: LspRequest,
  dialogue: Dialogue<T, Result>,
  answer: (question: Question) => Promise<readonly Hit<T>[]>,
): Promise<Result> {
  let step = dialogue.next([]);
  while (!step.done) {
    const { file, mode } = step.value;
    // Asked about a closed file, the server brings only that file's project up to date, and searches the others
    // with the views of the last mode.
    if (!request.files.openFiles.has(file)) await request.ask(mode, ...CATCH_UP);
    step = dialogue.next(await answer(step.value));
  }
  return step.value;
}
