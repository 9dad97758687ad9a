// A text that TypeScript gets in the place of a source, with a two-way map of spans.
import { type Change, contains, difference, lastAtMost, moved, type Span, touches } from './spans.js';

/**
 * - `kept`: no macro touched it.
 * - `copied`: one token of a template, as it is written there.
 * - `pasted`: a name that was made from one with placeholders.
 * - `generated`: anything else, such as the value of a parameter, or several tokens.
 */
export type LinkKind = 'kept' | 'copied' | 'pasted' | 'generated';

/** A span of the view, and the span of the source that it stands for. */
export interface Link extends Span {
  readonly source: Span;
  readonly kind: LinkKind;
}

export class View {
  private found: readonly Link[] | undefined;

  constructor(
    readonly source: string,
    readonly text: string,
    /** In order, and each `kept` or `generated`. Text after the last one is the trailer, which has no source. */
    readonly pieces: readonly Link[],
    /** Lists the tokens of the generated pieces, in order. Most views are never asked for them. */
    private readonly findTokens: () => readonly Link[] = () => [],
  ) {}

  static asWritten(source: string, trailer = ''): View {
    const whole = { start: 0, end: source.length };
    return new View(source, source + trailer, [{ ...whole, source: whole, kind: 'kept' }]);
  }

  get tokens(): readonly Link[] {
    return (this.found ??= this.findTokens());
  }

  /** Where a span of the view came from. Nothing, for one in the trailer. */
  toSource(span: Span): Link | undefined {
    const index = lastAtMost(this.pieces, span.start, ({ start }) => start);
    const link = (source: Span, kind: LinkKind): Link => ({ start: span.start, end: span.end, source, kind });
    // An empty span may be at the end of a kept piece, with empty pieces after it.
    for (let at = index; at >= 0 && (this.pieces[at] as Link).end >= span.start; at--) {
      const piece = this.pieces[at] as Link;
      if (piece.kind === 'kept' && contains(piece, span))
        return link(moved(span, piece.source.start - piece.start), 'kept');
    }
    const piece = this.pieces[index];
    if (!piece || span.start >= piece.end) return undefined;
    const first = this.linkAt(span.start);
    if (first.kind !== 'kept' && span.end <= first.end) {
      const isSame =
        first.kind === 'copied' && first.end - first.start === first.source.end - first.source.start;
      return link(isSame ? moved(span, first.source.start - first.start) : first.source, first.kind);
    }
    const last = this.linkAt(Math.min(span.end, (this.pieces.at(-1) as Link).end) - 1);
    const start = first.source.start + (first.kind === 'kept' ? span.start - first.start : 0);
    const end = last.kind === 'kept' ? span.end - last.start + last.source.start : last.source.end;
    const least = first.kind === 'kept' ? start : first.source.end;
    return link({ start, end: Math.min(Math.max(least, end), this.source.length) }, 'generated');
  }

  /** The offset in the view of a cursor in text that no macro touched. */
  keptOffset(offset: number): number | undefined {
    const { pieces } = this;
    if (pieces.some(({ kind, source }) => kind !== 'kept' && source.start <= offset && offset < source.end))
      return undefined;
    const piece = pieces.findLast(({ kind, source }) => kind === 'kept' && touches(source, offset));
    return piece && offset - piece.source.start + piece.start;
  }

  /** A span of the view that holds all that a span of the source stands for. */
  coverOf({ start, end }: Span): Span {
    return { start: this.keptOffset(start) ?? 0, end: this.keptOffset(end) ?? this.text.length };
  }

  /** The copies of the token at a cursor in a template: one for each item that reaches it. */
  copiesAt(offset: number): Link[] {
    const near = this.tokens.filter(({ kind, source }) => kind !== 'generated' && touches(source, offset));
    const inside = near.filter(({ source }) => offset < source.end);
    return inside.length > 0 ? inside : near;
  }

  /** In a span of the view, the first copy of the token that is next after a cursor, which may be in a comment. */
  tokenAfter(span: Span, offset: number): Link | undefined {
    let next: Link | undefined;
    for (const token of this.tokens) {
      const { start } = token.source;
      if (start >= offset && start < (next?.source.start ?? Infinity) && contains(span, token)) next = token;
    }
    return next;
  }

  /** The offsets in the view of a cursor. There is none where only the build reads the source. */
  toView(offset: number): number[] {
    const kept = this.keptOffset(offset);
    if (kept !== undefined) return [kept];
    return this.copiesAt(offset).map(({ start, end, source, kind }) =>
      kind === 'copied' ? Math.min(start + offset - source.start, end) : start,
    );
  }

  /** For a source that no longer expands: the text stays as it is, and the map follows the edit of the source. */
  frozenFor(source: string): View {
    const change = difference(this.source, source);
    const growth = source.length - this.source.length;
    const follow = (link: Link): Link | undefined => {
      if (link.source.end <= change.start) return link;
      return link.source.start >= change.end ? { ...link, source: moved(link.source, growth) } : undefined;
    };
    const blur = (link: Link): Link => {
      const start = Math.min(link.source.start, change.start);
      return {
        ...link,
        source: { start, end: Math.max(link.source.end, change.end) + growth },
        kind: 'generated',
      };
    };
    const pieces = this.pieces
      .flatMap((piece) => cut(piece, change))
      .map((piece) => follow(piece) ?? blur(piece));
    return new View(source, this.text, pieces, () => this.tokens.flatMap((token) => follow(token) ?? []));
  }

  /** Makes the edit of the source in the view too. Gives nothing if it touches text that a macro replaces. */
  editedFor(source: string): View | undefined {
    const change = difference(this.source, source);
    const index = this.pieces.findIndex((piece) => piece.kind === 'kept' && contains(piece.source, change));
    const edited = this.pieces[index];
    if (!edited) return undefined;
    const growth = source.length - this.source.length;
    const grown = ({ start, end }: Span): Span => ({ start, end: end + growth });
    const pieces = this.pieces.map((piece, at) => {
      if (at === index) return { ...piece, ...grown(piece), source: grown(piece.source) };
      return at < index ? piece : { ...piece, ...moved(piece, growth), source: moved(piece.source, growth) };
    });
    const { start, end } = moved(change, edited.start - edited.source.start);
    return new View(source, this.text.slice(0, start) + change.text + this.text.slice(end), pieces, () =>
      this.tokens.map((token) => ({
        ...token,
        ...moved(token, token.start >= end ? growth : 0),
        source: moved(token.source, token.source.start >= change.end ? growth : 0),
      })),
    );
  }

  /** The kept piece at an offset, or else the nearest token at or before it, or else the start of the piece. */
  private linkAt(offset: number): Link {
    const piece = this.pieces[lastAtMost(this.pieces, offset, ({ start }) => start)] as Link;
    if (piece.kind === 'kept') return piece;
    const token = this.tokens[lastAtMost(this.tokens, offset, ({ start }) => start)];
    if (token && token.start >= piece.start)
      return offset < token.end ? token : { ...token, kind: 'generated' };
    const { start, end } = piece.source;
    return { ...piece, source: { start, end: start + this.source.slice(start, end).search(/\s|$/) } };
  }
}

/** A kept piece in parts: before, in and after a change of the source. */
function cut(piece: Link, change: Change): Link[] {
  const { start, end } = piece.source;
  if (piece.kind !== 'kept') return [piece];
  const bounds = [start, ...[change.start, change.end].filter((at) => start < at && at < end), end];
  return bounds.slice(1).map((to, index) => {
    const source = { start: bounds[index] as number, end: to };
    return { ...moved(source, piece.start - start), source, kind: 'kept' };
  });
}
