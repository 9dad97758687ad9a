// Places in a text. All offsets count UTF-16 code units.

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** The span gives way to the text. */
export interface Change extends Span {
  readonly text: string;
}

/** A cursor at either end counts as inside. */
export function touches({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function moved({ start, end }: Span, by: number): Span {
  return { start: start + by, end: end + by };
}

export function applyChanges(text: string, changes: readonly Change[]): string {
  let result = '';
  let done = 0;
  for (const change of changes.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(done, change.start) + change.text;
    done = change.end;
  }
  return result + text.slice(done);
}

const BLOCKS = [1024, 1];

/** The shortest single change that makes one text into another. */
export function difference(before: string, after: string): Change {
  const most = Math.min(before.length, after.length);
  // A view may have a megabyte, and strings are compared much faster in blocks than letter by letter.
  let start = 0;
  for (const size of BLOCKS) {
    while (start + size <= most && before.slice(start, start + size) === after.slice(start, start + size))
      start += size;
  }
  const blockOf = (text: string, size: number): string =>
    text.slice(text.length - tail - size, text.length - tail);
  let tail = 0;
  for (const size of BLOCKS) {
    while (start + tail + size <= most && blockOf(before, size) === blockOf(after, size)) tail += size;
  }
  return { start, end: before.length - tail, text: after.slice(start, after.length - tail) };
}

/** The index of the last item whose key is at most `value`, or -1. The keys ascend. */
export function lastAtMost<T>(items: readonly T[], value: number, keyOf: (item: T) => number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (keyOf(items[middle] as T) <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Unlike JavaScript, an editor does not break a line at U+2028. */
export const EDITOR_LINE_BREAK = /\r\n?|\n/g;

/** Converts between offsets and positions. Lines and characters count from 0. */
export class Lines {
  private readonly starts = [0];

  constructor(
    readonly text: string,
    lineBreak: RegExp,
  ) {
    for (const match of text.matchAll(lineBreak)) this.starts.push(match.index + match[0].length);
  }

  /** A position past the end of its line means that end. */
  offsetAt({ line, character }: { line: number; character: number }): number {
    const start = this.starts[line] ?? this.text.length;
    const next = this.starts[line + 1];
    const end =
      next === undefined ? this.text.length : next - (this.text.startsWith('\r\n', next - 2) ? 2 : 1);
    return Math.min(start + character, Math.max(start, end));
  }

  positionAt(offset: number): { line: number; character: number } {
    const line = lastAtMost(this.starts, offset, (start) => start);
    return { line, character: offset - (this.starts[line] as number) };
  }
}
