import type * as t from '@babel/types';
import { isForeign } from '../../support/errors.js';
import type { Expansion } from '../expand/expand-calls.js';
import { forEachChild } from '../../syntax/tree.js';

/** A source map has one file. So the code of a macro that another file defines is mapped to its call. */
export function mapToCalls({ links, editor, analysis }: Expansion): void {
  const relocate = (node: t.Node, around: t.Node['loc']): void => {
    if (isForeign(node)) Object.assign(node, { loc: around, start: undefined, end: undefined });
    for (const comment of [node.leadingComments, node.innerComments, node.trailingComments].flat()) {
      if (comment && isForeign(comment)) comment.loc = undefined;
    }
    forEachChild(node, (child) => relocate(child, node.loc ?? around));
  };
  if (!links) return;
  for (const [target, nodes] of editor.insertions) for (const node of nodes) relocate(node, target.loc);
  for (const target of editor.replacements.keys()) {
    if (analysis.has(target)) for (const node of editor.current(target)) relocate(node, target.loc);
  }
}
