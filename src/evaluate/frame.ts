// Where code is evaluated or instantiated: in which file, and for which item of which calls.
import type * as t from '@babel/types';
import { type Located, MacroError, type SourceFile } from '../errors.js';
import type { Binding, ScopeAnalysis } from '../syntax/analysis.js';
import type { Mutations } from '../syntax/mutation.js';
import type { Occurrence, Scope } from '../syntax/scope.js';
import { describe } from './data.js';

/** A tree that can be evaluated: a file, or a fragment that its macros produced. */
export interface Unit {
  readonly file: SourceFile;
  readonly analysis: ScopeAnalysis;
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
export interface FrameLayout {
  readonly slots: ReadonlyMap<Binding, number>;
  /** Those that exist only during the build: parameters, and constants that placeholders name. */
  readonly bound: ReadonlySet<Binding>;
  /** The parameters that are plain names, each with the index of its argument. These have no slot. */
  readonly positions?: ReadonlyMap<Binding, number>;
}

export function layoutOf(bindings: readonly Binding[], bound: ReadonlySet<Binding> = new Set()): FrameLayout {
  return { slots: new Map(bindings.map((binding, index) => [binding, index])), bound };
}

/** An expression of the source that reaches the output as code, since its value is not data. */
export interface SourceCode {
  readonly kind: 'source';
  readonly node: t.Node;
  readonly frame: Frame;
  /** Set if the code is just a name. */
  readonly variable?: Variable;
  /** The locals of build-time callbacks that the code uses, with their values. */
  readonly captured?: ReadonlyMap<Binding, unknown>;
  /** Whether it gives the same thing whenever it runs. */
  readonly isStable: boolean;
  /** Set if it has to run exactly once. Each use is then a reference to this variable. */
  temporary?: Variable;
  /** Whether it has no effect, but makes an object with state: better held, yet no error to repeat. */
  mayRepeat?: boolean;
  /** Whether it has to run even if nothing uses it. */
  isRequired?: boolean;
  /** Whether a constant's declaration already runs it. */
  isSpent?: boolean;
}

/** One run of a macro call. A call inside a template runs once for each item of that template. */
export interface Invocation {
  readonly name: string;
  readonly node: t.Node;
  readonly scope: Scope;
  /** The code with an effect that its arguments passed, in the order of evaluation. */
  readonly effects: SourceCode[];
  /** How the user wrote a value that is not data, for messages. */
  textOf(value: unknown): string | undefined;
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
  invocation: Invocation | undefined = undefined;
  args: readonly unknown[] = NO_ARGUMENTS;
  /** Whether the template's statements land in the surrounding scope. */
  isInline = false;
  /** Set on the frame of passed code: that code, and the frame where it is being written out. */
  passed: { readonly node: t.Node; readonly receiver: Frame } | undefined = undefined;

  constructor(
    readonly unit: Unit,
    readonly layout: FrameLayout,
    /** The frame of the code around the template. */
    readonly parent?: Frame,
    /** The frame of the code around the call. Only a defined macro tells the two apart. */
    readonly caller: Frame | undefined = parent,
  ) {
    this.depth = caller ? caller.depth + (caller.invocation ? 1 : 0) : 0;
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

  /** The call outside all templates that this frame's output ends up at. */
  outermostInvocation(): Invocation | undefined {
    return this.caller?.outermostInvocation() ?? this.invocation;
  }

  isWithin(other: Frame): boolean {
    return this === other || (this.caller?.isWithin(other) ?? false);
  }

  /** Says which item is meant: "item 'email' of each() on line 3". Empty outside a template. */
  describe(): string {
    const items = this.stack().flatMap(({ invocation, args }) => {
      if (!invocation) return [];
      const values = args.slice(0, invocation.arity).map((value) => describe(value, invocation.textOf));
      const item = values.length === 1 ? `item ${values[0]}` : `(${values.join(', ')})`;
      const line = invocation.node.loc ? ` on line ${invocation.node.loc.start.line}` : '';
      return `${values.length > 0 ? `${item} of ` : ''}${invocation.name}()${line}`;
    });
    if (items.length > 4) items.splice(2, items.length - 3, `${items.length - 3} more expansions`);
    return items.join(', in ');
  }

  error(at: Located, reason: string): MacroError {
    const item = this.describe();
    return new MacroError(item ? `${reason}\nWhile expanding ${item}.` : reason, this.unit.file, at);
  }
}
