// What the features ask of the TypeScript behind them. tsserver answers at once and TypeScript 7 later, so a
// feature that has several questions is a generator, which each adapter drives in its own way.
import type { Document } from './document.js';
import type { Span } from './spans.js';
import type { View } from './view.js';
import type { Workspace } from './workspace.js';

/** The views that TypeScript is to see for one question, in the place of the usual ones. */
export type Views = ReadonlyMap<string, View>;

/** Each source is seen as its expansion. */
export const USUAL: Views = new Map();

export function asWritten(documents: readonly (Document | undefined)[]): Views {
  return new Map(documents.flatMap((each) => (each ? [[each.path, each.written]] : [])));
}

/** Where a view has macro calls as they are written, TypeScript also needs the definitions of shared macros. */
export function modeWith(sources: Sources, { path, view: usual }: Document, view: View): Views {
  if (view === usual) return USUAL;
  const definers = sources.documents().filter(({ definesMacros }) => definesMacros);
  return new Map([...asWritten(definers), [path, view]]);
}

/** The files of one server. Only those that use macros have a document. */
export interface Sources {
  readonly workspace: Workspace;
  documents(): readonly Document[];
  documentOf(file: string): Document | undefined;
  /** As the user sees it. */
  textOf(file: string): string;
}

export function viewIn(sources: Sources, mode: Views, file: string): View | undefined {
  return mode.get(file) ?? sources.documentOf(file)?.view;
}

export interface Cursor {
  readonly file: string;
  readonly offset: number;
}

export interface FileSpan extends Span {
  readonly file: string;
}

/** The offset is in the mode's view of the file. */
export interface ViewCursor extends Cursor {
  readonly mode: Views;
}

export interface Question extends ViewCursor {
  readonly topic: 'definitions' | 'uses';
}

/** A place in a view, with whatever else TypeScript said of it. */
export interface Hit<T> extends FileSpan {
  readonly item: T;
  /** Whether a new name needs more text there, as in `{ key: newName }`. */
  readonly isShorthand?: boolean;
}

/** Yields each question for TypeScript, and is resumed with the hits that answer it. */
export type Dialogue<T, Result> = Generator<Question, Result, readonly Hit<T>[]>;

/** Where to ask about a cursor: in the expansion if it is there, and else in the source as it is written. */
export function questionsAt(sources: Sources, { file, offset }: Cursor): { mode: Views; offsets: number[] } {
  const document = sources.documentOf(file);
  const offsets = document ? document.view.toView(offset) : [offset];
  return !document || offsets.length > 0
    ? { mode: USUAL, offsets }
    : { mode: modeWith(sources, document, document.written), offsets: [offset] };
}

/** Where to ask about a cursor if one answer is enough: at the first copy of its token. */
export function firstCopyAt(sources: Sources, cursor: Cursor): ViewCursor {
  const { mode, offsets } = questionsAt(sources, cursor);
  return { mode, file: cursor.file, offset: offsets[0] as number };
}

/** Where to ask for completions or a signature. */
export function typingAt(sources: Sources, document: Document, offset: number): ViewCursor {
  const view = document.viewForTyping(offset);
  return {
    mode: modeWith(sources, document, view),
    file: document.path,
    offset: view.keptOffset(offset) as number,
  };
}
