// The printer chooses its own line breaks. Some comments work only if it keeps those of the source.
import type * as t from '@babel/types';
import { LINE_BREAK } from '../support/lines.js';
import { isJsDoc, NEXT_LINE_DIRECTIVE } from '../syntax/comments.js';
import { find, walk } from '../syntax/tree.js';

export class LineKeeper {
  /** The lines of the source that a comment such as `@ts-ignore` is about. */
  private readonly governed = new Set<number | undefined>();
  private readonly isNeeded: boolean;

  constructor(text: string) {
    if (NEXT_LINE_DIRECTIVE.test(text)) {
      text.split(LINE_BREAK).forEach((line, index) => {
        // TypeScript looks past further comments.
        const passesOn = this.governed.has(index + 1) && /^\s*(\/\/|$)/.test(line);
        if (passesOn || NEXT_LINE_DIRECTIVE.test(line)) this.governed.add(index + 2);
      });
    }
    this.isNeeded = this.governed.size > 0 || text.includes('constructor');
  }

  /** Changes the nodes in place. */
  keep(root: t.Node): void {
    if (!this.isNeeded) return;
    walk(root, (node) => {
      if (node.type === 'TSParameterProperty') breakBeforeDoc(node);
      const isGoverned =
        this.governed.has(node.loc?.start.line) && node.loc?.end.line === node.loc?.start.line;
      // On one line, a block comment would stand beside what it is about, and a JSDoc would be lost.
      if (isGoverned && !find(node, hasBlockCommentAbove)) Object.assign(node, { _compact: true });
    });
  }
}

/** A cast or the like, in the midst of a line, does not count. */
function hasBlockCommentAbove({ leadingComments, loc }: t.Node): boolean {
  const isAbove = (comment: t.Comment): boolean =>
    comment.type === 'CommentBlock' && comment.loc?.end.line !== loc?.start.line;
  return leadingComments?.some(isAbove) ?? false;
}

/**
 * A parameter's JSDoc reaches its property only from a line of its own. The printer gives one to a comment
 * that seems to span lines.
 */
function breakBeforeDoc(node: t.Node): void {
  const [first, ...rest] = node.leadingComments ?? [];
  if (!first?.loc || !isJsDoc(first) || first.loc.end.line !== first.loc.start.line) return;
  const end = { ...first.loc.end, line: first.loc.end.line + 1 };
  node.leadingComments = [{ ...first, loc: { ...first.loc, end } }, ...rest];
}
