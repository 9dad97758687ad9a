/** How a file breaks and indents its lines, so that new text can do the same. */
export class LineStyle {
  readonly newline: string;
  /** One level of indentation. */
  readonly unit: string;

  constructor(readonly text: string) {
    this.newline = text[text.indexOf('\n') - 1] === '\r' ? '\r\n' : '\n';
    // What follows the first opening bracket at the end of an unindented line.
    this.unit = /^[^\s/*].*[{[(]\r?\n(\t| {2,8}(?=\S))/m.exec(text)?.[1] ?? '  ';
  }

  private lineStart(offset: number): number {
    return offset === 0 ? 0 : this.text.lastIndexOf('\n', offset - 1) + 1;
  }

  /** The indentation of the line that `offset` is on. */
  indentAt(offset: number): string {
    const indent = /[ \t]*/y;
    indent.lastIndex = this.lineStart(offset);
    return indent.exec(this.text)?.[0] ?? '';
  }

  startsLine(offset: number): boolean {
    return this.lineStart(offset) + this.indentAt(offset).length === offset;
  }

  /** What starts a new line that is indented like the one at `offset`. */
  breakAt(offset: number): string {
    return this.newline + this.indentAt(offset);
  }

  /** Where the line goes on after `offset`, if nothing but blanks does. */
  nextLine(offset: number): number | undefined {
    const rest = /[ \t]*(\r?\n|$)/y;
    rest.lastIndex = offset;
    return rest.test(this.text) ? rest.lastIndex : undefined;
  }

  /** Widens a range that is to be removed to its whole lines, if it leaves nothing on them. */
  withEmptyLine(start: number, end: number): [number, number] {
    const next = this.nextLine(end);
    if (next === undefined) return [start, end];
    const line = this.lineStart(start);
    const from = line === 0 && this.text.startsWith('\ufeff') ? 1 : line;
    return /^[ \t]*$/.test(this.text.slice(from, start)) ? [from, next] : [start, end];
  }
}
