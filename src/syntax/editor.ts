import type * as t from '@babel/types';
import { getOrCreate } from '../support/maps.js';
import type { ScopeAnalysis } from './analysis.js';
import { appendComments, prependComments } from './comments.js';
import { isDeclaration, isPlainStatement } from './node-types.js';
import { block, make } from './nodes.js';
import { childKeys, fields, walk } from './tree.js';

/** A change to the text that no change of a node describes. */
export interface Patch {
  readonly start: number;
  readonly end: number;
  readonly text: string;
  /** The name that it respells. */
  readonly node?: t.Node;
}

/** Changes a tree, and remembers how, so that the same changes can be made to its text. */
export class Editor {
  /** What took the place of each node. A replacement may have been replaced in turn. */
  readonly replacements = new Map<t.Node, t.Node[]>();
  /** The comments that went with a replaced node, instead of staying beside its replacement. */
  readonly taken = new Map<t.Node, readonly t.Comment[]>();
  readonly insertions = new Map<t.Node, t.Node[]>();
  readonly patches: Patch[] = [];
  readonly comments: { node: t.Node; comment: t.Comment; instead: t.Comment | undefined }[] = [];
  private readonly pending = new Map<t.Node, Map<t.Node, t.Node[]>>();
  private readonly dropped = new Set<t.Comment>();

  /** Takes effect at the next `flush`, so that a long list is rebuilt once. */
  replace(parent: t.Node, target: t.Node, nodes: t.Node[], taken: readonly t.Comment[] = []): void {
    const changes = getOrCreate(this.pending, parent, () => new Map<t.Node, t.Node[]>());
    const before = changes.has(target) && this.insertions.get(target);
    changes.set(target, before ? [...before, ...nodes] : nodes);
    this.replacements.set(target, nodes);
    if (taken.length > 0) this.taken.set(target, taken);
    for (const comment of taken) this.dropped.add(comment);
  }

  /** Unlike a replacement, this leaves the text of `target` alone. */
  insertBefore(parent: t.Node, target: t.Node, nodes: t.Node[]): void {
    const changes = getOrCreate(this.pending, parent, () => new Map<t.Node, t.Node[]>());
    changes.set(target, [...nodes, ...(changes.get(target) ?? [target])]);
    this.insertions.set(target, [...nodes, ...(this.insertions.get(target) ?? [])]);
  }

  /** Records that `node` has got `comment`, perhaps in the place of another. */
  addComment(node: t.Node, comment: t.Comment, instead: t.Comment | undefined): void {
    this.comments.push({ node, comment, instead });
    if (instead) this.dropped.add(instead);
  }

  /** Records that `node` was changed in place, so that its text is printed anew. */
  touch(node: t.Node): void {
    if (!this.replacements.has(node)) this.replacements.set(node, [node]);
  }

  /** The top-level statements of the source that have a replacement or an insertion in them. */
  changedStatements(analysis: ScopeAnalysis): Set<t.Node | undefined> {
    const targets = [...this.replacements.keys(), ...this.insertions.keys()];
    return new Set(targets.map((node) => analysis.statementOf(node)));
  }

  /** The nodes that now stand where `node` stood. */
  current(node: t.Node): t.Node[] {
    const nodes = this.replacements.get(node) ?? [node];
    const isReplaced = (next: t.Node): boolean => next !== node && this.replacements.has(next);
    return nodes.some(isReplaced)
      ? nodes.flatMap((next) => (isReplaced(next) ? this.current(next) : next))
      : nodes;
  }

  flush(): void {
    for (const [parent, changes] of this.pending) {
      for (const key of childKeys(parent)) {
        const child = fields(parent)[key];
        if (Array.isArray(child)) {
          fields(parent)[key] = this.rebuild(parent, child, changes);
        } else if (child && changes.has(child)) {
          const nodes = changes.get(child) as t.Node[];
          // The body of an `if` or a loop is one statement. Braces also keep an `if` from taking the `else`.
          const isStatement = isPlainStatement(child) || isDeclaration(child);
          const [only] = nodes;
          if (!isStatement && !only) {
            fields(parent)[key] = null;
            continue;
          }
          const fits = !isStatement || (nodes.length === 1 && only?.type === 'ExpressionStatement');
          const node = fits && only ? only : block(child, nodes);
          fields(parent)[key] = node;
          this.replacements.set(child, [node]);
          prependComments(node, this.kept(child.leadingComments));
          appendComments(node, this.kept(child.trailingComments));
        }
      }
      if (parent.type === 'Program' || parent.type === 'BlockStatement')
        this.keepFromPrologue(parent.body[0]);
    }
    this.pending.clear();
  }

  /** A string that has come to be the first statement would be read as a directive, such as `'use strict'`. */
  private keepFromPrologue(first: t.Statement | undefined): void {
    if (first?.type !== 'ExpressionStatement') return;
    const { expression } = first;
    if (expression.type !== 'StringLiteral' || expression.extra?.parenthesized) return;
    first.expression = make(expression, { type: 'ParenthesizedExpression', expression });
    this.touch(first);
  }

  private kept(comments: t.Comment[] | null | undefined): t.Comment[] {
    return comments?.filter((comment) => !this.dropped.has(comment)) ?? [];
  }

  private rebuild(
    parent: t.Node,
    list: (t.Node | null)[],
    changes: Map<t.Node, t.Node[]>,
  ): (t.Node | null)[] {
    if (!list.some((node) => node && changes.has(node))) return list;
    const result: (t.Node | null)[] = [];
    // The comments of replaced nodes wait here for the next node. The printer skips any that it sees twice.
    let waiting: t.Comment[] = [];
    for (const old of list) {
      const nodes = old && changes.get(old);
      if (old?.leadingComments) old.leadingComments = this.kept(old.leadingComments);
      if (old?.trailingComments) old.trailingComments = this.kept(old.trailingComments);
      const isGone = nodes && !nodes.includes(old);
      const trailing = (isGone && old.trailingComments) || [];
      if (isGone) {
        waiting.push(...(old.leadingComments ?? []));
        old.leadingComments = old.trailingComments = null;
      }
      for (const node of nodes ?? [old]) {
        if (node && waiting.length > 0) {
          node.leadingComments = [...new Set([...waiting, ...(node.leadingComments ?? [])])];
          waiting = [];
        }
        result.push(node);
      }
      waiting.push(...trailing);
    }
    const last = result.at(-1);
    if (last) appendComments(last, waiting);
    else if (waiting.length > 0) parent.innerComments = [...(parent.innerComments ?? []), ...waiting];
    return result;
  }
}

/** Gives what undoes all later changes to the nodes of a tree. */
export function checkpoint(root: t.Node): () => void {
  const saved: [t.Node, object][] = [];
  walk(root, (node) => saved.push([node, { ...node }]));
  return () => {
    for (const [node, copy] of saved) {
      for (const key in node) if (!(key in copy)) fields(node)[key] = undefined;
      Object.assign(node, copy);
    }
  };
}
