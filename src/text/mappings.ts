import type { SourceMapSegment } from '@jridgewell/sourcemap-codec';
import type { Printed } from './print.js';

/** Each word and each sign of untouched text gets a mapping, so that columns are exact. */
const TOKEN = /[\p{ID_Continue}$]+|\S/gu;

/** Follows the source and the output side by side, and collects the mappings between them. */
export class Mappings {
  readonly lines: SourceMapSegment[][] = [[]];
  /** The segments of untouched text. */
  readonly kept = new Set<SourceMapSegment>();
  readonly items = new Map<SourceMapSegment, string>();
  private offset = 0;
  private sourceLine = 0;
  private sourceColumn = 0;
  private column = 0;

  constructor(private readonly source: string) {}

  /** The source up to `end` is in the output too. */
  keep(end: number): void {
    this.advance(end, (part, isNewLine) => {
      if (isNewLine) this.startLine([]);
      for (const { index } of part.matchAll(TOKEN)) {
        const segment: SourceMapSegment = [
          this.column + index,
          0,
          this.sourceLine,
          this.sourceColumn + index,
        ];
        this.lines.at(-1)?.push(segment);
        this.kept.add(segment);
      }
      this.column += part.length;
    });
  }

  /** The source up to `end` gives way to printed text, whose segments are taken over and changed. */
  replace(end: number, { text, mappings, items }: Printed): void {
    for (let start = 0, index = 0; start <= text.length; index++) {
      const found = text.indexOf('\n', start);
      const stop = found < 0 ? text.length : found;
      let segments = mappings?.[index] ?? [];
      if (segments.some(isUnmapped)) segments = segments.filter((segment) => !isUnmapped(segment));
      if (segments.length === 0 && stop > start) segments = [[0, 0, this.sourceLine, this.sourceColumn]];
      for (const segment of segments) {
        const item = mappings?.[index]?.length && items?.[segment[1] as number]?.trim();
        if (item) this.items.set(segment, decodeURIComponent(item));
        if (index === 0) segment[0] += this.column;
        segment[1] = 0;
        // A debugger should show the generated name, and not the placeholder.
        if (segment.length === 5) segment.pop();
        if (index === 0) this.lines.at(-1)?.push(segment);
      }
      if (index > 0) this.startLine(segments);
      this.column += stop - start;
      start = stop + 1;
    }
    this.advance(end);
  }

  private startLine(segments: SourceMapSegment[]): void {
    this.lines.push(segments);
    this.column = 0;
  }

  private advance(end: number, visit?: (part: string, isNewLine: boolean) => void): void {
    for (const [index, part] of this.source.slice(this.offset, end).split('\n').entries()) {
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

function isUnmapped(segment: SourceMapSegment): boolean {
  return segment.length === 1;
}
