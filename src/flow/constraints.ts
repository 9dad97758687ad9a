// Reads one file into the graph: each assignment, call and property becomes a flow between cells.
import type * as t from '@babel/types';
import { globalPathOf } from '../syntax/analysis.js';
import { requiredBy } from '../syntax/exports.js';
import { PASTED } from '../syntax/names.js';
import {
  type CallNode,
  declaredNames,
  fields,
  forEachChild,
  isAccess,
  isField,
  isFunction,
  staticKey,
  unwrap,
} from '../syntax/tree.js';
import { ANY_METHOD, CONVERSIONS } from './built-ins.js';
import type { CallSite, Cell, Graph, Place } from './graph.js';
import type { Library } from './library.js';
import { type Linker, readModuleSyntax } from './module-syntax.js';
import { Names } from './names.js';
import { Closure, Collection, IMPLICIT, ITERATOR, PlainObject, SETTERS } from './objects.js';
import type { FlowSource, MacroUse } from './source.js';

/** The function that code is in. */
interface Owner {
  readonly self: Cell;
  readonly closure?: Closure;
  /** Set inside a namespace. */
  readonly exports?: PlainObject;
  /** What `super` means. */
  readonly base?: Cell | undefined;
}

export class Constraints {
  private readonly names: Names;
  /** The cells of the object and array literals and of the calls, where a value may be tracked from. */
  private readonly expressions = new Map<t.Node, Cell>();
  private readonly none: Cell;

  constructor(
    private readonly source: FlowSource,
    private readonly graph: Graph,
    private readonly library: Library,
    private readonly linker: Linker,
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

  private place(node: t.Node): Place {
    return { node, file: this.source.file };
  }

  /** Nothing for an index, a computed key or a pasted one, each of which may be any. */
  private key(key: t.Node, computed: boolean | null | undefined, owner: Owner): string | undefined {
    if (computed) this.value(key, owner);
    if (computed && globalPathOf(this.source.analysis, key) === 'Symbol.iterator') return ITERATOR;
    const name = key.type === 'JSXIdentifier' ? key.name : staticKey(key, computed);
    return name === undefined || /^\d+$/.test(name) || PASTED.test(name) ? undefined : name;
  }

  /** Reads any node. Gives the objects that it may evaluate to. */
  private value(wrapped: t.Node | null | undefined, owner: Owner): Cell {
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
        return this.object(node.properties, owner);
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
        return this.call(node, owner);
      case 'TaggedTemplateExpression':
        return this.invoke(node, node.tag, [node.quasi, ...node.quasi.expressions], owner);
      case 'ImportExpression':
        return node.source.type === 'StringLiteral' ? this.linker.load(node.source, false) : none;
      case 'JSXElement':
        return this.jsx(node, owner);
      case 'ClassDeclaration':
      case 'ClassExpression':
        return this.names.declared(node.id, this.class(node, owner));
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return this.names.declared('id' in node ? node.id : null, graph.cell(this.function(node, owner)));
      default:
        if (node.type !== 'TSTypeAnnotation' && !this.moduleSyntax(node, owner)) forEachChild(node, value);
        return none;
    }
  }

  private element(node: t.Node | null, owner: Owner): Cell {
    return node?.type === 'SpreadElement'
      ? this.library.itemsOf(this.value(node.argument, owner), this.place(node))
      : this.value(node, owner);
  }

  private assign(wrapped: t.Node | null | undefined, from: Cell, owner: Owner): void {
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
          this.place(node),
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
          if (item.type === 'RestElement') this.assign(item.argument, this.object([], owner, from), owner);
          else this.assign(item.value, graph.load(from, this.key(item.key, item.computed, owner)), owner);
        }
    }
  }

  private object(members: readonly t.Node[], owner: Owner, base?: Cell): Cell {
    const object = new PlainObject(this.graph);
    const cell = this.graph.cell(object);
    if (base) object.inherit(base);
    // What follows a spread hides the properties that it brings.
    const later: string[] = [];
    for (const member of members.toReversed()) {
      if (member.type === 'SpreadElement' || member.type === 'JSXSpreadAttribute') {
        object.inherit(this.value(member.argument, owner), [...later]);
      } else {
        const key = this.member(object, member, owner, { self: cell });
        if (key !== undefined) later.push(key);
      }
    }
    return cell;
  }

  /** Adds a property, a method or a field, and gives its key. `inner` is the owner of a method's or a field's code. */
  private member(object: PlainObject, member: t.Node, owner: Owner, inner: Owner): string | undefined {
    const { graph } = this;
    const { key: name = fields(member).name, value, computed } = fields(member);
    const key = name ? this.key(name as t.Node, Boolean(computed), owner) : undefined;
    const isImplicit = CONVERSIONS.has(key ?? '') || (Boolean(computed) && isAccess(name as t.Node));
    if (!isFunction(member)) {
      const cell = this.value(value as t.Node | undefined, isField(member) ? inner : owner);
      if (cell !== this.none) object.store(key, cell);
      if (isImplicit) object.store(IMPLICIT, cell);
      return key;
    }
    const closure = this.function(member, inner);
    const { kind } = member as t.ClassMethod;
    graph.flow(inner.self, closure.self);
    // An accessor runs with no call.
    if (kind === 'get' || kind === 'set') closure.self.hot.on(closure.needed.set);
    if (kind === 'set') closure.key = key;
    if (kind === 'get' || isImplicit) object.store(IMPLICIT, graph.cell(closure));
    object.store(kind === 'set' ? SETTERS : key, kind === 'get' ? closure.result : graph.cell(closure));
    return key;
  }

  private function(node: t.Function, outer: Owner, closure = this.names.closureOf(node)): Closure {
    const { graph } = this;
    const isArrow = node.type === 'ArrowFunctionExpression';
    const owner = { closure, self: isArrow ? outer.self : closure.self, base: outer.base };
    if (!isArrow) closure.store('prototype', graph.cell(new PlainObject(graph)));
    closure.needed.on(() => {
      const params = node.params.filter((param) => param.type !== 'Identifier' || param.name !== 'this');
      params.forEach((param, index) => {
        if (param.type === 'RestElement')
          this.assign(param.argument, this.library.collection(closure.rest), owner);
        else this.assign(param, closure.params[index] as Cell, owner);
      });
      graph.flow(this.value(node.body, owner), closure.result);
    });
    return closure;
  }

  private class(node: t.Class, owner: Owner): Cell {
    const { graph } = this;
    const { body } = node.body;
    const constructor = body.find(
      (member) => member.type === 'ClassMethod' && member.kind === 'constructor',
    ) as t.ClassMethod | undefined;
    const closure = constructor ? this.names.closureOf(constructor) : this.library.closure();
    const isBuiltIn = /^(Array|Map|Set|WeakMap|WeakSet)$/.test(
      (node.superClass && globalPathOf(this.source.analysis, node.superClass)) ?? '',
    );
    const prototype = isBuiltIn ? new Collection(graph, this.library.methodOf) : new PlainObject(graph);
    const base = node.superClass ? this.value(node.superClass, owner) : undefined;
    const statics = { self: graph.cell(closure), base };
    const instances = { self: closure.self, base };
    graph.add(closure.self, prototype);
    closure.store('prototype', graph.cell(prototype));
    if (base) {
      closure.inherit(base);
      prototype.inherit(graph.load(base, 'prototype'));
      const site = {
        ...this.place(node),
        receiver: closure.self,
        args: [],
        rest: closure.rest,
        result: graph.cell(),
      };
      if (!constructor) graph.call(base, site);
    }
    for (const member of body) {
      if (member === constructor) this.function(member, instances);
      else if (member.type === 'StaticBlock')
        for (const statement of member.body)
          prototype.inherit(graph.load(this.staticStatement(statement, statics, instances), 'prototype'));
      else if (fields(member).static) this.member(closure, member, owner, statics);
      else this.member(prototype, member, owner, instances);
    }
    return statics.self;
  }

  /** Gives the classes that a macro call in a static block takes members from. Their `this` is the outer one's. */
  private staticStatement(statement: t.Statement, statics: Owner, instances: Owner): Cell {
    const isMacro =
      statement.type === 'ExpressionStatement' && this.source.macroUse(unwrap(statement.expression));
    const classes = this.value(isMacro ? statement.expression : statement, statics);
    this.graph.each(
      classes,
      (object) => object instanceof Closure && this.graph.flow(instances.self, object.self),
    );
    return classes;
  }

  private call(node: CallNode | t.NewExpression, owner: Owner): Cell {
    const { graph } = this;
    const use = this.source.macroUse(node);
    if (use) return this.macro(node, use, owner);
    const [source] = node.arguments;
    const isImport = node.callee.type === 'Import' && source?.type === 'StringLiteral';
    const required = requiredBy(node);
    if (required ?? isImport) return this.linker.load(source as t.StringLiteral, !isImport);
    if (node.type !== 'NewExpression') return this.invoke(node, node.callee, node.arguments, owner);
    const callee = this.value(node.callee, owner);
    const instance = graph.cell();
    graph.each(
      callee,
      (object) => object instanceof Closure && graph.flow(object.field('prototype'), instance),
    );
    instance.wanted.on(callee.wanted.set);
    return graph.union([instance, graph.call(callee, this.site(node, instance, node.arguments, owner))]);
  }

  private invoke(node: t.Node, wrapped: t.Node, args: readonly t.Node[], owner: Owner): Cell {
    const { graph } = this;
    const callee = unwrap(wrapped);
    if (!isAccess(callee)) {
      return graph.call(
        this.value(callee, owner),
        this.site(node, callee.type === 'Super' ? owner.self : undefined, args, owner),
      );
    }
    const object = this.value(callee.object, owner);
    const key = this.key(callee.property, callee.computed, owner);
    const site = this.site(node, callee.object.type === 'Super' ? owner.self : object, args, owner);
    if (key === 'then' && site.args[0]) graph.call(site.args[0], { ...site, args: [object] });
    if (key === ITERATOR) graph.flow(this.library.collection(graph.load(object)), site.result);
    // `list[name]()` may be any method.
    if (key === undefined && !/Literal$/.test(callee.property.type))
      this.library.methodOf(ANY_METHOD).call(site);
    return graph.call(graph.load(object, key), site);
  }

  private site(node: t.Node, receiver: Cell | undefined, nodes: readonly t.Node[], owner: Owner): CallSite {
    const { graph } = this;
    const cells = nodes.map((argument) => this.element(argument, owner));
    const spread = nodes.findIndex(({ type }) => type === 'SpreadElement');
    const rest = spread < 0 ? undefined : graph.union(cells.splice(spread));
    return { ...this.place(node), receiver, args: cells, rest, result: graph.cell() };
  }

  private macro(
    node: CallNode | t.NewExpression,
    { args, targets, isSingle, template }: MacroUse,
    owner: Owner,
  ): Cell {
    const { graph, library } = this;
    const site = this.site(node, undefined, args, owner);
    for (const other of node.arguments) if (!args.includes(other)) this.value(other, owner);
    const given = isSingle ? site.args : site.args.map((list) => graph.load(list));
    if (!template) {
      targets.forEach((target, index) => this.assign(target, given[index] ?? this.none, owner));
      return library.collection(graph.cell(new PlainObject(graph)));
    }
    // A template that assigns to its parameter assigns to the argument.
    targets.forEach((target, index) => {
      const parameter = this.source.analysis.binding(target);
      const argument = args[index];
      if (!parameter || !argument || !this.source.mutations.assignment(parameter)) return;
      const places = isSingle ? [argument] : argument.type === 'ArrayExpression' ? argument.elements : [];
      for (const place of places) this.assign(place, this.names.name(target as t.Identifier), owner);
    });
    this.names.closureOf(template).needed.set();
    this.names.closureOf(template).call({ ...site, args: given });
    // Which of the two a call gives depends on its position.
    return isSingle ? site.result : graph.union([site.result, library.collection(site.result)]);
  }

  private jsx(node: t.JSXElement, owner: Owner): Cell {
    const { graph } = this;
    const { name, attributes } = node.openingElement;
    const props = this.object(attributes, owner);
    const children = graph.union(node.children.map((child) => this.value(child, owner)));
    graph.store(props, 'children', children, this.place(node));
    const component = this.value(name, owner);
    const instance = graph.load(component, 'prototype');
    graph.each(instance, (object) => object instanceof PlainObject && object.store('props', props));
    graph.call(component, { ...this.place(node), receiver: instance, args: [props], result: graph.cell() });
    return this.none;
  }

  private moduleSyntax(node: t.Node, owner: Owner): boolean {
    const { graph, linker, names } = this;
    return readModuleSyntax(node, {
      graph,
      linker,
      names,
      exports: owner.exports ?? linker.exports,
      value: (child, exports) => this.value(child, exports ? { ...owner, exports } : owner),
    });
  }
}
