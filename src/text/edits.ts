// Turns the changes of the tree into changes of its text.
import type * as t from '@babel/types';
import type { Expanded } from '../engine/index.js';
import { MODULE_SPECIFIERS } from '../syntax/exports.js';
import { isDeclaration, isOneOf, isPlainStatement } from '../syntax/node-types.js';
import { fields, forEachChild, isField, statementsOf } from '../syntax/tree.js';
import { firstToken } from './generate.js';
import { LineStyle } from './line-style.js';
import { Printer, type Printed } from './print.js';
import { isBareParameter, wasParameter } from './shells.js';

/** The source from `start` to `end` gives way to printed text. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly printed: Printed;
}

interface PendingEdit {
  readonly start: number;
  readonly end: number;
  /** Not called for a change inside a larger one, which prints it along with the rest. */
  print(): Printed;
}

const plain = (start: number, end: number, text: string): PendingEdit => ({
  start,
  end,
  print: () => ({ text }),
});

interface EditOptions {
  /** Picks the nodes of the source whose changes are wanted. */
  only?(node: t.Node): boolean;
  /** Whether the edits are to say which item each token belongs to, which is much slower. */
  readonly withItems?: boolean | undefined;
}

/** The edits in the order of the text. No two overlap. */
export function editsOf(
  expanded: Expanded,
  { only = () => true, withItems = false }: EditOptions = {},
): Edit[] {
  const { expansion, editor } = expanded;
  const { analysis, comments, file } = expansion;
  const style = new LineStyle(file.text);
  const printer = new Printer(expansion, style, withItems);
  const pending = editor.patches.map(({ start, end, text }) => plain(start, end, text));

  for (const [target, nodes] of editor.insertions) {
    if (!only(target)) continue;
    const start = comments.adjacent(target)[0]?.start ?? (target.start as number);
    const print = (): Printed => {
      const printed = printer.print(nodes, target, start);
      return { ...printed, text: printed.text + style.breakAt(start) };
    };
    pending.push({ start, end: start, print });
  }
  for (const { node, comment, instead } of editor.comments) {
    if (editor.replacements.has(node)) continue;
    const start = instead?.start ?? (node.start as number);
    const text = `/*${comment.value}*/`.replaceAll('\n', style.breakAt(start));
    pending.push(plain(start, instead?.end ?? start, instead ? text : text + style.breakAt(start)));
  }
  for (const target of editor.replacements.keys()) {
    if (!analysis.has(target) || !only(target)) continue;
    const nodes = editor.current(target);
    const taken = editor.taken.get(target) ?? [];
    const start = Math.min(target.start as number, taken[0]?.start ?? Infinity);
    const end = Math.max(endOf(target, file.text), taken.at(-1)?.end ?? 0);
    if (nodes.length > 0) pending.push({ start, end, print: () => printer.print(nodes, target, start, end) });
    // What is inserted before the node needs its line.
    else if (editor.insertions.has(target)) pending.push(plain(start, end, ''));
    else if (isBareParameter(target, analysis.parent(target) as t.Node, file.text))
      pending.push(plain(start, end, '()'));
    else
      pending.push(
        plain(
          ...style.withEmptyLine(start, withComma(target, analysis.parent(target) as t.Node, end, file.text)),
          '',
        ),
      );
  }
  for (const semicolon of missingSemicolons(expanded, pending)) pending.push(semicolon);

  // What is inserted at a position comes before what replaces the text there.
  pending.sort(
    (a, b) => a.start - b.start || Number(b.start === b.end) - Number(a.start === a.end) || b.end - a.end,
  );
  const edits: Edit[] = [];
  for (const each of pending) {
    const done = edits.at(-1)?.end ?? 0;
    if (each.start >= done) edits.push({ start: each.start, end: each.end, printed: each.print() });
  }
  return closeGaps(edits, file.text);
}

/** Lines that go must not leave two blank lines in a row, or one at either end of a file or a block. */
function closeGaps(edits: Edit[], text: string): Edit[] {
  const blankLines = /(?:[ \t]*\r?\n)*/y;
  const isLines = ({ start, end, printed }: Edit): boolean =>
    printed.text === '' &&
    end > start &&
    (text[end - 1] === '\n' || end === text.length) &&
    /^\ufeff?$|\n$/.test(text.slice(Math.max(0, start - 1), start));
  /** Where the run of removed and blank lines that is being looked at starts, and whether it keeps a blank line. */
  let gap: { first: number; end: number; hasBlank: boolean } | undefined;
  edits.forEach((edit, index) => {
    if (!isLines(edit)) return;
    const before = text.slice(Math.max(0, edit.start - 200), edit.start);
    if (gap?.end !== edit.start)
      gap = { first: index, end: edit.end, hasBlank: /(^\ufeff?|\n[ \t]*\r?\n|\{[ \t]*\r?\n)$/.test(before) };
    blankLines.lastIndex = edit.end;
    blankLines.test(text);
    gap.end = Math.min(blankLines.lastIndex, edits[index + 1]?.start ?? Infinity);
    const next = edits[index + 1];
    const isLast = next?.start !== gap.end && /^(\s*$|[ \t]*\})/.test(text.slice(gap.end, gap.end + 200));
    if (gap.hasBlank) edits[index] = { ...edit, end: gap.end };
    else gap.hasBlank = gap.end > edit.end;
    if (!isLast) return;
    // Nothing follows, so the blank line above goes too.
    const first = edits[gap.first] as Edit;
    const above = /\n([ \t]*\r?\n)+$/.exec(
      text.slice(Math.max(edits[gap.first - 1]?.end ?? 0, first.start - 200), first.start),
    );
    edits[gap.first] = { ...first, start: first.start - (above ? above[0].length - 1 : 0) };
    for (let at = gap.first; at <= index; at++)
      edits[at] = { ...(edits[at] as Edit), end: at < index ? (edits[at + 1] as Edit).start : gap.end };
  });
  return edits;
}

/** In code without semicolons, the one that guards the next line is part of this statement. It stays. */
function endOf(node: t.Node, text: string): number {
  const end = node.end as number;
  if (text[end - 1] !== ';' || !/\n[ \t]*;$/.test(text.slice(Math.max(0, end - 200), end))) return end;
  let last = node.start as number;
  forEachChild(
    node,
    (child) =>
      (last = Math.max(last, child.type === 'VariableDeclaration' ? endOf(child, text) : (child.end ?? 0))),
  );
  return /^\s*(\/\/.*\s*|\/\*[^]*?\*\/\s*)*;$/.test(text.slice(last, end)) ? last : end;
}

/** An element that goes takes the comma after it along. */
function withComma(node: t.Node, parent: t.Node, end: number, text: string): number {
  const hasCommas =
    isOneOf(node.type, 'SpreadElement', 'TSEnumMember', 'Identifier') ||
    MODULE_SPECIFIERS.has(node.type) ||
    isOneOf(
      parent.type,
      'ArrayExpression',
      'ObjectExpression',
      'ArrayPattern',
      'ObjectPattern',
      'TSTupleType',
      'TSTypeParameterInstantiation',
      'TSTypeParameterDeclaration',
    ) ||
    wasParameter(node, parent);
  if (!hasCommas) return end;
  const comma = /(\s|\/\/.*|\/\*[^]*?\*\/)*,[ \t]*/y;
  comma.lastIndex = end;
  return comma.test(text) ? comma.lastIndex : end;
}

/** A statement that relied on a line break to end it may have got a new neighbour that continues it. */
function missingSemicolons({ expansion, editor }: Expanded, edits: readonly PendingEdit[]): PendingEdit[] {
  const { analysis, file } = expansion;
  const isList = (node: t.Node | undefined): boolean =>
    node?.type === 'ClassBody' || statementsOf(node) !== undefined;
  const owners = new Set(
    [...editor.replacements.keys()].map((node) => analysis.closest(analysis.parent(node), isList)),
  );
  const starts = new Set(edits.map(({ start }) => start));
  const semicolons: PendingEdit[] = [];
  for (const owner of owners) {
    const list: readonly t.Node[] = owner ? (statementsOf(owner) ?? (owner as t.ClassBody).body) : [];
    const lastDirective = (owner as t.Program | undefined)?.directives?.at(-1);
    list.forEach((next, index) => {
      const node = list[index - 1] ?? lastDirective;
      if (!node || !analysis.has(node) || editor.replacements.has(node)) return;
      const end = node.end as number;
      if (file.text[end - 1] === ';' || endsByItself(node)) return;
      const isWritten = analysis.has(next) && !starts.has(next.start as number);
      const token = isWritten
        ? file.text.slice(next.start as number, (next.start as number) + 12)
        : firstToken(next);
      if (/^([([`+\-/*<]|in(stanceof)?\b)/.test(token)) semicolons.push(plain(end, end, ';'));
    });
  }
  return semicolons;
}

function endsByItself(node: t.Node): boolean {
  if (isField(node) || node.type === 'Directive') return false;
  const last =
    fields(node).alternate ?? fields(node).consequent ?? fields(node).declaration ?? fields(node).body;
  if (
    last &&
    !Array.isArray(last) &&
    isOneOf(
      node.type,
      'ForInStatement',
      'ForStatement',
      'IfStatement',
      'LabeledStatement',
      'WhileStatement',
      'ExportAllDeclaration',
      'ExportDefaultDeclaration',
      'ExportNamedDeclaration',
      'ExportSpecifier',
      'ForOfStatement',
      'ExportNamespaceSpecifier',
      'ExportDefaultSpecifier',
    )
  ) {
    return (isPlainStatement(last) || isDeclaration(last)) && endsByItself(last);
  }
  return isOneOf(
    node.type,
    'BlockStatement',
    'TryStatement',
    'SwitchStatement',
    'FunctionDeclaration',
    'ClassDeclaration',
    'TSEnumDeclaration',
    'TSInterfaceDeclaration',
    'TSModuleDeclaration',
    'ClassMethod',
    'ClassPrivateMethod',
    'TSDeclareMethod',
    'StaticBlock',
  );
}
