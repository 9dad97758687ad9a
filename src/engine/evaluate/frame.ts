// Where code is evaluated or instantiated: in which file, and for which item of which calls.
import path from 'node:path';
import type * as t from '@babel/types';
import { diagnostic, fileOf, isForeign, MacroError, type Fix, type Located } from '../../support/errors.js';
import type { Exposure, FlowSource } from '../../effects/flow/source.js';
import type { Binding } from '../../syntax/analysis.js';
import type { Occurrence, Scope } from '../../syntax/scope.js';
import { describe } from './data.js';

/** A tree that can be evaluated: a file, or a fragment that its macros produced. */
export interface Unit extends FlowSource {
  readonly root: Frame;
  /** Set for a file that is only read, on behalf of one that imports it. */
  readonly isImported?: boolean | undefined;
  /** Where the program can get at a variable's value. */
  exposureOf(binding: Binding): Exposure;
  /** Set for an argument, or a part of one, whose value is not needed. */
  demandOf(node: t.Node): Demand | undefined;
  /** For a top-level name of a component: whether its markup can use it, and a line there that may change it. */
  markupUse(binding: Binding): { readonly changedOn: number | undefined } | undefined;
  /** Whether macros make a part of a declared type, in it or by merging with it. */
  isGenerated(declaration: t.Node, name: string | undefined): boolean;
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
  /**
   * In a repetition: the bindings that are declared outside it, and have a value for each item. For a constant, it has
   * what finds the item's own variable, which all that is repeated for that item shares.
   */
  readonly perItem?: ReadonlyMap<Binding, ((frame: Frame) => Variable) | undefined>;
}

/** What one item has of its own, and all its copies share: a constant, or a function of the list. */
export interface Held {
  /** How much the build wants its value. */
  readonly demand: Demand;
  /** Set in a module of one item, where it needs no other name. */
  readonly isAlone: boolean;
  /** The references to it in the output, each with the node of the source that it was made from. */
  readonly uses: { readonly node: t.Node; readonly at: t.Node; readonly frame: Frame }[];
  /** The value that its declaration gives it, if the build knows that. */
  initial(): { readonly value: unknown; readonly standsForIt: boolean } | undefined;
  /** Set if its declaration is there only in case something uses it. */
  isSpare: boolean;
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
  /** Whether it has no effect, but reads a property or a variable that may have another value later. */
  readsState?: boolean;
  /** Whether that read may run a getter, and so is to happen exactly once. */
  runsGetter?: boolean | undefined;
  /** Whether the template assigns to it, as `swap(a, b)` does. It then stands for the place, and not its value. */
  isAssigned?: boolean;
  /** Whether a template reads the `name` of its value. */
  isNameRead?: boolean;
  /** Whether it reads an import or a global that is assigned to. */
  isLive?: boolean;
  /** The frame of an item that uses it. What that item declares must not capture its names. */
  receiver?: Frame;
  /** Set if it is what the pattern `node` takes out of other code. */
  readonly part?: Code;
}

export type Code =
  | SourceCode
  | { readonly kind: 'member'; readonly object: Code; readonly key: string }
  /** `[...object]` */
  | { readonly kind: 'items'; readonly object: Code }
  | { readonly kind: 'fallback'; readonly value: Code; readonly fallback: unknown };

/**
 * How much the build wants a value.
 * - `needed`: a list, a name or an option. It is computed unless readable code may change it.
 * - `computable`: it is computed if it rests on nothing but what is certain.
 * - `certain`: the same, and without running any function of the program.
 */
export type Demand = 'needed' | 'computable' | 'certain';

/** What a value rests on. The whole is as doubtful as its most doubtful part. */
export const NO_DOUBT = 0;
/** An object that is let out, though no readable code changes it. */
export const UNCONFINED = 1;
/** What the built-ins of this machine have. */
export const MACHINE = 2;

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
  doubt = NO_DOUBT;
  /** Whether a reference to it has been copied into generated code. */
  isCopied = false;
  held: Held | undefined = undefined;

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
    return (this.variables[slot] ??=
      this.layout.perItem?.get(binding)?.(this) ??
      new Variable(this, binding, this.layout.bound.has(binding)));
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
  describe(at: Located = {}): string {
    const items = this.stack().flatMap(({ invocation, args }) => {
      if (!invocation) return [];
      const values = args.slice(0, invocation.arity).map((value) => describe(value, invocation.textOf));
      const item = values.length === 1 ? `item ${values[0]}` : `(${values.join(', ')})`;
      const { node } = invocation;
      const file = fileOf(node, this.unit.file);
      const elsewhere = file === fileOf(at, this.unit.file) ? '' : ` of ${path.basename(file.path ?? '')}`;
      const line = node.loc ? ` on line ${node.loc.start.line}${elsewhere}` : '';
      return `${values.length > 0 ? `${item} of ` : ''}${invocation.name}()${line}`;
    });
    if (items.length > 4) items.splice(2, items.length - 3, `${items.length - 3} more expansions`);
    return items.join(', in ');
  }

  error(at: Located, reason: string, fix?: Fix): MacroError {
    const item = this.describe(at);
    const error = new MacroError(
      item ? `${reason}\nWhile expanding ${item}.` : reason,
      this.unit.file,
      at,
      fix,
    );
    const call = isForeign(at) && this.outermostInvocation()?.node;
    if (call) error.call = diagnostic(reason, this.unit.file, call);
    return error;
  }
}
