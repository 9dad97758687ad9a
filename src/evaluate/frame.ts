// Where code is evaluated or instantiated: in which file, and for which item of which calls.
import type * as t from '@babel/types';
import { type Located, MacroError, type SourceFile } from '../errors.js';
import type { Analysis, Binding } from '../syntax/analysis.js';
import type { Mutations } from '../syntax/mutation.js';
import type { Occurrence, Scope } from '../syntax/scope.js';
import type { Codes, SourceCode } from './code.js';
import { describe } from './data.js';

/** A tree that can be evaluated: a file, or a fragment that its macros produced. */
export interface Unit {
  readonly file: SourceFile;
  readonly analysis: Analysis;
  readonly mutations: Mutations;
  readonly root: Frame;
  /** What a name refers to. Nothing, for a global. */
  resolve(reference: Occurrence, frame: Frame): Variable | undefined;
  /** What a call does, if it calls one of our helpers. */
  helper(call: t.Node): Helper | undefined;
  /** The node as ordinary code, if it holds macros or placeholders. */
  expand(node: t.Node, frame: Frame): Unit | undefined;
}

/** `once` is set where the call runs once for each frame, and so not inside a function. */
export type Helper = (args: unknown[], frame: Frame, once: boolean) => unknown;

/** The bindings that every frame of one kind has its own copy of. */
export interface Layout {
  readonly slots: ReadonlyMap<Binding, number>;
  /** Those that exist only during the build: parameters, and constants that placeholders name. */
  readonly bound: ReadonlySet<Binding>;
  /** The parameters that are plain names, each with the index of its argument. These have no slot. */
  readonly positions?: ReadonlyMap<Binding, number>;
}

export function layoutOf(bindings: readonly Binding[], bound: ReadonlySet<Binding> = new Set()): Layout {
  return { slots: new Map(bindings.map((binding, index) => [binding, index])), bound };
}

/** One run of a macro call. A call inside a template runs once for each item of that template. */
export interface Run {
  readonly name: string;
  readonly node: t.Node;
  readonly scope: Scope;
  /** The code with an effect that its arguments passed, in the order of evaluation. */
  readonly effects: SourceCode[];
  readonly codes: Codes;
  /** How many of the template's arguments tell one item from another. */
  readonly arity: number;
  /** The fewest expansions that the call is sure to make, over all the items of the templates around it. */
  readonly repeats: number;
}

export const UNSET: unique symbol = Symbol('unset');

/** A binding in one frame. Identity matters: the output uses it to tell equal names apart. */
export class Variable {
  value: unknown = UNSET;
  /** The name that `rename` gave it. */
  renamed: string | undefined = undefined;
  /** Whether the build computed it with no effect, so that its declaration may go. */
  isPure = false;

  constructor(
    readonly frame: Frame,
    /** Absent for a variable that the engine made up. */
    readonly binding?: Binding,
    readonly isBound = false,
  ) {}
}

const NO_ARGUMENTS: readonly unknown[] = [];

export class Frame {
  private variables: (Variable | undefined)[] | undefined = undefined;
  readonly depth: number;
  /** Set on the frame of one item. */
  run: Run | undefined = undefined;
  args: readonly unknown[] = NO_ARGUMENTS;
  /** Whether the template's statements land in the surrounding scope. */
  isInline = false;
  /** Set on the frame of passed code: that code, and the frame where it is being written out. */
  passed: { readonly node: t.Node; readonly receiver: Frame } | undefined = undefined;

  constructor(
    readonly unit: Unit,
    readonly layout: Layout,
    /** The frame of the code around the template. */
    readonly parent?: Frame,
    /** The frame of the code around the call. Only a defined macro tells the two apart. */
    readonly caller: Frame | undefined = parent,
  ) {
    this.depth = caller ? caller.depth + (caller.run ? 1 : 0) : 0;
  }

  owns(binding: Binding): boolean {
    return this.layout.slots.has(binding) || (this.layout.positions?.has(binding) ?? false);
  }

  variable(binding: Binding): Variable {
    const position = this.layout.positions?.get(binding);
    if (position !== undefined) {
      // No name in the output refers to it, so it needs no identity. Frames are many, and this keeps them small.
      const parameter = new Variable(this, binding, true);
      parameter.value = this.args[position];
      return parameter;
    }
    const slot = this.layout.slots.get(binding);
    if (slot === undefined) return (this.parent ?? this.unit.root).variable(binding);
    this.variables ??= new Array<Variable | undefined>(this.layout.slots.size);
    return (this.variables[slot] ??= new Variable(this, binding, this.layout.bound.has(binding)));
  }

  /** This frame and its callers, innermost first. */
  stack(): Frame[] {
    const frames: Frame[] = [this];
    for (let frame = this.caller; frame; frame = frame.caller) frames.push(frame);
    return frames;
  }

  isWithin(other: Frame): boolean {
    return this === other || (this.caller?.isWithin(other) ?? false);
  }

  /** Says which item is meant: "item 'email' of each() on line 3". Empty outside a template. */
  describe(): string {
    const items = this.stack().flatMap(({ run, args }) => {
      if (!run) return [];
      const values = args
        .slice(0, run.arity)
        .map((value) => describe(value, (part) => run.codes.textOf(part)));
      const item = values.length === 1 ? `item ${values[0]}` : `(${values.join(', ')})`;
      const line = run.node.loc ? ` on line ${run.node.loc.start.line}` : '';
      return `${values.length > 0 ? `${item} of ` : ''}${run.name}()${line}`;
    });
    if (items.length > 4) items.splice(2, items.length - 3, `${items.length - 3} more expansions`);
    return items.join(', in ');
  }

  error(at: Located, reason: string): MacroError {
    const item = this.describe();
    return new MacroError(item ? `${reason}\nWhile expanding ${item}.` : reason, this.unit.file, at);
  }
}
