import { encode } from '@jridgewell/sourcemap-codec';
import type { MacroWarning, Position, SourceFile } from '../support/errors.js';
import type { Edit } from './edits.js';
import { Mappings } from './mappings.js';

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

/** The expanded text of a file, and the way back from it. */
export class Output {
  readonly code: string;
  private collected: Mappings | undefined;

  constructor(
    private readonly file: SourceFile,
    readonly edits: readonly Edit[],
    readonly warnings: readonly MacroWarning[] = [],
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
      mappings: encode(this.mappings().lines),
    };
  }

  /** Lines count from 1 and columns from 0. Text with no mapping of its own has that of the text before it. */
  locate({ line, column }: Position): Origin {
    const mappings = this.mappings();
    const { lines, items } = mappings;
    for (let index = Math.min(line, lines.length) - 1; index >= 0; index--) {
      const segments = lines[index] ?? [];
      const isSameLine = index === line - 1;
      const segment = isSameLine
        ? (segments.findLast(([start]) => start <= column) ?? segments[0])
        : segments.at(-1);
      if (!segment) continue;
      const isGenerated = !mappings.isKept(index, segments.indexOf(segment));
      const offset = isSameLine && !isGenerated ? column - segment[0] : 0;
      const position = {
        line: (segment[2] as number) + 1,
        column: Math.max(0, (segment[3] as number) + offset),
      };
      return { ...position, isGenerated, item: items.get(segment) };
    }
    return { line: 1, column: 0, isGenerated: false, item: undefined };
  }

  private mappings(): Mappings {
    if (this.collected) return this.collected;
    const mappings = (this.collected = new Mappings(this.file.text));
    for (const { start, end, printed } of this.edits) {
      mappings.keep(start);
      mappings.replace(end, printed);
    }
    mappings.keep(this.file.text.length);
    return mappings;
  }
}
