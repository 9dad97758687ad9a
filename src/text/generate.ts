import { generate } from '@babel/generator';
import type * as t from '@babel/types';
import type { SourceMapSegment } from '@jridgewell/sourcemap-codec';

/** The mappings of one line. Lines that are alike may share theirs, so none is ever changed. */
export type Segments = readonly SourceMapSegment[];

export interface MappedCode {
  readonly code: string;
  /** For each line of the code. */
  readonly mappings: Segments[];
  /** The file names in the nodes' positions, by the index that segments have for them. */
  readonly sources: readonly string[];
  /** Whether a text ends in the last comment of the code, as a line comment. */
  endsWithComment(text: string): boolean;
}

export function generateMapped(node: t.Node): MappedCode {
  let lastComment: string | undefined;
  const shouldPrintComment = (value: string): boolean => (lastComment = value) !== undefined;
  const result = generate(node, { sourceMaps: true, sourceFileName: ' ', shouldPrintComment });
  const { code, decodedMap } = result as unknown as {
    code: string;
    decodedMap: Pick<MappedCode, 'mappings' | 'sources'>;
  };
  const endsWithComment = (text: string): boolean =>
    lastComment !== undefined && text.endsWith(`//${lastComment}`.trimEnd());
  return { code, mappings: decodedMap.mappings, sources: decodedMap.sources, endsWithComment };
}

export function firstToken(node: t.Node): string {
  return generate(node, { comments: false }).code;
}

export function programOf(body: t.Node[]): t.Program {
  return { type: 'Program', body: body as t.Statement[], directives: [], sourceType: 'module' };
}

/** The segments with their columns moved, but not to before `least`. */
export function shifted(segments: Segments, by: number, least = 0): Segments {
  return segments.map(([column, source, line, sourceColumn]) =>
    line === undefined
      ? [column]
      : [Math.max(least, column + by), source as number, line, sourceColumn as number],
  );
}
