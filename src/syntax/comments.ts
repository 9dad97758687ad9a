import type * as t from '@babel/types';
import { fileOf, isForeign } from '../support/errors.js';
import { LINE_BREAK } from '../support/lines.js';
import { getOrCreate } from '../support/maps.js';
import type { ScopeAnalysis } from './analysis.js';
import { mayHavePlaceholder } from './names.js';
import { unicodeEscape } from './nodes.js';
import { enumMembers, find } from './tree.js';

/** A comment that tells a tool something about the next line, whatever is on it. */
export const NEXT_LINE_DIRECTIVE =
  /@ts-(ignore|expect-error)\b|lint-disable-next-line\b|\bbiome-ignore\b(?!-)/;
/** A comment that turns a linter off, or with the group on again. */
export const LINT_RANGE =
  /^\s*(?:(?:es|ox|ts|style)lint[-:](?:disable(?!-)|(enable))|biome-ignore-(?:start|(end)))\b/;
const LONE_SURROGATE = /\p{Surrogate}/gu;

/** The parser gives a comment between two nodes to both. This gives it to one, so that it is copied once. */
export class CommentOwners {
  private readonly followers = new Map<t.Comment, t.Node>();
  private readonly predecessors = new Map<t.Comment, t.Node>();
  /** These are about the item before the comma, though the parser gives them only to the next. */
  private readonly afterComma = new Set<t.Comment>();
  /** These are not copied with the node that the parser gave them to. */
  private readonly staying = new Set<t.Comment>();
  private readonly inner: t.Comment[] = [];
  private readonly casts = new Map<t.Node, t.Comment[]>();

  constructor(private readonly text: string) {}

  /** Notes the neighbours of each comment in the tree. */
  scan(analysis: ScopeAnalysis): void {
    for (const node of analysis.commented) {
      const { text } = fileOf(node, { path: undefined, text: this.text });
      for (const comment of node.leadingComments ?? []) {
        this.followers.set(comment, node);
        if (isAfterComma(comment, node, analysis)) this.afterComma.add(comment);
        const operand = castOperand(comment, node, text);
        if (!operand) continue;
        getOrCreate(this.casts, operand, () => []).unshift(comment);
        this.staying.add(comment);
      }
      for (const comment of node.trailingComments ?? []) this.predecessors.set(comment, node);
      this.inner.push(...(node.innerComments ?? []));
    }
  }

  all(): t.Comment[] {
    return [...new Set([...this.followers.keys(), ...this.predecessors.keys(), ...this.inner])];
  }

  /** Whether the comment is in the source, as opposed to a copy. */
  isOriginal(comment: t.Comment): boolean {
    return !isForeign(comment) && (this.followers.has(comment) || this.predecessors.has(comment));
  }

  private trails(comment: t.Comment): boolean {
    const before = this.predecessors.get(comment);
    const after = this.followers.get(comment);
    if (!before || !after) return !after;
    return (
      comment.loc?.start.line === before.loc?.end.line && comment.loc?.end.line !== after.loc?.start.line
    );
  }

  leading(node: t.Node): t.Comment[] {
    return (
      node.leadingComments?.filter((comment) => !this.trails(comment) && !this.staying.has(comment)) ?? []
    );
  }

  trailing(node: t.Node): t.Comment[] {
    return (
      node.trailingComments?.filter((comment) => this.trails(comment) && !this.staying.has(comment)) ?? []
    );
  }

  /** The JSDoc casts of an expression, from the inside out. Each goes with a pair of parentheses. */
  castsOf(node: t.Node): readonly t.Comment[] {
    return this.casts.get(node) ?? [];
  }

  /** The node is replaced where it stands, so its comments stay there and are not copied, but for `taken`. */
  leaveInPlace(node: t.Node, taken: readonly t.Comment[]): void {
    this.casts.delete(node);
    for (const comment of [...this.leading(node), ...this.trailing(node)]) {
      if (!taken.includes(comment)) this.staying.add(comment);
    }
  }

  /** The comments that would document or govern the wrong thing if the node went. */
  documentation(node: t.Node): t.Comment[] {
    return this.adjacentFrom(node, (comment) => isJsDoc(comment) || this.governsOnly(comment, node));
  }

  /** The comments that would govern the wrong line if the node went. */
  directives(node: t.Node): t.Comment[] {
    return this.adjacentFrom(node, (comment) => this.governsOnly(comment, node));
  }

  /** Whether the comment is about the next line, and no other code follows the node there. */
  private governsOnly({ value }: t.Comment, node: t.Node): boolean {
    const { end } = node;
    const rest = /[ \t,]*(\/\/|[\r\n]|$)/y;
    rest.lastIndex = end ?? 0;
    return (
      NEXT_LINE_DIRECTIVE.test(value) && rest.test(fileOf(node, { path: undefined, text: this.text }).text)
    );
  }

  private adjacentFrom(node: t.Node, isFirst: (comment: t.Comment) => boolean): t.Comment[] {
    const adjacent = this.adjacent(node);
    const first = adjacent.findIndex(isFirst);
    return first < 0 ? [] : adjacent.slice(first);
  }

  /** The leading comments that no blank line parts from the node, and so are about it. */
  adjacent(node: t.Node): t.Comment[] {
    const comments = this.leading(node);
    let line = node.loc?.start.line ?? 0;
    const last = comments.findLastIndex((comment) => {
      const { loc, value } = comment;
      const isApart =
        !loc ||
        loc.end.line < line - 1 ||
        isFileHeader(value) ||
        standsAlone(value) ||
        this.afterComma.has(comment);
      line = loc?.start.line ?? line;
      return isApart;
    });
    return comments.slice(last + 1);
  }
}

/** The `a` of a cast such as `(a).b` after a `@type` comment, which the parser gives to the whole of `node`. */
function castOperand(comment: t.Comment, node: t.Node, text: string): t.Node | undefined {
  if (!isJsDoc(comment) || !/@(type|satisfies)\b/.test(comment.value) || comment.end === undefined) return;
  const opening = /(\s|\/\/.*\n|\/\*(?!\*)([^*]|\*(?!\/))*\*\/)*\(/y;
  opening.lastIndex = comment.end;
  if (!opening.test(text)) return undefined;
  const operand = find(node, ({ start }) => (start ?? 0) >= opening.lastIndex);
  // The parenthesis may also open the parameters of an arrow.
  return (operand?.extra?.parenStart as number) < opening.lastIndex ? operand : undefined;
}

/** Whether the comment declares something by itself, or is about a range of lines. */
function standsAlone(text: string): boolean {
  return LINT_RANGE.test(text) || (/@(typedef|callback|import)\b/.test(text) && !mayHavePlaceholder(text));
}

function isFileHeader(text: string): boolean {
  return /^[!/]|\b(Copyright|SPDX-License-Identifier)\b|@(copyright|license|preserve|file|fileoverview|module|packageDocumentation|jsx\w*|flow|ts-(no)?check)\b/.test(
    text,
  );
}

/** A comment that tells bundlers that code may be dropped. */
export function isAnnotation({ value }: t.Comment): boolean {
  return /[#@]__(PURE|NO_SIDE_EFFECTS)__/.test(value);
}

export function isJsDoc(comment: t.Comment): boolean {
  return comment.type === 'CommentBlock' && comment.value.startsWith('*');
}

/** Makes a user's text fit in a comment. A line break becomes `newline`. */
export function commentText(text: string, newline: string): string {
  return text.replace(LONE_SURROGATE, unicodeEscape).replace(LINE_BREAK, () => newline);
}

/** To be applied to the whole body of a block comment, since `*` and `/` may come from different values. */
export function withoutCommentEnd(body: string): string {
  return body.replaceAll('*/', '*\\/');
}

/** One JSDoc comment of `texts`, each from a new line, followed by what `existing` said. */
export function jsDoc(texts: readonly string[], existing?: t.Comment): t.CommentBlock {
  const written = existing?.value
    .slice(1)
    .trim()
    .replace(/^[ \t]*\* ?/gm, '');
  const text = commentText([...texts, ...(written ? [written] : [])].join('\n'), '\n');
  const lines = withoutCommentEnd(text).split('\n');
  const body =
    lines.length > 1 ? `\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n ` : ` ${lines[0]} `;
  return { type: 'CommentBlock', value: `*${body}` };
}

export function prependComments(node: t.Node, comments: readonly t.Comment[] | null | undefined): void {
  if (comments?.length) node.leadingComments = [...comments, ...(node.leadingComments ?? [])];
}

export function appendComments(node: t.Node, comments: readonly t.Comment[] | null | undefined): void {
  if (comments?.length) node.trailingComments = [...(node.trailingComments ?? []), ...comments];
}

/** Hands the comments around `from` to `to`, which takes its place. */
export function moveComments(from: t.Node, to: t.Node): void {
  if (from.leadingComments) {
    prependComments(to, from.leadingComments);
    from.leadingComments = null;
  }
  if (from.trailingComments) {
    appendComments(to, from.trailingComments);
    from.trailingComments = null;
  }
}

/** Whether a comment that leads a property or an enum member stands on the line of the one before. */
function isAfterComma({ loc }: t.Comment, node: t.Node, analysis: ScopeAnalysis): boolean {
  if (loc?.end.line === node.loc?.start.line) return false;
  const parent = analysis.parent(node);
  const owner = parent?.type === 'TSEnumBody' ? analysis.parent(parent) : parent;
  const list: readonly t.Node[] =
    owner?.type === 'ObjectExpression'
      ? owner.properties
      : owner?.type === 'TSEnumDeclaration'
        ? enumMembers(owner)
        : [];
  return list.length > 0 && loc?.start.line === siblingBefore(list, node)?.loc?.end.line;
}

/** The members are in the order of the text, so a long list is searched by halves. */
function siblingBefore(list: readonly t.Node[], { start }: t.Node): t.Node | undefined {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((list[middle]?.start ?? 0) < (start ?? 0)) low = middle + 1;
    else high = middle;
  }
  return list[low - 1];
}
