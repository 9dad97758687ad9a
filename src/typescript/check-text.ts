// The text of a check: pieces of the source that the output lacks, in a function that nothing calls.
import type * as t from '@babel/types';
import { decode } from '@jridgewell/sourcemap-codec';
import type { SourceFile } from '../support/errors.js';
import { LINE_BREAK } from '../support/lines.js';
import { statementsOf } from '../syntax/tree.js';
import type { Edit } from '../text/edits.js';
import type { Segments } from '../text/generate.js';
import type { ExpandedText } from '../text/index.js';
import { Output } from '../text/output.js';
import type { Printed } from '../text/print.js';
import type { BuildArgument } from './build-arguments.js';
import { endOf, startOf } from './build-code.js';
import { CHECK_ITEM } from './tsc/check-marks.js';

/** A span of the source, and the text around it that makes it a statement. */
export interface Excerpt {
  readonly start: number;
  readonly end: number;
  readonly before: string;
  readonly after: string;
}

/** The excerpts, each on lines of its own, with a map. Those of `edits` that lie inside one are made. */
export function printExcerpts(
  file: SourceFile,
  excerpts: readonly Excerpt[],
  edits: readonly Edit[] = [],
): Printed[] {
  // One pass over the source prints them as far as they are in its order.
  const turn = excerpts.findIndex(({ start }, index) => start < (excerpts[index - 1]?.end ?? 0));
  if (turn > 0)
    return [excerpts.slice(0, turn), excerpts.slice(turn)].flatMap((run) => printExcerpts(file, run, edits));
  const all: Edit[] = [];
  let [done, closing] = [0, ''];
  for (const { start, end, before, after } of excerpts) {
    all.push({ start: done, end: start, printed: { text: (closing && `${closing}\n`) + before } });
    all.push(...edits.filter((edit) => start <= edit.start && edit.end <= end));
    [done, closing] = [end, after];
  }
  const output = new Output(file, [
    ...all,
    { start: done, end: file.text.length, printed: { text: closing } },
  ]);
  return [{ text: output.code, mappings: decode(output.map().mappings) }];
}

/** An argument, with the JSDoc cast before it and with the effect of a `// @ts-ignore` above it. */
export function excerptOfArgument({ text }: SourceFile, { node, type }: BuildArgument): Excerpt {
  const opening = (node.extra?.parenStart as number | undefined) ?? startOf(node);
  const head = text.slice(0, opening).trimEnd();
  const start = head.endsWith('*/') ? head.lastIndexOf('/*') : opening;
  const closers = text.slice(opening, startOf(node)).replace(/[^(]/g, '').replaceAll('(', ')');
  const lineBreak = text.lastIndexOf('\n', start);
  const lineAbove = text.slice(text.lastIndexOf('\n', lineBreak - 1) + 1, lineBreak + 1);
  const excuse = /@ts-(ignore|expect-error)/.test(lineAbove) ? '// @ts-ignore\n' : '';
  const [before, close] = type
    ? [`// @ts-ignore\nvoid ((_: ${type}) => 0)(\n${excuse}`, ')']
    : [`${excuse}void [`, ']'];
  return { start, end: endOf(node), before, after: `${closers}${close};` };
}

/** Inserts the parts, each on lines of its own. A part that is a plain string maps to the place of insertion. */
export function checkAt(file: SourceFile, at: number, parts: readonly (string | Printed)[]): Edit {
  const above = file.text.slice(0, at).split(LINE_BREAK);
  const here: Segments = [[0, 0, above.length - 1, (above.at(-1) as string).length]];
  const all = ['', ...parts, ''].map((part): Printed => (typeof part === 'string' ? { text: part } : part));
  const mappings = all.flatMap(({ text, mappings }) =>
    text.split('\n').map((line, index) => mappings?.[index] ?? (line ? here : [])),
  );
  const text = all.map((part) => part.text).join('\n');
  return { start: at, end: at, printed: { text, mappings, items: [CHECK_ITEM] } };
}

/** The place after the last statement of a block. The comments below that statement stay below the check. */
export function endOfCode({ expansion: { analysis, file }, output }: ExpandedText, block: t.Node): number {
  const last = statementsOf(block)?.findLast((statement) => analysis.has(statement));
  const end = last ? endOf(last) : 0;
  const beside = /^[ \t]*\/\/.*/.exec(file.text.slice(end))?.[0] ?? '';
  const edit = output.edits.findLast(({ start }) => block.type === 'Program' || start < endOf(block));
  return Math.max(end + beside.length, edit?.end ?? 0);
}
