// Makes a view from the engine's edits of a source.
import { LINE_BREAK } from '../support/lines.js';
import { mayHavePlaceholder } from '../syntax/names.js';
import type { Edit } from '../text/edits.js';
import { Lines } from './spans.js';
import { View, type LinkKind, type Link } from './view.js';

const TOKEN = /#?[\p{ID_Continue}$]+|'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"|\S/uy;
const NAME = /^[#'"\p{ID_Continue}$]/u;

/** The edits are in order, and none overlap. */
export function viewOf(source: string, edits: readonly Edit[], trailer: string): View {
  const pieces: Link[] = [];
  const starts: number[] = [];
  let text = '';
  let done = 0;
  const add = (end: number, part: string, kind: LinkKind): void => {
    pieces.push({ start: text.length, end: text.length + part.length, source: { start: done, end }, kind });
    text += part;
    done = end;
  };
  for (const { start, end, printed } of edits) {
    add(start, source.slice(done, start), 'kept');
    starts.push(text.length);
    add(end, printed.text, 'generated');
  }
  // After an insertion at the very end, a cursor there belongs to the text before it.
  if (edits.at(-1)?.start !== source.length) add(source.length, source.slice(done), 'kept');

  return new View(source, text + trailer, pieces, () => {
    const lines = new Lines(source, LINE_BREAK);
    return edits.flatMap((edit, index) => tokensOf(edit, starts[index] as number, lines));
  });
}

/** `base` is where the edit's text starts in the view. */
function tokensOf({ start, end, printed: { text, mappings } }: Edit, base: number, source: Lines): Link[] {
  if (!mappings) {
    // An edit of one name is the work of `rename`, or keeps two names apart.
    const written = source.text.slice(start, end);
    if (!NAME.test(text) || tokenAt(source.text, start) !== written) return [];
    const kind = kindOf(text, written) === 'copied' ? 'copied' : 'pasted';
    return [{ start: base, end: base + text.length, source: { start, end }, kind }];
  }
  const tokens: Link[] = [];
  let lineStart = 0;
  for (const segments of mappings) {
    for (const [column, , line, character] of segments) {
      const at = lineStart + column;
      const token = tokenAt(text, at);
      if (line === undefined || character === undefined || !token) continue;
      if (base + at < (tokens.at(-1)?.end ?? 0)) continue;
      const from = source.offsetAt({ line, character });
      const written = tokenAt(source.text, from);
      tokens.push({
        start: base + at,
        end: base + at + token.length,
        source: { start: from, end: from + written.length },
        kind: kindOf(token, written),
      });
    }
    lineStart = text.indexOf('\n', lineStart) + 1;
    if (lineStart === 0) break;
  }
  return tokens;
}

function tokenAt(text: string, offset: number): string {
  TOKEN.lastIndex = offset;
  return TOKEN.exec(text)?.[0] ?? '';
}

function kindOf(token: string, written: string): LinkKind {
  // Hygiene makes `total` into `total_1`.
  if (token === written || token.replace(/_\d+$/, '') === written) return 'copied';
  return mayHavePlaceholder(written) && NAME.test(token) ? 'pasted' : 'generated';
}
