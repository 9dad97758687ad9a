// Prints generated nodes so that they fit where the source had their macro call.
import type * as t from '@babel/types';
import type { Frame } from '../engine/evaluate/frame.js';
import { itemFrameOf, type Expansion } from '../engine/expand/expand-calls.js';
import { getOrCreate } from '../support/maps.js';
import { isOneOf } from '../syntax/node-types.js';
import { forEachChild, walk } from '../syntax/tree.js';
import { generateMapped, generateSpaced, shifted, type Segments } from './generate.js';
import { LineKeeper } from './line-keeper.js';
import type { LineStyle } from './line-style.js';
import { generateStatements } from './print-cache.js';
import { shellOf, type Shell } from './shells.js';

export interface Printed {
  readonly text: string;
  /** For each line of the text. Text without them maps to the start of what it replaces. */
  readonly mappings?: readonly Segments[];
  /** What the source index of a segment stands for, if items are tracked. */
  readonly items?: readonly string[];
}

/** Starts a line that is inside a string, and so may not be indented. No source has a lone surrogate there. */
const VERBATIM = '\udfff';

export class Printer {
  private readonly lines: LineKeeper;

  constructor(
    private readonly expansion: Expansion,
    private readonly style: LineStyle,
    private readonly withItems: boolean,
  ) {
    this.lines = new LineKeeper(style.text);
  }

  /** Prints what stands for `target`, to be put in the source between `start` and `end`. */
  print(nodes: t.Node[], target: t.Node, start: number, end?: number): Printed {
    const { style } = this;
    const { comments } = this.expansion;
    const items = this.withItems ? this.numberItems(nodes) : undefined;
    for (const node of nodes) {
      // Those of the source are outside the range, and stay where they are.
      node.leadingComments &&= node.leadingComments.filter((comment) => !comments.isOriginal(comment));
      node.trailingComments &&= node.trailingComments.filter((comment) => !comments.isOriginal(comment));
    }
    // A comment documents a member only from a line of its own.
    const isMoved =
      !style.startsLine(start) && this.isMember(target) && nodes.some((node) => node.leadingComments?.length);
    const shell = shellOf(this.expansion, nodes, target, isMoved || style.startsLine(start));
    const indent = style.indentAt(start) + (isMoved ? style.unit : '');
    this.lines.keep(shell.node);
    const isVerbatim =
      !shell.before &&
      !shell.after &&
      !shell.isBlock &&
      !indent &&
      style.unit === '  ' &&
      style.newline === '\n';
    if (!isVerbatim) protectStrings(shell.node);

    const { node } = shell;
    const generated =
      node.type === 'Program' && !items
        ? generateStatements(node.body)
        : node.type === 'Program' || node.type === 'ClassBody'
          ? generateSpaced(node)
          : generateMapped(node);
    const { code, mappings, sources } = generated;
    let text = isVerbatim ? code : this.fit(code, mappings, shell, indent);
    if (shell.isBlock && !generated.endsWithComment(text)) text = text.replace(/,$/, '');
    // What follows on the line must not become part of a comment.
    const isOpen = generated.endsWithComment(text);
    if (isOpen && end !== undefined && style.nextLine(end) === undefined) text += style.newline + indent;
    if (isMoved) {
      text = style.newline + indent + text;
      mappings.splice(0, 1, [], shifted(mappings[0] ?? [], indent.length));
    }
    return { text, mappings, items: items && sources.map((number) => items[Number(number)] ?? '') };
  }

  private isMember(target: t.Node): boolean {
    const parent = this.expansion.analysis.parent(target)?.type;
    return (
      isOneOf(parent, 'ObjectExpression', 'ClassBody', 'TSTypeLiteral', 'TSInterfaceBody') ||
      target.type === 'TSEnumMember'
    );
  }

  /** Gives the items of the nodes. The printer's map tells positions apart only by their source, so each item is one. */
  private numberItems(nodes: readonly t.Node[]): string[] {
    const numbers = new Map<Frame, number>([[this.expansion.root, 0]]);
    const visit = (node: t.Node, outer: Frame): void => {
      const frame = itemFrameOf(this.expansion, node, outer);
      if (node.loc)
        node.loc = { ...node.loc, filename: String(getOrCreate(numbers, frame, () => numbers.size)) };
      forEachChild(node, (child) => visit(child, frame));
    };
    for (const node of nodes) visit(node, this.expansion.root);
    return [...numbers.keys()].map((frame) => frame.describe());
  }

  /** Takes the shell off, and indents the lines as the file does. Changes `mappings` to match. */
  private fit(code: string, mappings: Segments[], shell: Shell, indent: string): string {
    const { before = '', after = '', isBlock } = shell;
    let lines = code
      .slice(0, code.length - after.length)
      .trimEnd()
      .split(/\r?\n/);
    if (isBlock) {
      lines = lines.slice(1, -1);
      mappings.shift();
    }
    const fitted = lines.map((line, index) => {
      let cut = index === 0 ? before.length : 0;
      let lead = '';
      if (line.startsWith(VERBATIM)) {
        cut = 1;
      } else if (index > 0 || isBlock) {
        cut = line.search(/[^ ]|$/);
        const width = Math.max(0, cut - (isBlock ? 2 : 0));
        if (index > 0 && cut < line.length)
          lead = indent + this.style.unit.repeat(width >> 1) + ' '.repeat(width & 1);
      }
      if (lead.length !== cut)
        mappings[index] = shifted(mappings[index] ?? [], lead.length - cut, lead.length);
      return lead + line.slice(cut);
    });
    return fitted.join(this.style.newline);
  }
}

function protectStrings(root: t.Node): void {
  const protect = (raw: string): string => raw.replace(/\n\udfff?/g, `\n${VERBATIM}`);
  walk(root, (node, parent) => {
    if (node.type === 'TemplateElement') node.value = { ...node.value, raw: protect(node.value.raw) };
    if (node.type !== 'StringLiteral') return;
    const raw = node.extra?.raw;
    if (typeof raw !== 'string' || !raw.includes('\n')) return;
    // The printer takes an attribute's raw text only if that spells its value.
    if (parent?.type === 'JSXAttribute') node.value = protect(node.value);
    node.extra = { ...node.extra, raw: protect(raw), rawValue: node.value };
  });
}
