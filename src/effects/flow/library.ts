// What the built-ins, and code that we cannot read, do with the objects that they are given.
import type * as t from '@babel/types';
import { getOrCreate } from '../../support/maps.js';
import {
  functionGives,
  type Gives,
  isCollectionMethod,
  methodGives,
  takesCallback,
  VIEWING,
} from './built-ins.js';
import {
  type AbstractObject,
  argumentAt,
  type FlowCall,
  type Cell,
  type Graph,
  type Place,
} from './graph.js';
import {
  Closure,
  Collection,
  ENTRIES,
  isHiddenKey,
  ITERATOR,
  loadFunctionMethod,
  type MethodOf,
  PlainObject,
} from './objects.js';

/** A chain of properties is followed this far into an unknown object. Beyond that, each is the object itself. */
const MAX_DEPTH = 2;

export class Library {
  private readonly methods = new Map<string, AbstractObject>();
  /** A built-in is applied once at each call, or callbacks that are built-ins could call each other without end. */
  private readonly applied = new Map<t.Node, Set<string>>();

  constructor(private readonly graph: Graph) {}

  collection(...parts: (Cell | undefined)[]): Cell {
    return this.graph.cell(new Collection(this.graph, this.methodOf, ...parts));
  }

  /** What `for … of` and a spread take from an object. */
  itemsOf(cell: Cell, place: Place): Cell {
    const { graph } = this;
    const iterator = graph.call(graph.load(cell, ITERATOR), {
      ...place,
      receiver: cell,
      args: [],
      result: graph.cell(),
    });
    return graph.union([this.partsOf(cell), graph.load(iterator)]);
  }

  private partsOf(cell: Cell): Cell {
    return this.graph.union([this.graph.load(cell), this.graph.load(cell, ENTRIES)]);
  }

  closure(): Closure {
    return new Closure(this.graph, () => this.unknown());
  }

  /** An object from outside. `path` is set for a global, such as `Object.assign`. */
  unknown(path?: string, depth = 0): AbstractObject {
    const { graph } = this;
    const stored = new PlainObject(graph);
    const parts = new Map<string | undefined, AbstractObject>();
    const results = new Map<t.Node, AbstractObject>();
    const inner = (key?: string): AbstractObject =>
      depth < MAX_DEPTH + Number(path !== undefined)
        ? this.unknown(path && key && (path === 'globalThis' ? key : `${path}.${key}`), depth + 1)
        : self;
    const self: AbstractObject = {
      load: (key, into) => {
        stored.load(key, into);
        if (isHiddenKey(key)) return;
        if (path && loadFunctionMethod(graph, self, key, into)) return;
        const part = getOrCreate(parts, key, () => inner(key));
        part.hot.on(stored.hot.set);
        graph.add(into, part);
        const isNamespace = path !== undefined && /^[A-Z]\w*$/.test(path);
        if (key && !isNamespace && isCollectionMethod(key)) graph.add(into, this.methodOf(key));
      },
      store: (key, from) => stored.store(key, from),
      call: (site) => {
        if (path && this.callFunction(path, site)) return;

        graph.add(site.result, getOrCreate(results, site.node, inner));
      },
      hasBuiltIn: isCollectionMethod,
      hot: stored.hot,
    };
    return self;
  }

  readonly methodOf: MethodOf = (name) =>
    getOrCreate(this.methods, name, () => {
      const method = new PlainObject(this.graph);
      method.load = (key, into) => void loadFunctionMethod(this.graph, method, key, into);
      method.call = (site) => this.callMethod(name, site);
      return method;
    });

  private isFirst(name: string, { node }: FlowCall): boolean {
    const names = getOrCreate(this.applied, node, () => new Set());
    return !names.has(name) && Boolean(names.add(name));
  }

  private callMethod(name: string, site: FlowCall): void {
    const { graph } = this;
    if (!site.receiver || !this.isFirst(name, site)) return;
    const receiver = graph.cell();
    graph.each(site.receiver, (object) => object.hasBuiltIn(name) && graph.add(receiver, object));
    receiver.wanted.on(site.receiver.wanted.set);
    const gives = methodGives(name);
    const isCallback = takesCallback(name);
    const others = graph.union([...site.args.slice(isCallback ? 1 : 0), site.rest]);
    const parts = name === 'get' ? graph.load(receiver) : this.partsOf(receiver);
    const results = graph.cell();
    const carried = graph.union([results, site.args.length > 1 ? others : parts]);
    if (isCallback) {
      const args =
        gives === 'reduction' ? [carried, parts, graph.cell(), receiver] : [parts, parts, receiver];
      graph.call(argumentAt(graph, site, 0), {
        ...site,
        receiver: others,
        args,
        rest: undefined,
        result: results,
      });
    }
    if (gives === 'reduction') return graph.flow(carried, site.result);
    if (gives === 'part') return graph.flow(parts, site.result);
    if (gives)
      return graph.flow(
        this.resultOf(gives, receiver, others, name === 'flatMap' ? this.flatten(results) : results),
        site.result,
      );
    const isKeyed = name === 'set' && site.args.length === 2;
    graph.store(receiver, undefined, isKeyed ? site.args[1] : others, site);
    if (isKeyed) graph.store(receiver, ENTRIES, graph.union([site.args[0], this.collection(others)]), site);
    const isPart = name === 'pop' || name === 'shift';
    graph.flow(isPart ? parts : graph.union([receiver, this.collection(parts)]), site.result);
  }

  /** Gives false for a function that is not built in, or of which we know nothing. */
  private callFunction(path: string, site: FlowCall): boolean {
    const { graph } = this;
    const method = /^[A-Z]\w*\.prototype\.(\w+)$/.exec(path)?.[1];
    const gives = functionGives(path);
    if (method) return (this.callMethod(method, site), true);
    if (/^(\w+\d+\w*Array|DataView)$/.test(path))
      this.callMethod(VIEWING, { ...site, receiver: site.args[0], args: [] });
    if (!gives && !/^(Object\.\w+|Reflect\.\w+|Array(\.of)?|WeakRef|\w*Error|Promise|Proxy)$/.test(path))
      return false;
    if (!this.isFirst(path, site)) return true;
    const [first, second] = [0, 1].map((index) => argumentAt(graph, site, index)) as [Cell, Cell];
    const others = graph.union([...site.args.slice(1), site.rest]);
    const give = (cell: Cell): true => (graph.flow(cell, site.result), true);

    const run = (callee: Cell, ...args: Cell[]): Cell =>
      graph.call(callee, { ...site, receiver: first, args, rest: undefined, result: graph.cell() });

    if (gives) {
      // `Array.from`, `Object.groupBy` and `JSON.stringify` take a callback.
      const parts = graph.load(first);

      const all = graph.union([path === 'JSON.stringify' ? first : undefined]);
      graph.flow(graph.load(all), all);
      const results = run(second, parts, all);
      return give(
        this.resultOf(
          path === 'Array.from' && site.args.length > 1 ? 'results' : gives,
          first,
          results,
          results,
        ),
      );
    }
    if (/^(Array|WeakRef)/.test(path)) return give(this.collection(first, others));
    if (path === 'Promise') {
      const resolve = new PlainObject(graph);
      resolve.call = (settled) => give(argumentAt(graph, settled, 0));
      return (run(first, graph.cell(resolve)).wanted.set(), true);
    }
    // Each trap gets the target, and what it returns may be any property.
    if (path === 'Proxy') return give(graph.union([first, this.collection(run(graph.load(second), first))]));
    if (path === 'Reflect.apply' || path === 'Reflect.construct') {
      graph.call(first, { ...site, receiver: second, args: [], rest: graph.load(others) });
      return true;
    }
    // An error has the `cause` of its options.
    if (path === 'Object.create' || path.endsWith('Error')) {
      const object = new PlainObject(graph);
      object.inherit(path === 'Object.create' ? first : others);
      return give(graph.cell(object));
    }
    // The others may be descriptors, or a table of them, with a `value` or a `get`.
    const parts = path === 'Object.assign' ? undefined : this.flatten(others);
    graph.store(first, undefined, parts && graph.union([parts, run(graph.load(parts, 'get'))]), site);
    graph.each(first, (object) =>
      object instanceof PlainObject
        ? object.inherit(others)
        : object.store(undefined, graph.load(others), site),
    );
    return give(first);
  }

  private flatten(cell: Cell): Cell {
    return this.graph.union([cell, this.graph.load(cell)]);
  }

  private resultOf(gives: Gives, object: Cell, others: Cell, results: Cell): Cell {
    const parts = this.partsOf(object);
    switch (gives) {
      case 'nothing':
        return this.collection();
      case 'same':
        return object;
      case 'part':
        return parts;
      case 'parts':
        return this.collection(parts, others);
      case 'flat':
        return this.collection(this.flatten(parts), this.flatten(others));
      case 'pairs':
        return this.collection(this.collection(parts));
      default:
        return this.collection(results);
    }
  }
}
