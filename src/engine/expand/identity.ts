// A template writes an item of a named list as a literal, which is another object than the one in the list. This
// puts that right wherever the program could tell:
//
//   each(TABS, (tab) => tab === active)      TABS[0] === active, if the program has TABS at run time
//   each(KEYS, (key) => () => use(key))      const value_1 = { … }; () => use(value_1), if it has not

import type * as t from '@babel/types';
import { cloneNode } from '@babel/types';
import { isForeign } from '../../support/errors.js';
import { isOneOf } from '../../syntax/node-types.js';
import { sourceOf } from '../evaluate/code.js';
import { Variable, type Code } from '../evaluate/frame.js';
import { getOrCreate } from '../../support/maps.js';
import { isExported, type Binding } from '../../syntax/analysis.js';
import { isAnnotation } from '../../syntax/comments.js';
import type { Editor } from '../../syntax/editor.js';
import { sourceOfImport } from '../../syntax/exports.js';
import * as n from '../../syntax/nodes.js';
import type { Occurrence } from '../../syntax/scope.js';
import { declaredNames, fields, find, isAccess, isFunction, statementsOf } from '../../syntax/tree.js';
import type { TemplateContext, WrittenLiteral } from '../template/context.js';
import { runsMoreOften } from '../template/copies.js';
import { typeOfWritten, writeCode } from '../template/values.js';

export function keepIdentities(unit: TemplateContext, editor: Editor): void {
  if (unit.literals.length === 0) return;
  const byValue = new Map<unknown, WrittenLiteral[]>();
  for (const literal of unit.literals) getOrCreate(byValue, literal.value, () => []).push(literal);
  // An object comes before its parts, since replacing it takes the copies of its parts along.
  const depthOf = ({ outer }: WrittenLiteral): number => (outer ? depthOf(outer) + 1 : 0);
  const deepest = (copies: WrittenLiteral[]): number =>
    copies.reduce((most, copy) => Math.max(most, depthOf(copy)), 0);
  const groups = [...byValue.values()]
    .map((copies) => ({ copies, depth: deepest(copies) }))
    .sort((a, b) => a.depth - b.depth);

  const keeper = new IdentityKeeper(unit, editor);
  for (const { copies } of groups) keeper.keepListIfNeeded(copies);
  for (const { copies } of groups) keeper.settle(copies);
  for (const [statement, constants] of keeper.constants)
    editor.insertBefore(unit.analysis.parent(statement) as t.Node, statement, constants.reverse());
}

class IdentityKeeper {
  /** The constants to put before the declaration of each list, the outermost object first. */
  readonly constants = new Map<t.Node, t.Node[]>();
  private readonly live = new Map<Variable, boolean>();
  private readonly gone = new Set<WrittenLiteral>();
  private readonly hoisted = new Set<WrittenLiteral>();

  constructor(
    private readonly unit: TemplateContext,
    private readonly editor: Editor,
  ) {}

  /** A list stays if one of its objects has to be shared, and cannot get a constant of its own. */
  keepListIfNeeded(copies: readonly WrittenLiteral[]): void {
    const [first] = copies as [WrittenLiteral];
    const list = this.listOf(this.pathsOf(first)[0] as Code);
    const isCompared = copies.some(
      ({ at }) => this.unit.analysis.parent(this.unit.analysis.wrapped(at))?.type === 'BinaryExpression',
    );
    const isStuck =
      this.isShared(copies, list) && !(this.statementOf(list) && this.canStandAlone(first.node));
    // Only in the list does a function keep the name that its key gave it.
    const isNamed =
      typeof first.value === 'function' && copies.some(({ at }) => isAccess(this.unit.analysis.parent(at)));
    if (isStuck || isNamed || (isCompared && sourceOfImport(list.binding))) this.live.set(list, true);
  }

  settle(all: readonly WrittenLiteral[]): void {
    const { unit } = this;
    const copies = all.filter((copy) => !this.within(copy, this.gone));
    const [first] = copies;
    if (!first) return;
    const list = this.listOf(this.pathsOf(first)[0] as Code);
    const statement = this.statementOf(list);
    const livePathOf = (copy: WrittenLiteral): Code | undefined =>
      this.pathsOf(copy).findLast((path) => this.isLive(this.listOf(path)));
    if (copies.some(livePathOf)) {
      for (const copy of copies)
        this.replace(
          copy,
          writeCode(unit, livePathOf(copy) ?? (this.pathsOf(copy)[0] as Code), copy.at, copy.frame),
        );
    } else if (statement && this.isShared(copies, list)) {
      getOrCreate(this.constants, statement, () => []).push(this.hoist(copies));
    }
  }

  /** Gives the constant that takes the place of all the copies. */
  private hoist(copies: readonly WrittenLiteral[]): t.Node {
    const { marks, root, dialect } = this.unit;
    const [first] = copies as [WrittenLiteral];
    const variable = new Variable(root);
    const name = (at: t.Node): t.Identifier => {
      const id = n.identifier(at, 'value');
      marks.set(id, { frame: root, variable });
      return id;
    };
    const value = {
      ...first.node,
      leadingComments: first.node.leadingComments?.filter(isAnnotation),
      trailingComments: null,
    };
    first.node.leadingComments = first.node.leadingComments?.filter((comment) => !isAnnotation(comment));
    const id = name(first.at);
    // Where it was written, the literal took its type from the code around it.
    const type = dialect.isTypeScript ? typeOfWritten(cloneNode(value)) : undefined;
    if (type) id.typeAnnotation = n.annotation(type);
    for (const copy of copies) this.replace(copy, name(copy.at));
    this.gone.delete(first);
    this.hoisted.add(first);
    return n.declaration(first.at, 'const', id, value);
  }

  private replace(copy: WrittenLiteral, node: t.Node): void {
    n.become(copy.node, node);
    this.gone.add(copy);
  }

  private within({ outer }: WrittenLiteral, set: ReadonlySet<WrittenLiteral>): boolean {
    return outer !== undefined && (set.has(outer) || this.within(outer, set));
  }

  private pathsOf({ value, frame }: WrittenLiteral): Code[] {
    return this.unit.evaluator.codes.pathsOf(value, frame);
  }

  private listOf(path: Code): Variable {
    return sourceOf(path).variable as Variable;
  }

  /** Whether the literals would make more than one object. */
  private isShared(copies: readonly WrittenLiteral[], list: Variable): boolean {
    const [first] = copies as [WrittenLiteral];
    if (copies.length > 1) return true;
    if (this.within(first, this.hoisted)) return false;
    return runsMoreOften(this.unit, first.at, first.frame, list.binding?.declarations[0].node as t.Node);
  }

  /** In TypeScript, a function's parameters may have no types but those of the place where it stands. */
  private canStandAlone(literal: t.Node): boolean {
    const isUntyped = (node: t.Node): boolean =>
      isFunction(node) && node.params.some((param) => !fields(param).typeAnnotation);
    return !this.unit.dialect.isTypeScript || !find(literal, isUntyped, isFunction);
  }

  /** The list's declaration, if constants can be put before it. */
  private statementOf({ binding, frame }: Variable): t.Node | undefined {
    const { analysis, root } = this.unit;
    const node = frame === root ? binding?.declarations[0].node : undefined;
    if (!node || isForeign(node) || this.isReplaced(node)) return undefined;
    const statement = analysis.closest(node, (each) => statementsOf(analysis.parent(each)));
    return statement && !this.editor.insertions.has(statement) ? statement : undefined;
  }

  private isReplaced(node: t.Node): boolean {
    return this.unit.analysis.closest(node, (each) => this.editor.replacements.has(each)) !== undefined;
  }

  /** Another file may import the list too, and hand us one of its items. Of JSON, we ask those that this one imports. */
  private mayHaveOtherImporters(source: t.StringLiteral): boolean {
    if (!source.value.endsWith('.json')) return true;
    const { project } = this.unit.evaluator;
    const file = project.resolve(source, this.unit);
    return file !== undefined && project.importersOf(file).some((other) => other !== this.unit.file.path);
  }

  /** Whether the running program can get at the variable. */
  private isLive(variable: Variable): boolean {
    const { analysis, root } = this.unit;
    const { binding, frame } = variable;
    if (!this.live.has(variable)) {
      this.live.set(variable, false); // Constants and functions can name each other.
      const source = sourceOfImport(binding);
      const isRead = ({ node, parent }: Occurrence): boolean => {
        if (this.isReplaced(node) || isOneOf(parent.type, 'TSQualifiedName', 'TSTypeQuery')) return false;
        const [id] = declaredNames(
          analysis.closest(
            node,
            ({ type }) => type === 'VariableDeclarator' || type === 'FunctionDeclaration',
          ),
        );
        const user = id && root.variable(analysis.binding(id) as Binding);
        return !user?.isPure || this.isLive(user);
      };
      const isLive =
        !binding ||
        variable.isCopied ||
        (source !== undefined && !isForeign(source) && this.mayHaveOtherImporters(source)) ||
        frame.unit !== this.unit ||
        this.unit.markupUse(binding) !== undefined ||
        binding.declarations.some((each) => isExported(analysis, each)) ||
        (!isForeign(binding.declarations[0].node) && binding.references.some(isRead));
      this.live.set(variable, isLive);
    }
    return this.live.get(variable) as boolean;
  }
}
