// The text of a check: pieces of the source that the output lacks, in a function that nothing calls.
import type * as t from '@babel/types';
import { decode } from '@jridgewell/sourcemap-codec';
import type { SourceFile } from '../errors.js';
import { LINE_BREAK } from '../lines.js';
import { statementsOf } from '../syntax/tree.js';
import type { Edit } from '../text/edits.js';
import type { Segments } from '../text/generate.js';
import type { ExpandedText } from '../text/index.js';
import { Output } from '../text/output.js';
import type { Printed } from '../text/print.js';
import type { BuildArgument } from './build-arguments.js';
import { endOf, startOf } from './build-code.js';
import { CHECK_ITEM } from './tsc/check-marks.js';

/** A span of the source as a statement of its own, with a map. `edits` may also lie outside the span. */
export function excerptOf(
  file: SourceFile,
  { start, end }: { start: number; end: number },
  [before, after]: readonly [string, string],
  edits: readonly Edit[] = [],
): Printed {
  const output = new Output(file, [
    { start: 0, end: start, printed: { text: before } },
    ...edits.filter((edit) => start <= edit.start && edit.end <= end),
    { start: end, end: file.text.length, printed: { text: after } },
  ]);
  return { text: output.code, mappings: decode(output.map().mappings) };
}

/** An argument, with the JSDoc cast before it and with the effect of a `// @ts-ignore` above it. */
export function excerptOfArgument(file: SourceFile, { node, type }: BuildArgument): Printed {
  const opening = (node.extra?.parenStart as number | undefined) ?? startOf(node);
  const head = file.text.slice(0, opening).trimEnd();
  const start = head.endsWith('*/') ? head.lastIndexOf('/*') : opening;
  const closers = file.text.slice(opening, startOf(node)).replace(/[^(]/g, '').replaceAll('(', ')');
  const lineAbove = file.text.slice(0, start).split(LINE_BREAK).at(-2) ?? '';
  const excuse = /@ts-(ignore|expect-error)/.test(lineAbove) ? '// @ts-ignore\n' : '';
  const [open, close] = type
    ? [`// @ts-ignore\nvoid ((_: ${type}) => 0)(\n${excuse}`, ')']
    : [`${excuse}void [`, ']'];
  return excerptOf(file, { start, end: endOf(node) }, [open, `${closers}${close};`]);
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
  return { start: at, end: at, printed: { text, mappings, items: [encodeURIComponent(CHECK_ITEM)] } };
}

/** The place after the last statement of a block. The comments below that statement stay below the check. */
export function endOfCode({ expansion: { analysis, file }, output }: ExpandedText, block: t.Node): number {
  const last = statementsOf(block)?.findLast((statement) => analysis.has(statement));
  const end = last ? endOf(last) : 0;
  const beside = /^[ \t]*\/\/.*/.exec(file.text.slice(end))?.[0] ?? '';
  const edit = output.edits.findLast(({ start }) => block.type === 'Program' || start < endOf(block));
  return Math.max(end + beside.length, edit?.end ?? 0);
}
