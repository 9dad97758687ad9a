// Plugins run before presets. So with `macros` in a preset, istanbul has put its counters into the templates
// before the macros see them. We take them out again, and have istanbul count the expanded code.
import type { BabelFile } from '@babel/core';
import type * as t from '@babel/types';
import { fields, find, forEachChild, isAccess, isLoop } from '../../syntax/tree.js';
import { findPlugin, visitProgram } from './other-plugins.js';

/** Gives the function that puts counters back, if there were any. */
export function removeCounters(file: BabelFile): (() => void) | undefined {
  // `__dv__` is the property in which babel-plugin-istanbul keeps its instrumenter.
  const istanbul = findPlugin(file, '__dv__');
  if (!istanbul || !find(file.path.node as t.Program, isCounter)) return undefined;
  strip(file.path.node as t.Program);
  file.path.scope.crawl();
  // When istanbul's own pass ends, it finds the file instrumented, and adds nothing.
  return () => visitProgram(istanbul, file, ['enter', 'exit']);
}

/** Only what the parser made has a `start`. */
function isAdded(node: t.Node): boolean {
  return typeof node.start !== 'number';
}

/** `cov_1a2b().s[3]++`, alone or as a statement. */
function isCounter(node: t.Node | null | undefined): boolean {
  if (node?.type === 'ExpressionStatement') return isCounter(node.expression);
  if (node?.type !== 'UpdateExpression' || !isAdded(node)) return false;
  let root: t.Node = node.argument;
  while (isAccess(root)) root = root.object;
  return (
    root.type === 'CallExpression' && root.callee.type === 'Identifier' && root.callee.name.startsWith('cov_')
  );
}

function strip(node: t.Node): void {
  const keys = new Set<string>();
  forEachChild(node, (child, _parent, key) => {
    strip(child);
    keys.add(key);
  });
  for (const key of keys) {
    const child = fields(node)[key] as t.Node | (t.Node | null)[];
    fields(node)[key] = Array.isArray(child)
      ? child.filter((item) => !isCounter(item)).map((item) => item && unwrapped(item, node))
      : unwrapped(child, node);
  }
}

/** Undoes what istanbul put around a node to make room for a counter. */
function unwrapped(node: t.Node, parent: t.Node): t.Node | null {
  if (!isAdded(node)) return node;
  const only = (list: readonly t.Node[]): t.Node | undefined => (list.length === 1 ? list[0] : undefined);
  let inner: t.Node | null | undefined;
  if (node.type === 'SequenceExpression') inner = only(node.expressions);
  else if (node.type === 'ParenthesizedExpression') inner = node.expression;
  else if (node.type === 'BlockStatement') {
    const statement = only(node.body);
    if (parent.type === 'IfStatement' && parent.alternate === node && node.body.length === 0) return null;
    if (parent.type === 'IfStatement' || isLoop(parent)) inner = statement;
    if (parent.type === 'ArrowFunctionExpression' && statement?.type === 'ReturnStatement')
      inner = statement.argument;
  }
  if (!inner || isAdded(inner)) return node;
  if (node.leadingComments?.length) inner.leadingComments = node.leadingComments;
  if (node.trailingComments?.length) inner.trailingComments = node.trailingComments;
  return inner;
}
