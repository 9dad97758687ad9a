// The core of a points-to analysis: which objects may each variable, property and expression hold? It ignores the
// order of statements and tells no two calls of a function apart, so it errs only towards "may".
import type * as t from '@babel/types';
import type { SourceFile } from '../errors.js';

/** A variable, a property or an expression. */
export class Cell {
  readonly objects = new Set<AbstractObject>();
  readonly listeners: ((object: AbstractObject) => void)[] = [];
}

/** A place in the program. */
export interface Place {
  readonly node: t.Node;
  readonly file: SourceFile;
}

export interface CallSite extends Place {
  readonly receiver?: Cell | undefined;
  readonly args: readonly Cell[];
  /** The arguments whose positions are unknown, as after a spread. They follow `args`. */
  readonly rest?: Cell | undefined;
  readonly result: Cell;
}

/** Stands for all the objects that one expression can make. A key is absent where it is computed or an index. */
export interface AbstractObject {
  load(key: string | undefined, into: Cell): void;
  /** `from` is absent where a property is deleted, or the object is changed in some other way. */
  store(key: string | undefined, from: Cell | undefined, place: Place): void;
  call(site: CallSite): void;
  /** Whether the method of that name may be one of a built-in collection. */
  hasBuiltIn(name: string): boolean;
  /** Adds all that code outside can get at, once it has this object. */
  expose(outside: Cell): void;
}

export class Graph {
  private readonly queue: [Cell, AbstractObject, number][] = [];

  cell(object?: AbstractObject): Cell {
    const cell = new Cell();
    if (object) cell.objects.add(object);
    return cell;
  }

  add(cell: Cell, object: AbstractObject): void {
    if (cell.objects.has(object)) return;
    cell.objects.add(object);
    // A listener that comes later is told of the object when it comes.
    if (cell.listeners.length > 0) this.queue.push([cell, object, cell.listeners.length]);
  }

  /** Calls the listener once for each object that the cell has or gets. */
  each(cell: Cell, listener: (object: AbstractObject) => void): void {
    cell.listeners.push(listener);
    for (const object of [...cell.objects]) listener(object);
  }

  flow(from: Cell, to: Cell): void {
    if (from !== to) this.each(from, (object) => this.add(to, object));
  }

  union(cells: readonly (Cell | undefined)[]): Cell {
    const all = this.cell();
    for (const cell of cells) if (cell) this.flow(cell, all);
    return all;
  }

  load(from: Cell, key?: string): Cell {
    const into = this.cell();
    this.each(from, (object) => object.load(key, into));
    return into;
  }

  store(target: Cell, key: string | undefined, from: Cell | undefined, place: Place): void {
    this.each(target, (object) => object.store(key, from, place));
  }

  call(callee: Cell, site: CallSite): Cell {
    this.each(callee, (object) => object.call(site));
    return site.result;
  }

  /** Follows all the flows that are known so far to their ends. */
  solve(): void {
    for (let next; (next = this.queue.pop());) {
      const [{ listeners }, object, count] = next;
      for (let index = 0; index < count; index++) listeners[index]?.(object);
    }
  }
}

/** An argument of a call, wherever a spread may have put it. */
export function argumentAt(graph: Graph, { args, rest }: CallSite, index: number): Cell {
  return args[index] ?? rest ?? graph.cell();
}
