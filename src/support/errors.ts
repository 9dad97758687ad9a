import type * as CodeFrame from '@babel/code-frame';
import { lineOf } from './lines.js';

export interface SourceFile {
  /** Absent when Babel is given text without a file name. */
  readonly path: string | undefined;
  readonly text: string;
}

/** As in Babel's nodes: lines count from 1 and columns from 0. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export interface Located {
  readonly loc?: {
    readonly start: Position;
    readonly end?: Position;
    /** Set in the definition of a shared macro: the file that the position is in. */
    readonly foreignFile?: SourceFile;
  } | null;
}

/** Whether the node, or the one that it is a copy of, is from a macro that another file defines. */
export function isForeign({ loc }: Located): boolean {
  return loc?.foreignFile !== undefined;
}

/** The file that a node of `file`'s expansion was written in. */
export function fileOf({ loc }: Located, file: SourceFile): SourceFile {
  return loc?.foreignFile ?? file;
}

/** Loaded on demand, as most runs have no error. */
// eslint-disable-next-line @typescript-eslint/no-require-imports
const codeFrame = (): typeof CodeFrame => require('@babel/code-frame');

/** What is wrong, where, and what to do about it. */
export interface Diagnostic {
  /** The position, the reason and the code frame. */
  readonly message: string;
  /** The message without its position and code frame. */
  readonly reason: string;
  readonly file: string | undefined;
  readonly line: number;
  /** Counts from 1, as editors do. */
  readonly column: number;
  /** The end of the token at fault, counted like `line` and `column`. */
  readonly end: Position;
  readonly frame: string;
  /** The position as Babel, Rollup and Vite read it, with a column that counts from 0. */
  readonly loc: Position & { readonly file: string | undefined };
  /** The remedy as a change of the source, if there is just one. */
  readonly fix?: Fix | undefined;
}

/** A change of a source: the text from `start` to `end` gives way to `text`. */
export interface Fix {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** The fix that puts `text` in the place of a node. There is none for a node that is not written in the file. */
export function replacing(
  node: Located & { start?: number | null; end?: number | null },
  text: string,
): Fix | undefined {
  const { start, end } = node;
  return typeof start === 'number' && typeof end === 'number' && !isForeign(node)
    ? { start, end, text }
    : undefined;
}

/** About a program that builds, but may not be what its author meant. */
export type MacroWarning = Diagnostic;

export function diagnostic(reason: string, expanded: SourceFile, at: Located): Diagnostic {
  const file = fileOf(at, expanded);
  const start = at.loc?.start ?? { line: 1, column: 0 };
  const last = at.loc?.end?.line === start.line ? at.loc.end.column : start.column + 1;
  const { line } = start;
  const column = start.column + 1;
  const end = { line, column: last + 1 };
  const frame = codeFrame().codeFrameColumns(file.text, { start: { line, column }, end });
  const message = `${file.path ? `${file.path}:` : ''}${line}:${column}: ${reason}\n\n${frame}`;
  const loc = { file: file.path, line, column: start.column };
  return { message, reason, file: file.path, line, column, end, frame, loc };
}

/** Every refusal of a program. */
export class MacroError extends Error implements Diagnostic {
  // babel-plugin-macros rewrites the message of an error with any other name.
  override readonly name = 'MacroError';
  declare readonly reason: string;
  declare readonly file: string | undefined;
  declare readonly line: number;
  declare readonly column: number;
  declare readonly end: Position;
  declare readonly frame: string;
  declare readonly loc: Diagnostic['loc'];
  /** For an error in a shared macro: the call in the file that was being expanded. */
  declare call?: Diagnostic;
  declare readonly fix?: Fix;

  constructor(reason: string, file: SourceFile, at: Located, fix?: Fix) {
    super();
    Object.assign(this, diagnostic(reason, file, at), fix && { fix });
    // V8 fixed the stack's first line in `super()`, before there was a message.
    this.stack = this.stack?.replace(/^.*/, () => `${this.name}: ${this.message}`);
  }
}

/** The start of a node's source, for messages. */
export function excerpt(file: SourceFile, at: Located): string | undefined {
  const { loc } = at;
  const { text } = fileOf(at, file);
  const line = loc && lineOf(text, loc.start.line);
  if (!line) return undefined;
  const isWhole = loc.end?.line === loc.start.line && loc.end.column - loc.start.column <= 40;
  return (
    line.slice(loc.start.column, isWhole ? loc.end?.column : loc.start.column + 40) + (isWhole ? '' : '…')
  );
}

/** Reads the message of a thrown value, which may be from another realm or no error at all. */
export function messageOf(thrown: unknown): string {
  const message = (thrown as { message?: unknown } | null | undefined)?.message;
  if (typeof message === 'string') return message;
  return Object(thrown) === thrown ? 'an object that is no Error' : String(thrown);
}

/** All of a node's source, for advice that can be pasted. */
export function sourceText(
  file: SourceFile,
  node: Located & { start?: number | null; end?: number | null },
): string {
  return fileOf(node, file).text.slice(node.start ?? 0, node.end ?? 0);
}

/** The one fix that puts `text` in the place of each of the nodes, which are in the order written. */
export function replacingAll(
  file: SourceFile,
  nodes: readonly Parameters<typeof replacing>[0][],
  text: string,
): Fix | undefined {
  const fixes = nodes.flatMap((node) => replacing(node, text) ?? []);
  if (fixes.length < nodes.length) return undefined;
  const join = (all: Fix, next: Fix): Fix => ({
    ...all,
    end: next.end,
    text: all.text + file.text.slice(all.end, next.start) + text,
  });
  return fixes.reduce(join);
}
