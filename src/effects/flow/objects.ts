// The objects that the program's own expressions make.
import { getOrCreate } from '../../support/maps.js';
import { isCollectionMethod } from './built-ins.js';
import {
  type AbstractObject,
  argumentAt,
  type FlowCall,
  type Cell,
  type Graph,
  Signal,
  whenRelevant,
} from './graph.js';

/** Gives the object that stands for a built-in method, such as `push`. */
export type MethodOf = (name: string) => AbstractObject;

/** The key that stands for `Symbol.iterator`. */
export const ITERATOR = '@@iterator';
/** The key for what a `Map` gives only when it is iterated: its keys and its pairs. */
export const ENTRIES = '@@entries';

/** The key for all the setters of an object. */
export const SETTERS = '@@setters';
/** The key for all its functions that run with no call: getters, `toString` and the like. */
export const IMPLICIT = '@@implicit';

/** Whether no computed key can name it. */
export function isHiddenKey(key: string | undefined): boolean {
  return key === ITERATOR || key === ENTRIES || key === SETTERS || key === IMPLICIT;
}

export class PlainObject implements AbstractObject {
  private readonly fields = new Map<string | undefined, Cell>();
  readonly hot: Signal;
  private readonly all: Cell;
  /** The objects whose properties this one has too, as by a prototype or a spread, but for the keys in `except`. */
  private readonly bases: { readonly cell: Cell; readonly except: readonly string[] }[] = [];
  private readonly inherited = new Map<string | undefined, Cell>();

  constructor(protected readonly graph: Graph) {
    this.all = graph.cell();
    this.hot = this.all.hot;
  }

  field(key: string | undefined): Cell {
    return getOrCreate(this.fields, key, () => {
      const cell = this.graph.cell();
      if (isHiddenKey(key)) cell.hot.on(this.hot.set);
      else this.graph.flow(cell, this.all);
      return cell;
    });
  }

  inherit(cell: Cell, except: readonly string[] = []): void {
    this.bases.push({ cell, except });
    cell.hot.on(this.hot.set);
    for (const [key, into] of this.inherited) this.loadInherited(cell, except, key, into);
  }

  load(key: string | undefined, into: Cell): void {
    const { graph } = this;
    graph.flow(key === undefined ? this.all : this.field(key), into);
    if (key !== undefined && !isHiddenKey(key)) graph.flow(this.field(undefined), into);
    let inherited = this.inherited.get(key);
    if (!inherited) {
      this.inherited.set(key, (inherited = graph.cell()));
      for (const { cell, except } of this.bases) this.loadInherited(cell, except, key, inherited);
    }
    graph.flow(inherited, into);
  }

  private loadInherited(base: Cell, except: readonly string[], key: string | undefined, into: Cell): void {
    if (key === undefined || !except.includes(key)) this.graph.flow(this.graph.load(base, key), into);
  }

  store(key: string | undefined, from: Cell | undefined): void {
    if (!from) return;
    this.graph.flow(from, this.field(key));
    if (!isHiddenKey(key)) from.hot.on(() => this.runSetters(key, from));
  }

  private runSetters(key: string | undefined, from: Cell): void {
    const { graph } = this;
    graph.each(graph.load(graph.cell(this), SETTERS), (setter) => {
      if (!(setter instanceof Closure) || (key !== undefined && (setter.key ?? key) !== key)) return;
      graph.flow(from, setter.params[0] ?? setter.rest);
      graph.add(setter.self, this);
      setter.needed.set();
    });
  }

  call(site: FlowCall): void;
  call(): void {}

  hasBuiltIn(name: string): boolean;
  hasBuiltIn(): boolean {
    return false;
  }
}

/** An array, a `Map`, an iterator or the like. */
export class Collection extends PlainObject {
  constructor(
    graph: Graph,
    private readonly methodOf: MethodOf,
    ...parts: (Cell | undefined)[]
  ) {
    super(graph);
    for (const part of parts) this.store(undefined, part);
  }

  override load(key: string | undefined, into: Cell): void {
    if (key !== undefined && this.hasBuiltIn(key)) {
      this.graph.add(into, this.methodOf(key));
      this.graph.flow(this.field(key), into);
    } else if (key !== 'length' && key !== 'size') super.load(key, into);
  }

  override hasBuiltIn(name: string): boolean {
    return isCollectionMethod(name);
  }
}

/** `call`, `apply` and `bind` of any function. Gives false for another key. */
export function loadFunctionMethod(
  graph: Graph,
  self: AbstractObject,
  key: string | undefined,
  into: Cell,
): boolean {
  if (key !== 'call' && key !== 'apply' && key !== 'bind') return false;
  const method = new PlainObject(graph);
  self.hot.on(method.hot.set);
  method.call = (site) => {
    const receiver = argumentAt(graph, site, 0);
    const args = site.args.slice(1);
    if (key === 'call') return self.call({ ...site, receiver, args });
    if (key === 'apply')
      return self.call({ ...site, receiver, args: [], rest: graph.load(argumentAt(graph, site, 1)) });
    // The bound function may be called from outside, so binding counts as a call.
    const later = graph.union([site.rest]);
    const result = graph.cell();
    self.call({ ...site, receiver, args, rest: later, result });
    const bound = new PlainObject(graph);
    bound.call = (next) => {
      graph.flow(graph.union([...next.args, next.rest]), later);
      graph.flow(result, next.result);
    };
    graph.add(site.result, bound);
    for (const cell of [receiver, ...args, result]) cell.hot.on(bound.hot.set);
  };
  graph.add(
    into,
    getOrCreate(
      getOrCreate(functionMethods, self, () => new Map()),
      key,
      () => method,
    ),
  );
  return true;
}

const functionMethods = new WeakMap<AbstractObject, Map<string, AbstractObject>>();

/** A function or a class. Its `prototype` stands for its instances too. */
export class Closure extends PlainObject {
  readonly params: Cell[] = [];
  /** The arguments from `params.length` on. */
  readonly rest: Cell;
  /** Every argument, for the `arguments` object. */
  readonly args: Cell;
  readonly self: Cell;
  readonly result: Cell;
  /** For a setter whose key is not computed: that key. */
  key: string | undefined;
  /** Set once the body has to be read. */
  readonly needed: Signal;

  /** `unknown` makes an object that comes from outside. */
  constructor(
    graph: Graph,
    private readonly unknown: () => AbstractObject,
  ) {
    super(graph);
    this.rest = this.input();
    this.args = graph.cell();
    this.self = this.input();
    this.result = graph.cell();
    this.needed = new Signal(graph);
    this.result.hot.on(this.hot.set);
  }

  override load(key: string | undefined, into: Cell): void {
    if (!loadFunctionMethod(this.graph, this, key, into)) super.load(key, into);
  }

  override call(site: FlowCall): void {
    const { graph, params } = this;
    site.args.forEach((argument, index) => graph.flow(argument, params[index] ?? this.rest));
    if (site.rest)
      for (const param of [...params.slice(site.args.length), this.rest]) graph.flow(site.rest, param);
    for (const argument of [...site.args, site.rest]) if (argument) graph.flow(argument, this.args);
    if (site.receiver) graph.flow(site.receiver, this.self);
    graph.flow(this.result, site.result);
    whenRelevant(site, this.needed.set);
  }

  /** A cell for what callers give. Once that matters, all who have the function are read, and there may be others. */
  input(): Cell {
    const cell = this.graph.cell();
    cell.wanted.on(() => {
      this.hot.set();
      this.graph.add(cell, this.unknown());
    });
    return cell;
  }
}
