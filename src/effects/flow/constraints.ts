// Reads one file into the graph: each assignment, call and property becomes a flow between cells.
import type * as t from '@babel/types';
import { globalPathOf } from '../../syntax/analysis.js';
import { mayHavePlaceholder } from '../../syntax/names.js';
import { declaredNames, forEachChild, isCall, staticKey, unwrap, type Access } from '../../syntax/tree.js';
import { readCall, readInvocation, readJsx } from './calls.js';
import { readClass, readFunction, readObject } from './definitions.js';
import type { Cell, Graph, Place } from './graph.js';
import type { Library } from './library.js';
import { readModuleSyntax } from './module-syntax.js';
import { Names } from './names.js';
import { ITERATOR } from './objects.js';
import type { Linker, Owner, Reader } from './reader.js';
import type { FlowSource } from './source.js';

export class Constraints implements Reader {
  readonly names: Names;
  /** The cells of the object and array literals and of the calls, where a value may be tracked from. */
  private readonly expressions = new Map<t.Node, Cell>();
  readonly none: Cell;

  constructor(
    readonly source: FlowSource,
    readonly graph: Graph,
    readonly library: Library,
    readonly linker: Linker,
  ) {
    this.none = graph.cell();
    this.names = new Names(source, graph, library, linker.whole);
  }

  read(): void {
    for (const root of this.source.analysis.roots) this.value(root, { self: this.linker.whole });
    this.names.linkGeneratedNames();
    this.names.linkGlobals();
  }

  /** The cell of an identifier, or of an expression that has been read. */
  cellOf(node: t.Node): Cell | undefined {
    this.names.readAround(node);
    return this.source.analysis.occurrence(node)
      ? this.names.name(node as t.Identifier)
      : this.expressions.get(unwrap(node));
  }

  place(node: t.Node): Place {
    return { node, file: this.source.file };
  }

  key(key: t.Node, computed: boolean | null | undefined, owner: Owner): string | undefined {
    if (computed) this.value(key, owner);
    if (computed && globalPathOf(this.source.analysis, key) === 'Symbol.iterator') return ITERATOR;
    const name = key.type === 'JSXIdentifier' ? key.name : staticKey(key, computed);
    return name === undefined || /^\d+$/.test(name) || mayHavePlaceholder(name) ? undefined : name;
  }

  value(wrapped: t.Node | null | undefined, owner: Owner): Cell {
    if (!wrapped) return this.none;
    const node = unwrap(wrapped);
    const cell = this.evaluate(node, owner);
    if (cell !== this.none && node.type !== 'Identifier') this.expressions.set(node, cell);
    return cell;
  }

  private evaluate(node: t.Node, owner: Owner): Cell {
    const { graph, library, none } = this;
    const value = (child: t.Node | null | undefined): Cell => this.value(child, owner);
    switch (node.type) {
      case 'Identifier':
      case 'JSXIdentifier':
        if (node.name === 'arguments' && owner.closure) return library.collection(owner.closure.args);
        return this.source.analysis.occurrence(node) ? this.names.reference(node) : none;
      case 'ThisExpression':
        return owner.self;
      case 'Super':
        return graph.union([owner.base, owner.base && graph.load(owner.base, 'prototype')]);
      case 'MemberExpression':
      case 'OptionalMemberExpression':
      case 'JSXMemberExpression':
        if (this.source.mutations.assignedArguments.has(node)) this.assign(node, none, owner);
        return graph.load(
          value(node.object),
          this.key(node.property, 'computed' in node && node.computed, owner),
        );
      case 'ArrayExpression':
        return library.collection(
          ...node.elements.map((item) => this.element(item, owner)).filter((cell) => cell !== none),
        );
      case 'ObjectExpression':
        return readObject(this, node.properties, owner);
      case 'ConditionalExpression':
        value(node.test);
        return graph.union([value(node.consequent), value(node.alternate)]);
      case 'LogicalExpression':
        return graph.union([value(node.left), value(node.right)]);
      case 'SequenceExpression':
        return node.expressions.map(value).at(-1) as Cell;
      // A promise is taken for its value.
      case 'AwaitExpression':
        return value(node.argument);
      case 'JSXExpressionContainer':
        return value(node.expression);
      case 'AssignmentExpression': {
        const right = graph.union([value(node.right)]);
        if (/^(\?\?|\|\||&&)=$/.test(node.operator)) graph.flow(value(node.left), right);
        this.assign(node.left, right, owner);
        return right;
      }
      case 'UpdateExpression':
        this.assign(node.argument, none, owner);
        return none;
      case 'UnaryExpression':
        if (node.operator === 'delete') this.assign(node.argument, none, owner);
        else value(node.argument);
        return none;
      case 'VariableDeclarator':
        this.assign(node.id, value(node.init), owner);
        return none;
      case 'ForOfStatement':
      case 'ForInStatement': {
        const target = node.left.type === 'VariableDeclaration' ? node.left.declarations[0]?.id : node.left;
        const list = value(node.right);
        this.assign(
          target,
          node.type === 'ForOfStatement' ? library.itemsOf(list, this.place(node)) : none,
          owner,
        );
        return value(node.body);
      }
      case 'ReturnStatement':
        if (owner.closure) graph.flow(value(node.argument), owner.closure.result);
        return none;
      case 'YieldExpression': {
        const given = value(node.argument);
        if (!owner.closure) return none;
        graph.flow(node.delegate ? given : library.collection(given), owner.closure.result);
        // `next(x)` counts as putting `x` into the generator.
        return graph.load(owner.closure.result);
      }
      case 'ThrowStatement':
        graph.flow(value(node.argument), this.names.thrown());
        return none;
      case 'CatchClause':
        this.assign(node.param, this.names.thrown(), owner);
        return value(node.body);
      case 'CallExpression':
      case 'OptionalCallExpression':
      case 'NewExpression':
        return readCall(this, node, owner);
      case 'TaggedTemplateExpression':
        return readInvocation(this, node, node.tag, [node.quasi, ...node.quasi.expressions], owner);
      case 'ImportExpression':
        return node.source.type === 'StringLiteral' ? this.linker.load(node.source, false) : none;
      case 'JSXElement':
        return readJsx(this, node, owner);
      case 'ClassDeclaration':
      case 'ClassExpression':
        return this.names.declared(node.id, readClass(this, node, owner));
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return this.names.declared(
          'id' in node ? node.id : null,
          graph.cell(readFunction(this, node, owner)),
        );
      default:
        if (node.type !== 'TSTypeAnnotation' && !readModuleSyntax(this, node, owner))
          forEachChild(node, value);
        return none;
    }
  }

  element(node: t.Node | null, owner: Owner): Cell {
    return node?.type === 'SpreadElement'
      ? this.library.itemsOf(this.value(node.argument, owner), this.place(node))
      : this.value(node, owner);
  }

  assign(wrapped: t.Node | null | undefined, from: Cell, owner: Owner): void {
    const { graph } = this;
    const node = wrapped && unwrap(wrapped);
    switch (node?.type) {
      case 'Identifier':
        return from === this.none ? undefined : this.names.assign(node, from);
      case 'MemberExpression':
      case 'OptionalMemberExpression':
        return graph.store(
          this.value(node.object, owner),
          this.key(node.property, node.computed, owner),
          from,
          { ...this.place(node), ...effectOnKeys(this.source, node) },
        );
      case 'AssignmentPattern':
        return this.assign(node.left, graph.union([from, this.value(node.right, owner)]), owner);
      case 'TSParameterProperty':
        for (const { name } of declaredNames(node.parameter))
          graph.store(owner.self, name, from, this.place(node));
        return this.assign(node.parameter, from, owner);
      case 'ArrayPattern': {
        const parts = this.library.itemsOf(from, this.place(node));
        for (const item of node.elements) {
          if (item?.type === 'RestElement') this.assign(item.argument, this.library.collection(parts), owner);
          else this.assign(item, parts, owner);
        }
        return;
      }
      case 'ObjectPattern':
        for (const item of node.properties) {
          if (item.type === 'RestElement')
            this.assign(item.argument, readObject(this, [], owner, from), owner);
          else this.assign(item.value, graph.load(from, this.key(item.key, item.computed, owner)), owner);
        }
    }
  }
}

/** What writing to `object[key]` does to the keys of the object. */
function effectOnKeys(
  { analysis, macroUse }: FlowSource,
  target: Access,
): Pick<Place, 'keepsKeys' | 'isDeletion'> {
  const parent = analysis.parent(analysis.wrapped(target));
  if (parent?.type === 'UnaryExpression') return { isDeletion: true };
  // `counts[kind]++` and `+=` need the value that is there.
  const isUpdate =
    parent?.type === 'UpdateExpression' ||
    (parent?.type === 'AssignmentExpression' && !['=', '??=', '||='].includes(parent.operator));
  const object = analysis.binding(unwrap(target.object));
  // `const kind = each(Object.keys(counts))`, or the parameter of a template with that list.
  const key = target.computed ? analysis.binding(unwrap(target.property)) : undefined;
  const owner = key?.declarations[0].owner;
  const call = owner?.type === 'VariableDeclarator' ? owner.init : owner && analysis.parent(owner);
  const use = call && macroUse(unwrap(call));
  const list = use?.args[0] && use.targets[0] === key?.declarations[0].node ? unwrap(use.args[0]) : undefined;
  const [listed] =
    isCall(list) && globalPathOf(analysis, list.callee) === 'Object.keys' ? list.arguments : [];
  return {
    keepsKeys:
      isUpdate ||
      (object !== undefined && listed !== undefined && analysis.binding(unwrap(listed)) === object),
  };
}
