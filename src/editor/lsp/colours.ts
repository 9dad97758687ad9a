// Gives each placeholder a semantic token of its own. The protocol writes a token as five numbers: its line and its
// column, each counted from the token before, and then its length, its type and its modifiers.
import type { Document } from '../document.js';
import type { Span } from '../spans.js';
import type { Snapshot } from './snapshot.js';

interface SemanticToken extends Span {
  readonly look: readonly number[];
}

/** Tokens may not overlap, so that of `get$Field$` keeps only `get`. */
export function withPlaceholders(
  files: Snapshot,
  document: Document,
  data: number[],
  type: number,
): number[] {
  const { path: file, placeholders = [] } = document;
  const theirs: SemanticToken[] = [];
  for (let index = 0, line = 0, character = 0; index < data.length; index += 5) {
    const [down, right, length] = data.slice(index, index + 3) as [number, number, number];
    line += down;
    character = down > 0 ? right : character + right;
    const { start } = files.spanOf(file, { start: { line, character }, end: { line, character } });
    const token = { start, end: start + length, look: data.slice(index + 3, index + 5) };
    theirs.push(...around(token, placeholders));
  }
  const ours = placeholders.map((span) => ({ ...span, look: [type, 0] }));

  let last = { line: 0, character: 0 };
  return [...theirs, ...ours]
    .sort((a, b) => a.start - b.start)
    .flatMap(({ start, end, look }) => {
      const at = files.positionOf(file, start);
      const step = [at.line - last.line, at.character - (at.line === last.line ? last.character : 0)];
      last = at;
      return [...step, end - start, ...look];
    });
}

function around(token: SemanticToken, gaps: readonly Span[]): SemanticToken[] {
  const inside = gaps.filter(({ start, end }) => start < token.end && token.start < end);
  return [token.start, ...inside.map(({ end }) => end)]
    .map((start, index) => ({ ...token, start, end: inside[index]?.start ?? token.end }))
    .filter(({ start, end }) => start < end);
}
