import type * as t from '@babel/types';
import type { Inputs } from '../inputs/inputs.js';
import { getOrCreate } from '../maps.js';
import type { Limits } from '../options.js';
import { find, unwrap } from '../syntax/tree.js';
import { Codes } from './code.js';
import { compile, type Compiled } from './compile.js';
import { describe, seal } from './data.js';
import type { Epoch, Evaluation } from './evaluation.js';
import type { Frame, SourceCode } from './frame.js';
import { Modules, type OpenModule } from './modules.js';
import { Realm } from './realm.js';
import { Refusal, toRefusal } from './refusal.js';
import { Runtime } from './runtime.js';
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
  readonly variables = new Variables(this);
  readonly modules: Modules;
  readonly watchdog: Watchdog;
  epoch: Epoch = { isOver: true, effects: [] };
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

  constructor(
    readonly limits: Limits,
    readonly inputs: Inputs,
    open: OpenModule,
  ) {
    this.watchdog = new Watchdog(limits);
    this.modules = new Modules(this, open);
  }

  get realm(): Realm {
    return (this.createdRealm ??= new Realm({
      known: (value) => this.codes.known(value),
      checkLength: (length) => this.watchdog.checkLength(length),
    }));
  }

  evaluate(node: t.Node, frame: Frame, mode: Mode, effects: SourceCode[] = []): unknown {
    return this.run(node, frame, mode, effects, false);
  }

  /** Like `evaluate`, but an object that has a name is off limits, since the program may change it. */
  fold(node: t.Node, frame: Frame): unknown {
    return this.run(node, frame, 'value', [], true);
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
      throw thrown instanceof Refusal ? thrown.toError(needs, node, frame) : thrown;
    }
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
        const remedy =
          typeof list === 'number' ? `range(1, ${list})` : 'Object.keys(…)` or `Object.entries(…)';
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
    if (typeof value === 'object') seal(value, this.sealed);
  }

  isSealed(value: unknown): boolean {
    return this.sealed.has(value as object);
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

  private run(node: t.Node, frame: Frame, mode: Mode, effects: SourceCode[], isFolding: boolean): unknown {
    const bare = unwrap(node);
    if (bare.type === 'StringLiteral' || bare.type === 'NumericLiteral') return bare.value;
    const fragment = frame.unit.expand(node, frame);
    if (fragment) return this.run(fragment.analysis.root, fragment.root, mode, effects, isFolding);

    const program = getOrCreate(this.programs[mode], node, () => this.prepare(node, frame, mode));
    // Loops and calls tick, so the costly timer is needed only for a built-in that hangs. That shows on
    // the first run, unless it is a regular expression, whose time depends on the text.
    const mayHang = program.compiled.calls && (program.runs++ === 0 || this.usesRegExp);
    const runtime = new Runtime(this, program.compiled, frame, isFolding);
    const outer = this.epoch;
    const epoch = (this.epoch = { isOver: false as boolean, effects });
    try {
      return this.guard(node, frame, mayHang, () => program.run(runtime));
    } finally {
      epoch.isOver = true;
      this.epoch = outer;
    }
  }

  private prepare(root: t.Node, frame: Frame, mode: Mode): Program {
    const compiled = compile(root, frame.unit, mode);
    this.usesRegExp ||= compiled.usesRegExp;
    // The engine may not know a syntax that Babel does.
    const run = this.guard(root, frame, false, () => this.realm.compile<Runtime>(compiled.text));
    return { compiled, run, runs: 0 };
  }
}
