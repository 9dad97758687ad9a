import type * as t from '@babel/types';
import type { Cell, Graph, Place } from './graph.js';
import type { Library } from './library.js';
import type { Names } from './names.js';
import type { Closure, PlainObject } from './objects.js';
import type { FlowSource } from './source.js';

/** How a file reaches the others. */
export interface Linker {
  /** The namespace of an imported module, or with `isRequired` what `require` gives. */
  load(source: t.StringLiteral, isRequired: boolean): Cell;
  /** One export of an imported module. */
  loadExport(source: t.StringLiteral, name: string): Cell;
  /** The file's own namespace. */
  readonly exports: PlainObject;
  /** Its `module.exports`. */
  readonly whole: Cell;
}

/** The function that code is in. */
export interface Owner {
  readonly self: Cell;
  readonly closure?: Closure;
  /** Set inside a namespace. */
  readonly exports?: PlainObject;
  /** What `super` means. */
  readonly base?: Cell | undefined;
}

/** Reads the code of one file into the graph. */
export interface Reader {
  readonly source: FlowSource;
  readonly graph: Graph;
  readonly library: Library;
  readonly linker: Linker;
  readonly names: Names;
  /** The cell of whatever gives no object. */
  readonly none: Cell;
  place(node: t.Node): Place;
  /** Reads any node. Gives the objects that it may evaluate to. */
  value(node: t.Node | null | undefined, owner: Owner): Cell;
  /** The same for an element or an argument, which may be spread. */
  element(node: t.Node | null, owner: Owner): Cell;
  /** Nothing for an index, a computed key or a pasted one, each of which may be any. */
  key(key: t.Node, computed: boolean | null | undefined, owner: Owner): string | undefined;
  assign(target: t.Node | null | undefined, from: Cell, owner: Owner): void;
}
