// The code that a hover shows: what the placeholder or the macro call under the pointer gives for its first item.
import type * as t from '@babel/types';
import { getOrCreate } from '../support/maps.js';
import { parseFile } from '../syntax/parse.js';
import { forEachChild } from '../syntax/tree.js';
import { endOf, startOf } from '../typescript/build-code.js';
import type { Outline } from './outline.js';
import { contains, lastAtMost, type Span, touches } from './spans.js';
import type { Link, View } from './view.js';

const MAX_LINES = 20;
const MAX_LENGTH = 1500;

const trees = new WeakMap<View, t.Program>();

/** For a macro call whose name is at the cursor. */
export function firstCopyOfCall(
  path: string,
  view: View,
  outline: Outline,
  offset: number,
): { span: Span; code: string } | undefined {
  const call = outline.callAt(offset);
  if (!call) return undefined;
  const code = call.pattern
    ? firstUseOf(call.pattern, path, view, outline)
    : codeFor(call, path, view, { isWhole: true });
  return code === undefined ? undefined : { span: call.name, code };
}

/** For a placeholder, or a name that has one. */
export function firstCopyAround(path: string, view: View, span: Span): string | undefined {
  return codeFor(span, path, view, { isWhole: false });
}

/** `const verb = each(list)` leaves no code itself, and so stands for the first thing that it repeats. */
function firstUseOf(pattern: Span, path: string, view: View, outline: Outline): string | undefined {
  const [first] = outline
    .parameters()
    .flatMap(({ mentions: [declaration, ...uses] }) => (contains(pattern, declaration) ? uses : []))
    .filter(({ start }) => view.keptOffset(start) === undefined)
    .sort((a, b) => a.start - b.start);
  return first && firstCopyAround(path, view, first);
}

/** With `isWhole`, the code has all the statements of a template, and not only the one that the span begins in. */
function codeFor(
  span: Span,
  path: string,
  view: View,
  { isWhole }: { isWhole: boolean },
): string | undefined {
  const isInSpan = ({ source }: Link): boolean => source.start < span.end && span.start < source.end;
  const generated = view.pieces.filter(({ kind, start, end }) => kind !== 'kept' && end > start);
  // The copies of a `defineMacro` are where it is called.
  const copy = view.tokens.find(isInSpan);
  const piece =
    generated.find(({ source }) => touches(source, span.start)) ??
    generated.find((each) => copy && contains(each, copy));
  if (!piece) return undefined;
  const tokens = view.tokens.filter((token) => contains(piece, token));
  const inSpan = tokens.find(isInSpan);
  const at = (inSpan ?? (isWhole ? undefined : view.tokenAfter(piece, span.end)) ?? piece).start;

  const program = getOrCreate(trees, view, () => parseFile({ path, text: view.text }));
  const nodes = nodesIn(program, piece).filter((node) => endOf(node) > at);
  const [first] = nodes;
  if (!first) return shortened(view.text, piece);
  if (!isWhole) return shortened(view.text, withComments(narrowed(first, at, view.text)));

  // The next copy begins where the code stops moving on through the template.
  const progress = (node: t.Node): number =>
    tokens[lastAtMost(tokens, endOf(node) - 1, ({ start }) => start)]?.source.start ?? 0;
  const last = nodes.find((node, index) => {
    const next = nodes[index + 1];
    return !next || progress(next) <= progress(node) || progress(next) >= span.end;
  });
  return shortened(view.text, { start: withComments(first).start, end: endOf(last ?? first) });
}

/** The outermost nodes that lie wholly in a span, in order. */
function nodesIn(root: t.Node, span: Span): t.Node[] {
  const nodes: t.Node[] = [];
  const visit = (node: t.Node): void => {
    const [start, end] = [startOf(node), endOf(node)];
    if (contains(span, { start, end })) nodes.push(node);
    else if (start < span.end && span.start < end) forEachChild(node, visit);
  };
  forEachChild(root, visit);
  return nodes.sort((a, b) => startOf(a) - startOf(b));
}

/** A node that is too long to show gives way to its statement or member at the offset. */
function narrowed(root: t.Node, offset: number, text: string): t.Node {
  const isShort = (node: t.Node): boolean =>
    text.slice(startOf(node), endOf(node)).split('\n', MAX_LINES + 1).length <= MAX_LINES;
  let shown = root;
  const visit = (node: t.Node, _parent: t.Node, key: string): void => {
    if (offset < startOf(node) || endOf(node) <= offset || isShort(shown)) return;
    if (key === 'body' || key === 'members' || key === 'properties' || key === 'cases') shown = node;
    forEachChild(node, visit);
  };
  forEachChild(root, visit);
  return shown;
}

function withComments(node: t.Node): Span {
  const comment = node.leadingComments?.at(-1);
  const isAdjacent = comment?.loc && comment.loc.end.line >= (node.loc?.start.line ?? 0) - 1;
  return { start: (isAdjacent ? comment.start : undefined) ?? startOf(node), end: endOf(node) };
}

/** The text of a span, without the indentation of its first line, and cut off where it gets too long. */
function shortened(text: string, { start, end }: Span): string {
  const indent = /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', start) + 1, start))?.[0] ?? '';
  const lines = text.slice(start, Math.min(end, start + MAX_LENGTH)).split(/\r?\n/);
  const shown = lines.slice(0, MAX_LINES).map((line) => line.replace(new RegExp(`^${indent}`), ''));
  return shown.join('\n') + (lines.length > MAX_LINES || end - start > MAX_LENGTH ? ' …' : '');
}
