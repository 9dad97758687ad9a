// The core of a points-to analysis: which objects may each variable, property and expression hold? It ignores the
// order of statements and tells no two calls of a function apart, so it errs only towards "may".
//
// Solving that for a whole library takes minutes, so functions and files are read only when they matter. Two
// signals say when. A cell is *hot* if it may lead to a tracked value, which spreads forwards. It is *wanted* if a hot
// value is stored in its objects or handed to its functions, which spreads backwards to where those come from.
import type * as t from '@babel/types';
import type { SourceFile } from '../../support/errors.js';

/** Something that happens once. A listener that comes later is called at once. */
export class Signal {
  isSet = false;
  private listeners: (() => void)[] | undefined;

  constructor(private readonly graph: Graph) {}

  on(listener: () => void): void {
    if (this.isSet) this.graph.later(listener);
    else (this.listeners ??= []).push(listener);
  }

  readonly set = (): void => {
    if (this.isSet) return;
    this.isSet = true;
    for (const listener of this.listeners ?? []) this.graph.later(listener);
    this.listeners = undefined;
  };
}

/** A variable, a property or an expression. */
export interface Cell {
  readonly objects: Set<AbstractObject>;
  readonly listeners: ((object: AbstractObject) => void)[];
  readonly hot: Signal;
  readonly wanted: Signal;
}

/** A place in the program. */
export interface Place {
  readonly node: t.Node;
  readonly file: SourceFile;
  /** Set for a store under a computed key that the object has already. */
  readonly keepsKeys?: boolean;
  readonly isDeletion?: boolean;
}

export interface FlowCall extends Place {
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
  call(site: FlowCall): void;
  /** Whether the method of that name may be one of a built-in collection. */
  hasBuiltIn(name: string): boolean;
  /** Set once it is a tracked value, or may lead to one. */
  readonly hot: Signal;
}

export class Graph {
  private readonly tasks: (() => void)[] = [];
  /** How much work has been done. */
  steps = 0;

  later(task: () => void): void {
    this.tasks.push(task);
  }

  cell(object?: AbstractObject): Cell {
    const cell: Cell = { objects: new Set(), listeners: [], hot: new Signal(this), wanted: new Signal(this) };
    if (object) this.add(cell, object);
    return cell;
  }

  add(cell: Cell, object: AbstractObject): void {
    this.steps++;
    if (cell.objects.has(object)) return;
    cell.objects.add(object);
    if (!cell.hot.isSet) object.hot.on(cell.hot.set);
    // A listener that comes later is told of the object when it comes.
    const count = cell.listeners.length;
    if (count > 0) this.later(() => cell.listeners.slice(0, count).forEach((listener) => listener(object)));
  }

  /** Calls the listener once for each object that the cell has or gets. */
  each(cell: Cell, listener: (object: AbstractObject) => void): void {
    cell.listeners.push(listener);
    for (const object of [...cell.objects]) listener(object);
  }

  flow(from: Cell, to: Cell): void {
    if (from === to) return;
    this.each(from, (object) => this.add(to, object));
    to.wanted.on(from.wanted.set);
  }

  union(cells: readonly (Cell | undefined)[]): Cell {
    const all = this.cell();
    for (const cell of cells) if (cell) this.flow(cell, all);
    return all;
  }

  load(from: Cell, key?: string): Cell {
    const into = this.cell();
    this.each(from, (object) => object.load(key, into));
    into.wanted.on(from.wanted.set);
    return into;
  }

  store(target: Cell, key: string | undefined, from: Cell | undefined, place: Place): void {
    this.each(target, (object) => object.store(key, from, place));
    from?.hot.on(() => {
      target.wanted.set();
      this.each(target, (object) => object.hot.set());
    });
  }

  call(callee: Cell, site: FlowCall): Cell {
    this.each(callee, (object) => object.call(site));
    whenRelevant(site, callee.wanted.set);
    return site.result;
  }

  /** Follows all the flows that are known so far to their ends. Gives false if that takes more than `limit` steps. */
  solve(limit: number): boolean {
    for (let task; this.steps <= limit && (task = this.tasks.pop());) task();
    return this.tasks.length === 0;
  }
}

/** Calls the listener once the call is given something hot, or its result is wanted. */
export function whenRelevant({ args, rest, receiver, result }: FlowCall, listener: () => void): void {
  for (const cell of [...args, rest, receiver]) cell?.hot.on(listener);
  result.wanted.on(listener);
}

/** An argument of a call, wherever a spread may have put it. */
export function argumentAt(graph: Graph, { args, rest }: FlowCall, index: number): Cell {
  return args[index] ?? rest ?? graph.cell();
}
