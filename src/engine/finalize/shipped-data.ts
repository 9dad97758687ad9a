// Warns of data that the output has, though the program uses only a little of it.
import type * as t from '@babel/types';
import { replacing, sourceText } from '../../support/errors.js';
import { isExported, ScopeAnalysis } from '../../syntax/analysis.js';
import { callOf } from '../../syntax/mutation.js';
import type { Occurrence } from '../../syntax/scope.js';
import { isAccess, isCall, staticKey, walk } from '../../syntax/tree.js';
import { isTypeUse } from '../analyze/build-uses.js';
import { hasIdentity, isContainer } from '../evaluate/data.js';
import type { Expansion } from '../expand/expand-calls.js';
import { Hygiene } from './hygiene.js';
import type { OutputBinding } from './output-binding.js';

/** A list that is larger, as JSON, is worth a warning. */
const LARGE = 10_000;

export function warnOfShippedData(
  expansion: Expansion,
  hygiene: Hygiene,
  dead: ReadonlySet<OutputBinding>,
): void {
  const living = hygiene.bindings.filter((binding) => !dead.has(binding));
  for (const binding of living) warnOfList(expansion, binding);
  const { calls, analysis, warnings } = expansion;
  const reads = [...calls.values()].filter(({ macro }) => macro.givesText);
  if (reads.length === 0) return;
  // A constant that only the build used is gone, with its text.
  const shipped = new Set<unknown>();
  walk(expansion.program, ({ type, loc }) => type !== 'StringLiteral' || shipped.add(loc));
  for (const { node, name } of reads) {
    const part = shipped.has(node.loc) && partTakenFrom(analysis, node, false);
    if (!part) continue;
    const code = sourceText(expansion.file, part);
    const isImported = expansion.imports.some(({ binding }) => binding.name === 'inline');
    warnings.add(
      node,
      `All the text that ${name}() gives is shipped, though the program takes only a part of it at run time. To ship just that, write \`inline(${code})\`.`,
      { fix: isImported ? replacing(part, `inline(${code})`) : undefined, within: part },
    );
  }
}

/** The expression that picks a part of what the value of `expression` is parsed into, if nothing else is done with it. */
function partTakenFrom(analysis: ScopeAnalysis, expression: t.Node, isParsed: boolean): t.Node | undefined {
  const node = analysis.wrapped(expression);
  const parent = analysis.parent(node);
  if (isCall(parent)) return partTakenFrom(analysis, parent, true);
  if (isAccess(parent) && parent.object === node) {
    if (callOf(analysis, parent)) return partTakenFrom(analysis, parent, isParsed);
    // Any part may be meant by a key that is computed at run time.
    if (staticKey(parent.property, parent.computed) === undefined) return undefined;
    let whole: t.Node = parent;
    for (let next; isAccess((next = analysis.parent(whole))) && !next.computed && !callOf(analysis, next);)
      whole = next;
    return whole;
  }
  if (parent?.type !== 'VariableDeclarator') return undefined;
  if (parent.id.type === 'ObjectPattern')
    return isParsed && !parent.id.properties.some(({ type }) => type === 'RestElement') ? node : undefined;
  const binding = analysis.binding(parent.id);
  if (!binding || isExported(analysis, binding.declarations[0])) return undefined;
  const parts = binding.references.map((use) => partTakenFrom(analysis, use.node, isParsed));
  return parts.every(Boolean) ? parts[0] : undefined;
}

/** `ICONS[0].nodes` keeps an item the same object as in its list, and so keeps the whole list. */
function warnOfList(
  { marks, analysis, warnings }: Expansion,
  { name, variables, references }: OutputBinding,
): void {
  const [first] = references;
  const variable = variables?.[0];
  if (!first || !variable?.binding || !hasIdentity(variable.value)) return;
  const isPointer = ({ node, parent }: Occurrence): boolean =>
    isTypeUse(parent) || (marks.get(node)?.frame.passed !== undefined && !analysis.has(node));
  const pointer = references.find(({ parent }) => isAccess(parent) || parent.type === 'SpreadElement');
  if (!pointer || !references.every(isPointer) || isExported(analysis, variable.binding.declarations[0]))
    return;
  if (sizeOf(variable.value) <= LARGE) return;
  warnings.add(
    pointer.parent.loc ? pointer.parent : pointer.node,
    `This is written as a part of \`${name}\`, so that it stays the same object, and all of \`${name}\` is shipped for its sake. For a copy of just this part, wrap it in \`inline(…)\`.`,
  );
}

/** About the length of its JSON. It stops counting once that is large. */
function sizeOf(root: unknown): number {
  const parts = new Set([root]);
  let size = 0;
  for (const part of parts) {
    for (const [key, { value }] of isContainer(part)
      ? Object.entries(Object.getOwnPropertyDescriptors(part))
      : []) {
      size +=
        (Array.isArray(part) ? 1 : key.length + 4) + (hasIdentity(value) ? 2 : String(value).length + 2);
      if (hasIdentity(value)) parts.add(value);
    }
    if (size > LARGE) break;
  }
  return size;
}
