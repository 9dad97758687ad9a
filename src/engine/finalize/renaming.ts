// Gives each binding its final name, wherever that differs from what is written.
import type * as t from '@babel/types';
import type { Expansion } from '../expand/expand-calls.js';
import { moveComments } from '../../syntax/comments.js';
import type { Editor } from '../../syntax/editor.js';
import { nameOf } from '../../syntax/exports.js';
import { isIntrinsicTag, isReserved, KEYWORD_TYPES } from '../../syntax/names.js';
import * as n from '../../syntax/nodes.js';
import { type Occurrence, TYPE } from '../../syntax/scope.js';
import { declaredNames, statementsOf } from '../../syntax/tree.js';
import type { Hygiene } from './hygiene.js';
import type { OutputBinding } from './output-binding.js';

export class Renamer {
  private used: Set<string> | undefined;
  private readonly counters = new Map<string, number>();
  /** The declared names that had to yield, each with its binding. */
  private readonly displaced = new Map<t.Node, OutputBinding>();

  constructor(
    private readonly expansion: Expansion,
    private readonly hygiene: Hygiene,
    private readonly editor: Editor,
  ) {}

  rename(binding: OutputBinding): void {
    const isUnusable = binding.open !== undefined && this.isUnusable(binding);
    const isDisplaced = isUnusable || binding.isDisplaced;
    if (!isDisplaced && binding.declarations.every(({ node }) => node.name === binding.name)) return;
    const name = isUnusable
      ? this.fresh(`_${binding.name}`, true)
      : isDisplaced
        ? this.fresh(binding.name)
        : binding.name;
    for (const declaration of binding.declarations) {
      const { kind, node, parent } = declaration;
      if (isDisplaced && (kind === 'member' || parent.type === 'TSParameterProperty')) {
        throw this.hygiene
          .markOf(node)
          .frame.error(
            node,
            `\`${binding.name}\` cannot keep its name here, because that is reserved or hides another \`${binding.name}\` ` +
              'which the expansion uses. Give it another name.',
          );
      }
      if (isDisplaced) this.displaced.set(node, binding);
      this.respell(declaration, name, binding);
    }
    for (const reference of binding.references) this.respell(reference, name, binding);
  }

  private isUnusable(binding: OutputBinding): boolean {
    const { name, space, declarations } = binding;
    if (declarations[0].kind === 'member' && binding.references.length === 0) return false;
    if (isReserved(name) || this.hygiene.isReliedOn(binding)) return true;
    return (space & TYPE) !== 0 && this.expansion.dialect.isTypeScript && KEYWORD_TYPES.has(name);
  }

  /** The suffix keeps the first letter, by which JSX and the rules of hooks go. */
  private fresh(base: string, asItIs = false): string {
    const { bindings, free } = this.hygiene;
    const used = (this.used ??= new Set([
      ...[...bindings, ...this.expansion.analysis.bindings.filter(({ scope }) => scope.parent)].map(
        ({ name }) => name,
      ),
      ...free.map(({ node }) => node.name),
    ]));
    let count = this.counters.get(base) ?? 0;
    let name = asItIs ? base : `${base}_${++count}`;
    while (used.has(name)) name = `${base}_${++count}`;
    this.counters.set(base, count);
    used.add(name);
    return name;
  }

  private respell({ node, parent }: Occurrence, name: string, binding: OutputBinding): void {
    const old = node.name;
    if (node.type === 'JSXIdentifier' && parent.type !== 'JSXMemberExpression' && isIntrinsicTag(name)) {
      throw this.hygiene
        .markOf(node)
        .frame.error(
          node,
          `As a JSX tag, \`${name}\` would mean a host element. Give it a capital letter, as with \`case: 'pascal'\`.`,
        );
    }
    node.name = name;
    let text = name;
    const property = this.shorthandOf(node, parent);
    if (property) {
      property.shorthand = false;
      if (property.extra) property.extra.shorthand = false;
      text = `${old}: ${name}`;
    }
    if (
      parent.type === 'ExportSpecifier' &&
      parent.exported.loc?.start.column === node.loc?.start.column &&
      nameOf(parent.exported) === old
    ) {
      // `export { a }` follows `rename`, as `export const a` does.
      parent.exported = n.identifier(parent.exported, binding.name);
      if (name !== binding.name) text = `${name} as ${binding.name}`;
    }
    const isUnaliased = parent.type === 'ImportSpecifier' && parent.imported.start === node.start;
    if (isUnaliased) text = `${old} as ${name}`;
    if (this.expansion.analysis.has(node) && typeof node.start === 'number') {
      const written = /(?:[\p{ID_Continue}$\u200c\u200d]|\\u\{?\w+\}?)+/uy;
      written.lastIndex = node.start;
      written.test(this.expansion.file.text);
      this.editor.patches.push({ start: node.start, end: written.lastIndex, text, node });
    }
  }

  private shorthandOf(node: t.Node, parent: t.Node): t.ObjectProperty | undefined {
    // In an assignment such as `({ a = 1 } = b)`, the default stands between the two.
    const isDefaulted = parent.type === 'AssignmentPattern' && parent.left === node;
    const property = isDefaulted ? this.expansion.analysis.parent(parent) : parent;
    return property?.type === 'ObjectProperty' && property.shorthand ? property : undefined;
  }

  /** An export keeps its name when its declaration cannot: `const _delete = …; export { _delete as delete }`. */
  keepExportedNames(): void {
    for (const parent of new Set([...this.displaced.values()].map(({ scope }) => scope.node))) {
      for (const node of statementsOf(parent) ?? []) {
        if (node.type === 'ExportNamedDeclaration' && node.declaration) this.keepExportedName(node, parent);
      }
    }
  }

  private keepExportedName(node: t.ExportNamedDeclaration, parent: t.Node): void {
    const declaration = node.declaration as t.Declaration;
    const ids = declaredNames(declaration);
    const first = ids.find((id) => this.displaced.has(id));
    if (!first) return;
    if (parent.type !== 'Program') {
      const { name } = this.displaced.get(first) as OutputBinding;
      throw this.hygiene
        .markOf(first)
        .frame.error(first, `A namespace cannot export \`${name}\` here. Give it another name.`);
    }
    const specifiers = ids.flatMap((id) => {
      const binding = this.displaced.get(id);
      // Nothing may come between overloads, so the export follows the last of them.
      if (binding && binding.declarations.at(-1)?.node !== id) return [];
      return n.exportSpecifier(n.identifier(id, id.name), binding?.name ?? id.name, binding?.space === TYPE);
    });
    if (!this.expansion.analysis.has(node)) moveComments(node, declaration);
    this.editor.replace(parent, node, [
      declaration,
      ...(specifiers.length > 0 ? [n.exporting(node, specifiers)] : []),
    ]);
  }
}
