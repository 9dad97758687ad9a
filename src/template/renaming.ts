// Gives each entity its final name, wherever that differs from what is written.
import type * as t from '@babel/types';
import { moveComments } from '../syntax/comments.js';
import type { Editor } from '../syntax/editor.js';
import { isIntrinsicTag, isReserved, KEYWORD_TYPES } from '../syntax/names.js';
import * as n from '../syntax/nodes.js';
import { type Occurrence, TYPE } from '../syntax/scope.js';
import { declaredNames, statementsOf } from '../syntax/tree.js';
import type { Context } from './context.js';
import type { Entity, Hygiene } from './hygiene.js';

export class Renamer {
  private used: Set<string> | undefined;
  private readonly counters = new Map<string, number>();
  /** The declared names that had to yield, each with its entity. */
  private readonly displaced = new Map<t.Node, Entity>();

  constructor(
    private readonly context: Context,
    private readonly hygiene: Hygiene,
    private readonly editor: Editor,
  ) {}

  rename(entity: Entity): void {
    const isUnusable = entity.open !== undefined && this.isUnusable(entity);
    const isDisplaced = isUnusable || entity.isDisplaced;
    if (!isDisplaced && entity.declarations.every(({ node }) => node.name === entity.name)) return;
    const name = isUnusable
      ? this.fresh(`_${entity.name}`, true)
      : isDisplaced
        ? this.fresh(entity.name)
        : entity.name;
    for (const declaration of entity.declarations) {
      const { kind, node, parent } = declaration;
      if (isDisplaced && (kind === 'member' || kind === 'import' || parent.type === 'TSParameterProperty')) {
        throw this.hygiene
          .markOf(node)
          .frame.error(
            node,
            `\`${entity.name}\` cannot keep its name here, because that is reserved or hides another \`${entity.name}\` ` +
              'which the expansion uses. Give it another name.',
          );
      }
      if (isDisplaced) this.displaced.set(node, entity);
      this.respell(declaration, name, entity);
    }
    for (const reference of entity.references) this.respell(reference, name, entity);
  }

  private isUnusable(entity: Entity): boolean {
    const { name, space, declarations } = entity;
    if (declarations[0].kind === 'member' && entity.references.length === 0) return false;
    if (isReserved(name) || this.hygiene.isReliedOn(entity)) return true;
    return (space & TYPE) !== 0 && this.context.dialect.isTypeScript && KEYWORD_TYPES.has(name);
  }

  /** The suffix keeps the first letter, by which JSX and the rules of hooks go. */
  private fresh(base: string, asItIs = false): string {
    const { entities, free } = this.hygiene;
    const used = (this.used ??= new Set([
      ...entities.map(({ name }) => name),
      ...free.map(({ node }) => node.name),
    ]));
    let count = this.counters.get(base) ?? 0;
    let name = asItIs ? base : `${base}_${++count}`;
    while (used.has(name)) name = `${base}_${++count}`;
    this.counters.set(base, count);
    used.add(name);
    return name;
  }

  private respell({ node, parent }: Occurrence, name: string, entity: Entity): void {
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
    if (parent.type === 'ExportSpecifier' && parent.exported.start === node.start) {
      // `export { a }` follows `rename`, as `export const a` does.
      parent.exported = n.identifier(parent.exported, entity.name);
      if (name !== entity.name) text = `${name} as ${entity.name}`;
    }
    if (this.context.analysis.has(node) && typeof node.start === 'number') {
      const written = /(?:[\p{ID_Continue}$\u200c\u200d]|\\u\{?\w+\}?)+/uy;
      written.lastIndex = node.start;
      written.test(this.context.file.text);
      this.editor.patches.push({ start: node.start, end: written.lastIndex, text });
    }
  }

  private shorthandOf(node: t.Node, parent: t.Node): t.ObjectProperty | undefined {
    // In an assignment such as `({ a = 1 } = b)`, the default stands between the two.
    const isDefaulted = parent.type === 'AssignmentPattern' && parent.left === node;
    const property = isDefaulted ? this.context.analysis.parent(parent) : parent;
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
      const { name } = this.displaced.get(first) as Entity;
      throw this.hygiene
        .markOf(first)
        .frame.error(first, `A namespace cannot export \`${name}\` here. Give it another name.`);
    }
    const specifiers = ids.flatMap((id) => {
      const entity = this.displaced.get(id);
      // Nothing may come between overloads, so the export follows the last of them.
      if (entity && entity.declarations.at(-1)?.node !== id) return [];
      return n.exportSpecifier(n.identifier(id, id.name), entity?.name ?? id.name, entity?.space === TYPE);
    });
    if (!this.context.analysis.has(node)) moveComments(node, declaration);
    this.editor.replace(parent, node, [
      declaration,
      ...(specifiers.length > 0 ? [n.exporting(node, specifiers)] : []),
    ]);
  }
}
