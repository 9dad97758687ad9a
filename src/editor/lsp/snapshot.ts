// The files at one moment, and the conversions between the protocol's positions and the offsets of a view.
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { getOrCreate } from '../../support/maps.js';
import { readLoosely } from '../../project/sources.js';
import type { Document } from '../document.js';
import { recentRealPathOf } from '../real-path.js';
import { type Cursor, type Views, type FileSpan, type Sources, viewIn } from '../server.js';
import { EDITOR_LINE_BREAK, Lines, type Span } from '../spans.js';
import type { View } from '../view.js';
import type { Workspace } from '../workspace.js';
import type { Location, LspPosition, PositionParams, LspRange } from './protocol.js';

/**
 * A document that was never saved goes by its address. On Windows and macOS, the editor, TypeScript and our resolver
 * may each spell one folder in their own case, and one drive as `C:`, `c:` or `c%3A`.
 */
export function fileOf(uri: string): string {
  if (!uri.startsWith('file:')) return uri;
  const file = fileURLToPath(uri.replace(/(?<=^file:\/+)[a-z](?=:|%3a)/i, (drive) => drive.toUpperCase()));
  if (process.platform === 'linux') return file;
  const real = path.join(recentRealPathOf(path.dirname(file)), path.basename(file));
  return real.toLowerCase() === file.toLowerCase() ? real : file;
}

export interface OpenFile {
  readonly uri: string;
  readonly text: string;
  readonly version: number;
}

export class Snapshot implements Sources {
  private readonly sourceLines = new Map<string, Lines>();
  private readonly viewLines = new WeakMap<View, Lines>();

  constructor(
    readonly workspace: Workspace,
    readonly openFiles: ReadonlyMap<string, OpenFile>,
    private readonly byFile: ReadonlyMap<string, Document>,
    readonly sidecars: ReadonlyMap<string, View>,
  ) {}

  documents(): Document[] {
    return [...this.byFile.values()];
  }

  documentOf(file: string): Document | undefined {
    return this.byFile.get(file);
  }

  textOf(file: string): string {
    return this.linesOf(file).text;
  }

  uriOf(file: string): string {
    return this.openFiles.get(file)?.uri ?? pathToFileURL(file).href;
  }

  cursorOf({ textDocument, position }: PositionParams): Cursor {
    const file = fileOf(textDocument.uri);
    return { file, offset: this.linesOf(file).offsetAt(position) };
  }

  /** With no mode, the offset is in the source. */
  positionOf(file: string, offset: number, mode?: Views): LspPosition {
    return this.linesIn(file, mode).positionAt(offset);
  }

  rangeOf(file: string, { start, end }: Span, mode?: Views): LspRange {
    return { start: this.positionOf(file, start, mode), end: this.positionOf(file, end, mode) };
  }

  spanOf(file: string, { start, end }: LspRange, mode?: Views): Span {
    const lines = this.linesIn(file, mode);
    return { start: lines.offsetAt(start), end: lines.offsetAt(end) };
  }

  locationOf(place: FileSpan): Location {
    return { uri: this.uriOf(place.file), range: this.rangeOf(place.file, place) };
  }

  /** Where a range of the mode's view is in the source. Nothing, for one in a trailer. */
  rangeInSource(mode: Views, file: string, range: LspRange): LspRange | undefined {
    const view = viewIn(this, mode, file);
    if (!view || view.text === view.source) return range;
    const link = view.toSource(this.spanOf(file, range, mode));
    return link && this.rangeOf(file, link.source);
  }

  /**
   * Moves each range in an answer to the source. `file` is where they are, until a `uri` says otherwise.
   * An item of a list goes if one of its ranges has no place there.
   */
  inSource<T>(mode: Views, file: string, value: T): T | undefined {
    if (Array.isArray(value))
      return value
        .map((item: unknown) => this.inSource(mode, file, item))
        .filter((item) => item !== undefined) as T;
    if (typeof value !== 'object' || value === null) return value;
    if (isRange(value)) return this.rangeInSource(mode, file, value) as T | undefined;
    const { uri } = value as { uri?: unknown };
    const result: Record<string, unknown> = {};
    for (const [key, field] of Object.entries(value)) {
      // The server gets `data` back as it gave it.
      result[key] =
        key === 'data' ? field : this.inSource(mode, typeof uri === 'string' ? fileOf(uri) : file, field);
      if (result[key] === undefined && field !== undefined) return undefined;
    }
    return result as T;
  }

  private linesIn(file: string, mode: Views | undefined): Lines {
    const view = mode && viewIn(this, mode, file);
    return view
      ? getOrCreate(this.viewLines, view, () => new Lines(view.text, EDITOR_LINE_BREAK))
      : this.linesOf(file);
  }

  private linesOf(file: string): Lines {
    return getOrCreate(this.sourceLines, file, () => {
      const text = this.byFile.get(file)?.text ?? this.openFiles.get(file)?.text ?? readLoosely(file);
      return new Lines(text, EDITOR_LINE_BREAK);
    });
  }
}

function isRange(value: object): value is LspRange {
  return typeof (value as Partial<LspRange>).start?.line === 'number' && 'end' in value;
}
