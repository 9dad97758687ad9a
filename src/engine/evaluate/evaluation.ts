import type * as t from '@babel/types';
import type { FlowProject } from '../../effects/flow/changes.js';
import type { DeclaredObject } from '../../effects/flow/exported.js';
import type { Inputs } from '../../inputs/inputs.js';
import { MacroError } from '../../support/errors.js';
import type { Limits } from '../../support/options.js';
import type { Codes } from './code.js';
import { Compilation } from './compilation.js';
import type { Capture, Constancy } from './constancy.js';
import { NO_DOUBT, type Demand, type Frame, type SourceCode, type Variable } from './frame.js';
import type { Realm } from './realm.js';
import type { Refusal } from './refusal.js';
import type { Mode } from './stored.js';
import type { Watchdog } from './watchdog.js';

/** What is asked of one evaluation, and what it found besides the value. */
export interface Request {
  readonly demand: Demand;
  /** Gets the passed code that is not stable, in the order of evaluation. */
  readonly effects: SourceCode[];
  /** Set for the value of a constant. Gets the locals of its functions that outlive them in a closure. */
  readonly captures?: Capture[];
  /** Whether the data of a package that the build has loaded counts as certain. */
  readonly takesPackageData?: boolean;
  doubt: number;

  /** How many calls and turns of loops it has taken. */
  ticks?: number;
}

export function request(demand: Demand = 'needed', effects: SourceCode[] = []): Request {
  return { demand, effects, doubt: NO_DOUBT };
}

/** The evaluation of one constant or one argument. State that it made is closed when it is over. */
export interface Epoch {
  isOver: boolean;
  request: Request;
}

/** What the parts of the evaluator use of each other. `Evaluator` puts them together. */
export interface Evaluation {
  readonly compilation: Compilation;
  readonly limits: Limits;
  readonly inputs: Inputs;
  readonly realm: Realm;
  readonly codes: Codes;
  readonly watchdog: Watchdog;
  readonly constancy: Constancy;
  readonly variables: VariableReader;
  readonly modules: ModuleReader;
  readonly buildModules: {
    readonly calls: number;
    names(file: string): string[];
    find(file: string, name: string, frame: Frame): (() => unknown) | undefined;
    calledAt(value: unknown, site: () => CallSite): unknown;
    settled(result: unknown): unknown;
  };
  readonly project: FlowProject & { confines(object: DeclaredObject): boolean };
  /** Beside packages: the objects that the user's own literals have made. */
  readonly ownObjects: WeakSet<object>;
  /** The innermost evaluation that is under way. */
  readonly epoch: Epoch;
  /** The value of a node, or a thrown `Refusal`. */
  evaluate(node: t.Node, frame: Frame, mode: Mode, request?: Request): unknown;
  /** Runs our own code as one evaluation. */
  within<T>(request: Request, task: () => T): T;
  /** Notes what the evaluation under way rests on. If its value is not needed, that ends it. */
  addDoubt(doubt: number): void;
  /** Runs our own code that touches the user's values, and so may run the user's getters and iterators. */
  guard<T>(node: t.Node, frame: Frame, mayHang: boolean, task: () => T): T;
  /** The items of a finite iterable. */
  items(list: unknown, node: t.Node, frame: Frame): unknown[];
  seal(value: unknown): void;
  isSealed(value: unknown): boolean;
  /** An error at the expression of the file being built for whose sake the evaluation runs. */
  errorAtUse(reason: string): MacroError;
  /** A warning at the node, or if that is in another file, at the code that leads to it. */
  warn(node: t.Node, frame: Frame, reason: string): void;
  /** Remembers that a function ran, so that a refusal can be traced into it. */
  trace(node: t.Node, frame: Frame): void;
  /** Gives a place to a refusal that has none. */
  locate(refusal: Refusal, node: t.Node, frame: Frame): Refusal;
}

export interface VariableReader {
  read(node: t.Identifier, frame: Frame, isFolding: boolean): unknown;
  valueOf(variable: Variable): unknown;
  /** The value of an expression that a module exports without naming it. */
  exported(node: t.Node, frame: Frame, name: string): unknown;
}

export interface ModuleReader {
  imported(declaration: t.Node, specifier: t.Node, frame: Frame): unknown;
  require(call: t.CallExpression, frame: Frame): unknown;
  isOfPackage(callee: unknown): boolean;
  /** What `exports.name` is in a CommonJS file. */
  ownExport(access: t.MemberExpression, frame: Frame): unknown;
}

/** One call in the source, for one item. In a loop, `round` counts how often one evaluation has come to it. */
export interface CallSite {
  readonly node: t.Node;
  readonly frame: Frame;
  readonly round: number;
}
