// An `eslint-disable` whose `eslint-enable` was dropped along with some code would cover the rest of the file.
import type * as t from '@babel/types';
import type { Expansion } from '../expand/expand-calls.js';
import { LINT_RANGE } from '../../syntax/comments.js';
import { forEachChild, walk } from '../../syntax/tree.js';

const LISTS = ['leadingComments', 'innerComments', 'trailingComments'] as const;

/** Removes each comment of a pair whose partner is not in the output. */
export function removeUnpairedLintComments({ comments, program, editor }: Expansion): void {
  const ranges = comments
    .all()
    .filter(({ value }) => LINT_RANGE.test(value))
    .sort((a, b) => (a.start ?? 0) - (b.start ?? 0));
  /** By position, which a copy shares with its original. */
  const pairs = new Map<unknown, { readonly isEnd: boolean; readonly open: t.Comment[] }>();
  const starts: t.Comment[] = [];
  for (const comment of ranges) {
    const [, enable, end] = LINT_RANGE.exec(comment.value) as RegExpExecArray;
    const start = (enable ?? end) ? starts.pop() : void starts.push(comment);
    const open: t.Comment[] = [];
    if (start) pairs.set(start.loc, { isEnd: false, open }).set(comment.loc, { isEnd: true, open });
  }
  if (pairs.size === 0) return;

  const seen = new Set<t.Comment>();
  const unpaired = new Set<t.Comment>();
  const see = (comment: t.Comment): void => {
    const pair = pairs.get(comment.loc);
    if (!pair || seen.has(comment)) return;
    seen.add(comment);
    if (!pair.isEnd) pair.open.push(comment);
    if (!pair.isEnd || pair.open.length === 0) unpaired.add(comment);
    else for (const start of pair.open.splice(0)) unpaired.delete(start);
  };
  const visit = (node: t.Node): void => {
    for (const comment of [...(node.leadingComments ?? []), ...(node.innerComments ?? [])]) see(comment);
    forEachChild(node, visit);
    node.trailingComments?.forEach(see);
  };
  visit(program);

  walk(program, (node) => {
    for (const list of LISTS) node[list] &&= node[list].filter((comment) => !unpaired.has(comment));
  });
  for (const comment of unpaired) {
    if (comments.isOriginal(comment))
      editor.patches.push({ start: comment.start as number, end: comment.end as number, text: '' });
  }
}
