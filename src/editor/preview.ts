// The expansion as a user reads it, beside the source.
import { createHash } from 'node:crypto';
import path from 'node:path';
import type { Document } from './document.js';
import { engine } from './engine.js';
import { EDITOR_LINE_BREAK, Lines, moved, type Span } from './spans.js';
import type { View } from './view.js';

type Point = ReturnType<Lines['positionAt']>;

export class Preview {
  readonly text: string;
  readonly hash: string;
  private readonly lines: Lines;

  /** `output` is what a build makes of the source, or made of it when it last expanded. */
  constructor(
    readonly document: Document,
    readonly output: View | undefined,
  ) {
    // The heading is always one line, so that the code does not jump while an error comes and goes.
    this.text = `// ${headingOf(document, output)}\n${output?.text ?? ''}`;
    this.hash = createHash('sha256').update(this.text).digest('base64');
    this.lines = new Lines(this.text, EDITOR_LINE_BREAK);
  }

  /** What stands for a cursor in the source: the same place, or in a template the first copy of the nearest token. */
  rangeAt(offset: number): { start: Point; end: Point } {
    const span = this.output ? spanIn(this.output, offset) : { start: 0, end: 0 };
    const { start, end } = moved(span, this.text.indexOf('\n') + 1);
    return { start: this.lines.positionAt(start), end: this.lines.positionAt(end) };
  }
}

function headingOf({ path: file, text, isCurrent, problems }: Document, output: View | undefined): string {
  const name = path.basename(file);
  const [problem] = problems;
  if (isCurrent || !problem)
    return `The ${engine().isModuleTemplate({ path: file, text }) ? 'first module' : 'expansion'} of ${name}`;
  const line = text.slice(0, problem.start).split('\n').length;
  const reason = /.*/.exec(problem.message)?.[0];
  return `${output ? 'The last good expansion' : 'No expansion'}. ${name}:${line}: ${reason}`;
}

function spanIn(output: View, offset: number): Span {
  const kept = output.keptOffset(offset);
  if (kept !== undefined) return { start: kept, end: kept };
  const { start = 0, end = 0 } = output.pieces.findLast(({ source }) => source.start <= offset) ?? {};
  return output.copiesAt(offset)[0] ?? output.tokenAfter({ start, end }, offset) ?? { start, end: start };
}
