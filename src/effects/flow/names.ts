// The cells of a file's variables, and the objects of its functions. A function's body is read only once one of the
// variables that it names comes to matter.
import type * as t from '@babel/types';
import { getOrCreate } from '../../support/maps.js';
import type { Binding } from '../../syntax/analysis.js';
import { mayGive, mayHavePlaceholder } from '../../syntax/names.js';
import type { Occurrence } from '../../syntax/scope.js';
import { isFunction } from '../../syntax/tree.js';
import type { AbstractObject, Cell, Graph } from './graph.js';
import type { Library } from './library.js';
import { PlainObject, type Closure } from './objects.js';
import type { FlowSource } from './source.js';

const HOST_NAMES = /^(window|document|self|location|navigator|exports|module|require)$/;

export class Names {
  private readonly cells = new Map<Binding | t.Node | string, Cell>();
  private readonly closures = new Map<t.Node, Closure>();

  constructor(
    private readonly source: FlowSource,
    private readonly graph: Graph,
    private readonly library: Library,
    /** The file's `module.exports`. */
    private readonly whole: Cell,
  ) {}

  /** A name that the file never declares may be one that `function add$Kind$` generates. */
  linkGeneratedNames(): void {
    const { bindings, free } = this.source.analysis;
    const undeclared = [...free].filter(([name]) => !(name in globalThis) && !HOST_NAMES.test(name));
    for (const { name: pattern, declarations } of bindings.filter(({ name }) => mayHavePlaceholder(name))) {
      const { node } = declarations[0];
      for (const [name, [first]] of undeclared) {
        if (!first || !mayGive(pattern, name)) continue;
        this.graph.flow(this.name(node as t.Identifier), this.name(first.node as t.Identifier));
        this.name(node as t.Identifier).wanted.on(() => this.readAround(node));
      }
    }
  }

  /** After `globalThis.list = LIST`, the bare name `list` holds it. */
  linkGlobals(): void {
    const { free } = this.source.analysis;
    const cellOf = ([first]: readonly Occurrence[]): Cell => this.name(first?.node as t.Identifier);
    for (const uses of [free.get('globalThis'), free.get('window')]) {
      if (!uses) continue;
      for (const [name, others] of free) {
        if (!(name in globalThis)) this.graph.flow(this.graph.load(cellOf(uses), name), cellOf(others));
      }
    }
  }

  name(node: t.Identifier | t.JSXIdentifier): Cell {
    const { graph, whole } = this;
    const binding = this.source.analysis.binding(node);
    return getOrCreate(this.cells, binding ?? node.name, () => {
      if (binding) return this.variable(binding.references);
      if (node.name === 'exports') return whole;
      if (node.name !== 'module')
        return this.variable(this.source.analysis.free.get(node.name) ?? [], this.library.unknown(node.name));
      const module = new PlainObject(graph);
      module.store('exports', whole);
      graph.flow(module.field('exports'), whole);
      return graph.cell(module);
    });
  }

  /** After `list = [...list];`, the name no longer holds what it was given first. */
  reference(node: t.Identifier | t.JSXIdentifier): Cell {
    const { analysis } = this.source;
    const target = this.soleAssignment(node);
    const statement = target && analysis.parent(analysis.parent(target) as t.Node);
    if (statement?.type !== 'ExpressionStatement' || (node.start ?? 0) < (statement.end ?? Infinity))
      return this.name(node);
    const block = analysis.parent(statement) as t.Node;
    const isAfter =
      analysis.closest(node, (each) => each === block || each.type === 'FunctionDeclaration') === block;
    return isAfter && block.type === 'BlockStatement'
      ? this.assigned(target as t.Identifier)
      : this.name(node);
  }

  /** The left side of the one `=` that gives the variable another value. */
  private soleAssignment(name: t.Node): t.Node | undefined {
    const { analysis, mutations } = this.source;
    const binding = analysis.binding(name);
    const [only, other] = binding ? mutations.assignments(binding) : [];
    const parent = only && !other ? analysis.parent(only) : undefined;
    return parent?.type === 'AssignmentExpression' &&
      parent.operator === '=' &&
      analysis.binding(only as t.Node) === binding
      ? only
      : undefined;
  }

  private assigned(target: t.Identifier): Cell {
    return getOrCreate(this.cells, target, () =>
      this.variable(this.source.analysis.binding(target)?.references ?? []),
    );
  }

  /** Once a variable matters, so do the functions that name it. */
  private variable(references: readonly Occurrence[], object?: AbstractObject): Cell {
    const cell = this.graph.cell(object);
    const readUsers = (): void => references.forEach(({ node }) => this.readAround(node));
    cell.hot.on(readUsers);
    // A global's value is set elsewhere.
    if (!object) cell.wanted.on(readUsers);
    return cell;
  }

  readAround(node: t.Node): void {
    const { analysis } = this.source;
    const around = analysis.closest(analysis.parent(node), isFunction) as t.Function | undefined;
    if (!around || this.closureOf(around).needed.isSet) return;
    this.closureOf(around).needed.set();
    this.readAround(around);
  }

  thrown(): Cell {
    const catches = (): Occurrence[] =>
      this.source.analysis.bindings.flatMap(({ declarations }) =>
        declarations.filter(({ owner }) => owner.type === 'CatchClause'),
      );
    return getOrCreate(this.cells, 'throw', () => this.variable(catches()));
  }

  declared(id: t.Identifier | null | undefined, cell: Cell): Cell {
    if (id) this.graph.flow(cell, this.name(id));
    return cell;
  }

  /** A function's object, which may be needed before the code around the function has been read. */
  closureOf(node: t.Function): Closure {
    return getOrCreate(this.closures, node, () => {
      const closure = this.library.closure();
      const count = node.params.filter(({ type }) => type !== 'RestElement').length;
      while (closure.params.length < count) closure.params.push(closure.input());
      return closure;
    });
  }

  assign(node: t.Identifier, from: Cell): void {
    this.graph.flow(from, this.name(node));
    if (this.soleAssignment(node) === node) this.graph.flow(from, this.assigned(node));
  }
}
