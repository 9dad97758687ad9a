import type * as t from '@babel/types';
import { ChangeFinder } from '../../effects/flow/changes.js';
import type { Inputs } from '../../inputs/inputs.js';
import { isForeign, MacroError } from '../../support/errors.js';
import { getOrCreate } from '../../support/maps.js';
import type { Limits } from '../../support/options.js';
import { Warnings } from '../../support/warnings.js';
import { find, unwrap } from '../../syntax/tree.js';
import { BuildModules } from './build-modules.js';
import { Codes } from './code.js';
import { Compilation } from './compilation.js';
import { compile, type Compiled } from './compile.js';
import { Constancy } from './constancy.js';
import { describe, isContainer, seal } from './data.js';
import { request, type Epoch, type Evaluation, type Request } from './evaluation.js';
import { MACHINE, type Demand, type Frame, type Unit } from './frame.js';
import { ModuleLoader, type ModuleHost } from './module-loader.js';
import { Modules } from './modules.js';
import { ProjectFiles } from './project-files.js';
import { Realm } from './realm.js';
import { notNeeded, Refusal, restartForPackage, toRefusal } from './refusal.js';
import { Runtime } from './runtime.js';
import { isShared, jsonOf } from './shared-data.js';
import type { Mode } from './stored.js';
import { Variables } from './variables.js';
import { Watchdog } from './watchdog.js';

interface Program {
  readonly compiled: Compiled;
  readonly run: (runtime: Runtime) => unknown;
  runs: number;
}

/** Runs build-time code for one file, in the JavaScript engine. */
export class Evaluator implements Evaluation {
  readonly codes = new Codes();
  readonly variables: Variables = new Variables(this);
  readonly loader: ModuleLoader;
  readonly modules: Modules;
  readonly watchdog: Watchdog;
  readonly constancy: Constancy;
  readonly project: ProjectFiles;
  readonly buildModules: BuildModules;
  readonly limits: Limits;
  readonly inputs: Inputs;
  readonly ownObjects = new WeakSet<object>();
  epoch: Epoch = { isOver: true, request: request() };
  private readonly programs: Record<Mode, WeakMap<t.Node, Program>> = {
    value: new WeakMap(),
    list: new WeakMap(),
    argument: new WeakMap(),
  };
  private readonly sealed = new WeakSet<object>();
  /** The functions that have run, the latest last. */
  private readonly called = new Map<t.Node, Frame>();
  private usesRegExp = false;
  private createdRealm: Realm | undefined;
  /** The innermost run that is under way. */
  private running: Runtime | undefined;

  constructor(
    readonly compilation: Compilation,
    host: ModuleHost,
    /** The file that is being built. */
    private readonly entry: () => Unit & { readonly warnings: Warnings },
  ) {
    this.limits = compilation.limits;
    this.inputs = compilation.inputs;
    this.watchdog = new Watchdog(compilation);
    this.loader = new ModuleLoader(this, host);
    this.modules = new Modules(this, this.loader);
    this.buildModules = new BuildModules(
      this,
      () => entry().file.path,
      () => this.running?.nextCall(),
    );
    this.project = new ProjectFiles(this.loader, entry);
    this.constancy = new Constancy(new ChangeFinder(this.project), this.codes, () => entry().root);
  }

  get realm(): Realm {
    if (this.createdRealm) return this.createdRealm;
    const realm = (this.createdRealm = this.compilation.takeRealm());
    realm.guards = {
      known: (value) => this.codes.known(value),
      checkLength: (length) => this.watchdog.checkLength(length),
    };
    return realm;
  }

  /** The file is done. */
  close(): void {
    this.createdRealm?.release();
    this.createdRealm = undefined;
  }

  evaluate(node: t.Node, frame: Frame, mode: Mode, asked = request()): unknown {
    return this.run(node, frame, mode, asked, false);
  }

  /** The value of an expression that is made of parameters, literals and helpers. Any code in it stays opaque. */
  fold(node: t.Node, frame: Frame): unknown {
    return this.portable(node, frame, request(), true);
  }

  /** The value of a condition. */
  test(node: t.Node, frame: Frame, demand: Demand): unknown {
    return this.codes.known(this.portable(node, frame, request(demand), false));
  }

  /** `if (!Array.prototype.at)` is about the machine that runs the program, and not the one that builds it. */
  private portable(node: t.Node, frame: Frame, asked: Request, isFolding: boolean): unknown {
    const value = this.run(node, frame, 'value', asked, isFolding);
    if (asked.doubt < MACHINE) return value;
    throw new Refusal('it depends on the built-ins of the machine that runs the program.').at(node, frame);
  }

  addDoubt(doubt: number): void {
    const { request, isOver } = this.epoch;
    if (isOver || doubt <= request.doubt) return;
    if (request.demand !== 'needed') throw notNeeded();
    request.doubt = doubt;
  }

  /** The value, where nothing less will do. `needs` starts the error: "range() needs its end". */
  need(node: t.Node, frame: Frame, needs: string): unknown {
    return this.orThrow(node, frame, needs, () => this.codes.known(this.evaluate(node, frame, 'value')));
  }

  /** Runs a task on behalf of `node`, and makes an error of a refusal. */
  orThrow<T>(node: t.Node, frame: Frame, needs: string, task: () => T): T {
    try {
      return task();
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      restartForPackage(thrown);
      throw thrown.toError(needs, node, frame);
    }
  }

  errorAtUse(reason: string): MacroError {
    const { root, analysis } = this.entry();
    const { node, frame } = this.watchdog.outermost ?? { node: analysis.root, frame: root };
    return frame.error(node, reason);
  }

  warn(node: t.Node, frame: Frame, reason: string): void {
    const { file, warnings } = this.entry();
    const places = [{ node, frame }, this.watchdog.outermost ?? { node, frame }].flatMap((place) => [
      place.frame.unit.file === file ? place.node : undefined,
      place.frame.unit.file === file ? place.frame.outermostInvocation()?.node : undefined,
    ]);
    const at = places.find((each) => each && !isForeign(each));
    if (at) warnings.add(at, reason);
  }

  guard<T>(node: t.Node, frame: Frame, mayHang: boolean, task: () => T): T {
    try {
      return this.watchdog.watch(node, frame, mayHang, task);
    } catch (thrown) {
      throw this.locate(toRefusal(thrown), node, frame);
    }
  }

  items(list: unknown, node: t.Node, frame: Frame): unknown[] {
    const { maxExpansions } = this.limits;
    return this.guard(node, frame, !Array.isArray(list), () => {
      if (typeof (list as Partial<Iterable<unknown>> | null)?.[Symbol.iterator] !== 'function') {
        const remedy = listFrom(list);
        throw frame.error(
          node,
          `${describe(list)} is not a list. Pass an array or another iterable, as in \`${remedy}\`.`,
        );
      }
      const items: unknown[] = [];
      for (const item of list as Iterable<unknown>) {
        if (items.push(item) <= maxExpansions) continue;
        throw frame.error(
          node,
          `This list has more items than \`maxExpansions\` (${maxExpansions}). Make it shorter, or raise that option.`,
        );
      }
      return items;
    });
  }

  seal(value: unknown): void {
    if (typeof value === 'object')
      seal(value, this.sealed, this.realm.hasPackages ? this.ownObjects : undefined);
  }

  isSealed(value: unknown): boolean {
    return this.sealed.has(value as object) || isShared(value);
  }

  trace(node: t.Node, frame: Frame): void {
    this.called.delete(node);
    this.called.set(node, frame);
  }

  /** A built-in that refuses knows only its own name, so we look for that in the code that has run. */
  locate(refusal: Refusal, node: t.Node, frame: Frame): Refusal {
    if (refusal.place || !refusal.builtIn) return refusal.at(node, frame);
    for (const [root, home] of [[node, frame] as const, ...[...this.called].reverse()]) {
      const token = find(root, (each) => each.type === 'Identifier' && each.name === refusal.builtIn);
      if (token) return refusal.at(token, home);
    }
    return refusal.at(node, frame);
  }

  private run(node: t.Node, frame: Frame, mode: Mode, asked: Request, isFolding: boolean): unknown {
    const bare = unwrap(node);
    if (bare.type === 'StringLiteral' || bare.type === 'NumericLiteral') return bare.value;
    const fragment = frame.unit.expand(node, frame);
    if (fragment) return this.run(fragment.analysis.root, fragment.root, mode, asked, isFolding);

    const json = !this.programs[mode].has(node) && !this.realm.hasPackages && jsonOf(node);
    if (json) return this.realm.globals.JSON.parse(json);
    const program = getOrCreate(this.programs[mode], node, () => this.prepare(node, frame, mode));
    // Loops and calls tick, so the costly timer is needed only for a built-in that hangs. That shows on
    // the first run, unless it is a regular expression, whose time depends on the text.
    const mayHang = program.compiled.calls && (program.runs++ === 0 || this.usesRegExp);
    const outer = this.running;
    const runtime = (this.running = new Runtime(this, program.compiled, frame, isFolding));
    try {
      return this.within(asked, () => this.guard(node, frame, mayHang, () => program.run(runtime)));
    } finally {
      this.running = outer;
    }
  }

  within<T>(asked: Request, task: () => T): T {
    const outer = this.epoch;
    const epoch = (this.epoch = { isOver: false as boolean, request: asked });
    try {
      return task();
    } finally {
      epoch.isOver = true;
      this.epoch = outer;
    }
  }

  private prepare(root: t.Node, frame: Frame, mode: Mode): Program {
    const compiled = compile(root, frame.unit, mode, this.realm.hasPackages);
    this.usesRegExp ||= compiled.usesRegExp;
    // The engine may not know a syntax that Babel does.
    const run = this.guard(root, frame, false, () =>
      this.realm.compile<Runtime>(compiled.text, compiled.onlyReads),
    );
    return { compiled, run, runs: 0 };
  }
}

/** How to make a list of a value that is none. */
function listFrom(value: unknown): string {
  if (typeof value === 'number') return `range(1, ${value})`;
  const entries = isContainer(value) ? Object.entries(value) : [];
  // A numeric enum also maps each number back to its name.
  const isEnum = entries.some(
    ([name, number]) => typeof number === 'number' && (value as never)[number] === name,
  );
  return isEnum
    ? 'Object.keys(…).filter((key) => isNaN(Number(key)))'
    : 'Object.keys(…)` or `Object.entries(…)';
}
