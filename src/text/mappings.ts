import type { SourceMapSegment } from '@jridgewell/sourcemap-codec';
import { LINE_BREAK } from '../support/lines.js';
import { type Segments, shifted } from './generate.js';
import type { Printed } from './print.js';

/** A word or a sign, with the spaces after it. */
const TOKEN = /(?:[\p{ID_Continue}$]+|\S)\s*/uy;

/** Where a segment is in `lines`. */
interface SegmentIndex {
  readonly line: number;
  readonly index: number;
}

/** Follows the source and the output side by side, and collects the mappings between them. */
export class Mappings {
  readonly lines: SourceMapSegment[][] = [[]];
  /** The runs of segments that untouched text has. */
  private readonly kept: (readonly [from: SegmentIndex, to: SegmentIndex])[] = [];
  readonly items = new Map<SourceMapSegment, string>();
  private offset = 0;
  private sourceLine = 0;
  private sourceColumn = 0;
  private column = 0;

  constructor(private readonly source: string) {}

  /** The source up to `end` is in the output too. */
  keep(end: number): void {
    const from = this.place();
    this.advance(end, (part, isNewLine) => {
      if (isNewLine) this.startLine();
      const line = this.lines.at(-1) as SourceMapSegment[];
      // Each word and each sign of untouched text gets a mapping, so that columns are exact.
      for (let index = part.search(/\S|$/); index < part.length; index = TOKEN.lastIndex) {
        line.push([this.column + index, 0, this.sourceLine, this.sourceColumn + index]);
        TOKEN.lastIndex = index;
        TOKEN.test(part);
      }
      this.column += part.length;
    });
    this.kept.push([from, this.place()]);
  }

  /** Whether the segment at that place is one of untouched text. */
  isKept(line: number, index: number): boolean {
    const isAtOrAfter = (place: SegmentIndex): boolean =>
      line > place.line || (line === place.line && index >= place.index);
    return this.kept.some(([from, to]) => isAtOrAfter(from) && !isAtOrAfter(to));
  }

  /** Of the next segment. */
  private place(): SegmentIndex {
    return { line: this.lines.length - 1, index: this.lines.at(-1)?.length ?? 0 };
  }

  /** The source up to `end` gives way to printed text. */
  replace(end: number, { text, mappings, items }: Printed): void {
    for (let start = 0, index = 0; start <= text.length; index++) {
      const found = text.indexOf('\n', start);
      const stop = found < 0 ? text.length : found;
      let segments = mappings?.[index] ?? [];
      if (items || !segments.every(isPlain))
        segments = this.plain(segments, items, index === 0 ? this.column : 0);
      else if (index === 0) segments = shifted(segments, this.column);
      if (index > 0) this.column = 0;
      if (segments.length === 0 && stop > start)
        segments = [[this.column, 0, this.sourceLine, this.sourceColumn]];
      // The text around an edit adds to its first and last lines, so those cannot be shared.
      if (index === 0) for (const segment of segments) this.lines.at(-1)?.push(segment);
      else this.lines.push(found < 0 ? [...segments] : (segments as SourceMapSegment[]));
      this.column += stop - start;
      start = stop + 1;
    }
    this.advance(end);
  }

  /** Our maps have one source and no names: a debugger should show the generated name, not the placeholder. */
  private plain(segments: Segments, items: Printed['items'], shift: number): Segments {
    return segments.flatMap(([column, source, line, sourceColumn]) => {
      if (line === undefined || sourceColumn === undefined) return [];
      const segment: SourceMapSegment = [column + shift, 0, line, sourceColumn];
      const item = items?.[source as number];
      if (item) this.items.set(segment, item);
      return [segment];
    });
  }

  private startLine(): void {
    this.lines.push([]);
    this.column = 0;
  }

  private advance(end: number, visit?: (part: string, isNewLine: boolean) => void): void {
    for (const [index, part] of this.source.slice(this.offset, end).split(LINE_BREAK).entries()) {
      if (index > 0) {
        this.sourceLine++;
        this.sourceColumn = 0;
      }
      visit?.(part, index > 0);
      this.sourceColumn += part.length;
    }
    this.offset = end;
  }
}

function isPlain(segment: SourceMapSegment): boolean {
  return segment.length === 4 && segment[1] === 0;
}
