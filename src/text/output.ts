import { encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import type { Position, SourceFile } from '../errors.js';
import type { Edit } from './edits.js';

export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

/** Where a position of the output came from. */
export interface Origin extends Position {
  readonly isGenerated: boolean;
  /** As in "item 'a' of each() on line 3", if items are tracked and the position is in a template. */
  readonly item: string | undefined;
}

/** Each word and each sign of untouched text gets a mapping, so that columns are exact. */
const TOKEN = /[\p{ID_Continue}$]+|\S/gu;

/** The expanded text of a file, and the way back from it. */
export class Output {
  readonly code: string;
  private lines: SourceMapSegment[][] | undefined;
  private readonly items = new Map<SourceMapSegment, string>();
  private readonly copied = new Set<SourceMapSegment>();

  constructor(
    private readonly file: SourceFile,
    readonly edits: readonly Edit[],
  ) {
    let code = '';
    let done = 0;
    for (const { start, end, printed } of edits) {
      code += file.text.slice(done, start) + printed.text;
      done = end;
    }
    this.code = code + file.text.slice(done);
  }

  /** `source` is what the map calls the file. */
  map(source = this.file.path ?? ''): SourceMap {
    return {
      version: 3,
      sources: [source],
      sourcesContent: [this.file.text],
      names: [],
      mappings: encode(this.mappings()),
    };
  }

  /** Lines count from 1 and columns from 0. Text with no mapping of its own has that of the text before it. */
  locate({ line, column }: Position): Origin {
    const lines = this.mappings();
    for (let index = Math.min(line, lines.length) - 1; index >= 0; index--) {
      const segments = lines[index] ?? [];
      const isSameLine = index === line - 1;
      const segment = isSameLine
        ? (segments.findLast(([start]) => start <= column) ?? segments[0])
        : segments.at(-1);
      if (!segment) continue;
      const isGenerated = !this.copied.has(segment);
      const offset = isSameLine && !isGenerated ? column - segment[0] : 0;
      const position = {
        line: (segment[2] as number) + 1,
        column: Math.max(0, (segment[3] as number) + offset),
      };
      return { ...position, isGenerated, item: this.items.get(segment) };
    }
    return { line: 1, column: 0, isGenerated: false, item: undefined };
  }

  private mappings(): SourceMapSegment[][] {
    if (this.lines) return this.lines;
    const lines: SourceMapSegment[][] = (this.lines = [[]]);
    const { text } = this.file;
    const source = { offset: 0, line: 0, column: 0 };
    let column = 0;
    const startLine = (): void => {
      lines.push([]);
      column = 0;
    };

    /** Goes on in the source up to `end`, and in the output too if the text is kept. */
    const advance = (end: number, isKept: boolean): void => {
      text
        .slice(source.offset, end)
        .split('\n')
        .forEach((part, index) => {
          if (index > 0) {
            source.line++;
            source.column = 0;
            if (isKept) startLine();
          }
          for (const match of isKept ? part.matchAll(TOKEN) : []) {
            const segment: SourceMapSegment = [
              column + match.index,
              0,
              source.line,
              source.column + match.index,
            ];
            lines.at(-1)?.push(segment);
            this.copied.add(segment);
          }
          source.column += part.length;
          if (isKept) column += part.length;
        });
      source.offset = end;
    };

    for (const { start, end, printed } of this.edits) {
      advance(start, true);
      const parts = printed.text.split('\n');
      parts.forEach((part, index) => {
        if (index > 0) startLine();
        const line = lines.at(-1) as SourceMapSegment[];
        const own = printed.mappings?.[index]?.filter((segment) => segment.length > 1) ?? [];
        if (part && own.length === 0) line.push([column, 0, source.line, source.column]);
        for (const [at, item, originalLine, originalColumn] of own as [number, number, number, number][]) {
          const segment: SourceMapSegment = [column + at, 0, originalLine, originalColumn];
          line.push(segment);
          const name = printed.items?.[item]?.trim();
          if (name) this.items.set(segment, decodeURIComponent(name));
        }
        column += part.length;
      });
      advance(end, false);
    }
    advance(text.length, true);
    return lines;
  }
}
