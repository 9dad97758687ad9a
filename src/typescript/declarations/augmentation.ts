// Chooses what goes into a declaration file: what the source lacks, and then all that this refers to.
import * as t from '@babel/types';
import { nameOf } from '../../syntax/exports.js';
import { walk } from '../../syntax/tree.js';
import type { Imports } from './imports.js';
import { mergedMembers } from './members.js';
import type { TopLevel, TopDeclaration } from './top-level.js';
import { exportAs, exported, statements } from './snippets.js';

/** What the declaration file calls the module that it augments. */
const SOURCE = 'source$';

export class Augmentation {
  /** The statements above `declare module`. */
  readonly head: t.Statement[] = [];
  private readonly placed = new Set<TopDeclaration>();
  private readonly resolved = new Set<string>();

  constructor(
    private readonly topLevel: TopLevel,
    private readonly imports: Imports,
    private readonly specifier: string,
    /** The statements inside `declare module`, to which this adds. */
    readonly body: t.Statement[],
    /** Gets each statement before its references are followed, and may add to them. */
    private readonly adapt: (statement: t.Statement) => void,
  ) {
    imports.add(t.importNamespaceSpecifier(t.identifier(SOURCE)), specifier);
    for (const unit of topLevel.units) {
      if (unit.ids.some((id) => topLevel.isNew(id))) this.addNew(unit);
      else this.addMembers(unit);
    }
    for (const { local, exported: name } of topLevel.repeatedExports) {
      // A generated declaration has brought its exports along.
      const isDone = topLevel.named(local.name).some(({ ids }) => ids.some((id) => topLevel.isNew(id)));
      if (!isDone) this.body.push(exportAs(local, nameOf(name)));
    }
    for (const statement of topLevel.augmentations) this.follow(statement);
    // The body grows while it is read.
    for (const statement of this.body) this.follow(statement);
    this.head.push(...topLevel.augmentations);
  }

  private addNew(unit: TopDeclaration): void {
    const { topLevel } = this;
    if (this.addAlias(unit)) return;
    const exports = unit.ids.flatMap((id) => topLevel.exportsOf(id.name).map((each) => ({ id, ...each })));
    // The source sees only the exports of an augmentation, so a name that it may use has to be one.
    const isVisible =
      exports.some(({ id, name }) => id.name === name) ||
      (unit.ids.some((id) => topLevel.isNameable(id)) && !this.extendsLocal(unit));
    const aliases = exports.filter(({ id, name, isWritten }) => id.name !== name && !isWritten);
    if (!isVisible && aliases.length === 0) return;
    // Under `isolatedModules`, no `const enum` of a declaration file may be used. The types are the same.
    if (t.isTSEnumDeclaration(unit.node) && !this.mergesWithWritten(unit)) unit.node.const = false;
    this.place(unit, isVisible);
    for (const { id, name } of aliases) {
      if (topLevel.named(id.name).at(-1) === unit) this.body.push(exportAs(id, name));
    }
  }

  /** Whether the unit merges with a written declaration that the source keeps to itself. */
  private extendsLocal(unit: TopDeclaration): boolean {
    return (
      this.mergesWithWritten(unit) && unit.ids.some(({ name }) => this.topLevel.exportsOf(name).length === 0)
    );
  }

  private mergesWithWritten({ node, ids }: TopDeclaration): boolean {
    const { topLevel } = this;
    const isRival = (other: TopDeclaration): boolean =>
      other.node.type === node.type && !other.ids.some((id) => topLevel.isNew(id));
    return ids.some(({ name }) => topLevel.named(name).some(isRival));
  }

  /** A copy of a class with private members would be another type, so a renamed one gets an alias. */
  private addAlias(unit: TopDeclaration): boolean {
    const {
      node,
      ids: [id],
    } = unit;
    if (!id || !t.isClassDeclaration(node) || !node.body.body.some(isHidden)) return false;
    const written = this.topLevel.writtenName(id);
    if (!written || !this.topLevel.exportsOf(id.name).some(({ name }) => name === id.name)) return false;
    this.placed.add(unit);
    this.body.push(...statements(`export import ${id.name} = ${SOURCE}.${written};`));
    this.body.push(...mergedMembers(unit, written, this.topLevel));
    return true;
  }

  private addMembers(unit: TopDeclaration): void {
    const exports = unit.ids.flatMap(({ name }) => this.topLevel.exportsOf(name));
    // Only a default export may have no name.
    const target =
      unit.ids.length === 0
        ? { name: 'default' }
        : (exports.find(({ name }) => name !== 'default') ?? exports[0]);
    const merged = target ? mergedMembers(unit, target.name, this.topLevel) : [];
    this.body.push(...merged);
    // With its overload, the function is in scope under its own name.
    if (merged.length > 0 && t.isFunctionDeclaration(unit.node) && unit.node.id?.name === target?.name)
      this.placed.add(unit);
  }

  private place(unit: TopDeclaration, isExported: boolean): void {
    this.placed.add(unit);
    this.body.push(isExported ? exported(unit.node) : unit.node);
    for (const { name } of unit.ids) {
      if (this.topLevel.named(name).at(-1) === unit) this.body.push(...this.topLevel.expandosOf(name));
    }
  }

  /** Goes by spelling alone. A key that is spelled like a variable only costs a needless copy. */
  private follow(statement: t.Statement): void {
    this.adapt(statement);
    walk(statement, (node) => {
      if (t.isIdentifier(node) && !this.resolved.has(node.name)) this.resolve(node.name);
    });
  }

  private resolve(name: string): void {
    const { topLevel, imports } = this;
    this.resolved.add(name);
    const units = imports.get(name) ? [] : topLevel.named(name).filter((unit) => !this.placed.has(unit));
    const shared = topLevel.exportsOf(name).find(({ isWritten }) => isWritten);
    for (const unit of units) {
      if (shared && this.hasItsType(unit)) imports.addNamed(name, shared.name, this.specifier);
      else this.place(unit, false);
    }
    const imported = imports.get(name);
    if (imported) this.head.push(imported);
  }

  /** Whether TypeScript gets the type of a declaration right from the unexpanded source. */
  private hasItsType({ node, ids }: TopDeclaration): boolean {
    if (ids.some((id) => this.topLevel.isNew(id))) return false;
    const canMerge =
      !t.isVariableDeclaration(node) && !t.isFunctionDeclaration(node) && !t.isTSTypeAliasDeclaration(node);
    return canMerge || !this.topLevel.isEdited(node);
  }
}

function isHidden(member: t.Node): boolean {
  const parameters = t.isClassMethod(member) ? member.params : [];
  return (
    t.isPrivate(member) ||
    [member, ...parameters].some((each) => 'accessibility' in each && /^pr/.test(each.accessibility ?? ''))
  );
}
