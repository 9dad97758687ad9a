// What the features ask of the TypeScript behind them. tsserver answers at once and TypeScript 7 later, so a
// feature that has several questions is a generator, which each adapter drives in its own way.
import type { Document } from './document.js';
import type { Span } from './spans.js';
import type { View } from './view.js';
import type { Workspace } from './workspace.js';

/** The views that TypeScript is to see for one question, in the place of the usual ones. */
export type Mode = ReadonlyMap<string, View>;

export const USUAL: Mode = new Map();

export function asWritten(documents: readonly Document[]): Mode {
  return new Map(documents.map(({ path, written }) => [path, written]));
}

/** Where a view has macro calls as they are written, TypeScript also needs the definitions of shared macros. */
export function modeWith(sources: Sources, { path, view: usual }: Document, view: View): Mode {
  if (view === usual) return USUAL;
  const definers = sources.documents().filter(({ definesMacros }) => definesMacros);
  return new Map([...asWritten(definers), [path, view]]);
}

export interface Sources {
  readonly workspace: Workspace;
  documents(): readonly Document[];
  documentOf(file: string): Document | undefined;
  /** As the user sees it. */
  textOf(file: string): string;
}

export function viewIn(sources: Sources, mode: Mode, file: string): View | undefined {
  return mode.get(file) ?? sources.documentOf(file)?.view;
}

export interface Cursor {
  readonly file: string;
  readonly offset: number;
}

export interface Place extends Span {
  readonly file: string;
}

/** The offset is in the mode's view of the file. */
export interface Question extends Cursor {
  readonly topic: 'definitions' | 'uses';
  readonly mode: Mode;
}

/** A place in a view, with whatever else TypeScript said of it. */
export interface Hit<T> extends Place {
  readonly item: T;
  /** Whether a new name needs more text there, as in `{ key: newName }`. */
  readonly isShorthand?: boolean;
}

export type Dialogue<T, Result> = Generator<Question, Result, readonly Hit<T>[]>;

/** Where to ask about a cursor: in the expansion if it is there, and else in the source as it is written. */
export function questionsAt(sources: Sources, { file, offset }: Cursor): { mode: Mode; offsets: number[] } {
  const document = sources.documentOf(file);
  const offsets = document ? document.view.toView(offset) : [offset];
  return !document || offsets.length > 0
    ? { mode: USUAL, offsets }
    : { mode: modeWith(sources, document, document.written), offsets: [offset] };
}
