import type * as t from '@babel/types';
import { findThis, hasEffect, isDeferred, mayRunGetter, readsState } from '../../effects/code.js';
import { MacroError } from '../../support/errors.js';
import { USE_A_BUILD_MODULE } from '../../support/package.js';
import type { Binding } from '../../syntax/analysis.js';
import { sourceOfImport } from '../../syntax/exports.js';
import { isContainerLiteral } from '../../syntax/node-types.js';
import { find, isAccess, isCall, isFunction, rootOf, unwrap } from '../../syntax/tree.js';
import type { Compiled } from './compile.js';
import { hasIdentity, isBuiltInData, isContainer, literalCollections } from './data.js';
import { request, type CallSite, type Epoch, type Evaluation } from './evaluation.js';
import { MACHINE, Variable, type Frame, type Helper, type SourceCode } from './frame.js';
import { isStandardGlobal } from './realm.js';
import { CHANGES_STATE, isStackOverflow, notNeeded, Refusal, toRefusal } from './refusal.js';
import { sharedPartOf } from './shared-data.js';

const MAX_TICKS = 1_000_000;

function reasonFor(node: t.Node): string {
  if (node.type === 'Identifier')
    return `this code reassigns \`${node.name}\`. Return the new value instead.`;
  if (node.type === 'AwaitExpression' || isFunction(node)) {
    return `this code is asynchronous. Do without that, or ${USE_A_BUILD_MODULE}`;
  }
  if (node.type === 'MetaProperty')
    return 'only the bundler or the running program knows `import.meta`. For the files that match a glob, use `files(pattern)`, and for the text of one, `read(path)`.';
  return 'this is known only at run time. Use constants of the file, or imported data.';
}

/** `a.b.c` */
function isDottedPath(expression: t.Node): boolean {
  const node = unwrap(expression);
  return (
    isAccess(node) &&
    !node.computed &&
    (unwrap(node.object).type === 'Identifier' || isDottedPath(node.object))
  );
}

/** Whether it is up to the built-ins what a string, a number or an array has under that key. */
function isBuiltInProperty(object: unknown, key: unknown): boolean {
  const isBuiltIn =
    Array.isArray(object) || (!hasIdentity(object) && object !== null && object !== undefined);
  return (
    isBuiltIn &&
    typeof key === 'string' &&
    Number.isNaN(Number(key)) &&
    !Object.hasOwn(Object(object) as object, key)
  );
}

function hasState(node: t.Node): boolean {
  return node.type === 'ClassExpression' || (node.type === 'RegExpLiteral' && /[gy]/.test(node.flags));
}

/** What compiled code (compile.ts) calls, for one run in one frame. A number stands for a node. */
export class Runtime {
  /** By node, how often this run has called a function of a build module. */
  private rounds: number[] | undefined;

  constructor(
    private readonly evaluator: Evaluation,
    private readonly compiled: Compiled,
    private readonly frame: Frame,
    private readonly isFolding: boolean,
  ) {}

  private node<T extends t.Node = t.Node>(index: number): T {
    return this.compiled.nodes[index] as T;
  }

  read(index: number): unknown {
    return this.evaluator.variables.read(this.node(index), this.frame, this.isFolding);
  }

  require(index: number): unknown {
    return this.evaluator.modules.require(this.node(index), this.frame);
  }

  refuse(index: number): never {
    throw new Refusal(reasonFor(this.node(index))).at(this.node(index), this.frame);
  }

  helper(index: number, ...args: unknown[]): unknown {
    return (this.frame.unit.helper(this.node(index)) as Helper)(args, this.frame, false);
  }

  helperOnce(index: number, ...args: unknown[]): unknown {
    return (this.frame.unit.helper(this.node(index)) as Helper)(args, this.frame, true);
  }

  known(value: unknown): unknown {
    return this.evaluator.codes.known(value);
  }

  own(value: object): object {
    this.evaluator.ownObjects.add(value);
    return value;
  }

  /** A function of a package would take an opaque value for a function, so it gets none. */
  callee(value: (...args: unknown[]) => unknown): unknown {
    if (!this.evaluator.modules.isOfPackage(value)) return value;
    return (...args: unknown[]) => value(...args.map((each) => this.known(each)));
  }

  /** The callee of a call of an imported function. */
  imported(index: number, value: unknown): unknown {
    return this.evaluator.buildModules.calledAt(value, () => this.nextCall(index));
  }

  /** Counts a call of a build module's function. One that is made through another name counts at the first node. */
  nextCall(index = 0): CallSite {
    const round = ((this.rounds ??= [])[index] = (this.rounds[index] ?? 0) + 1);
    return { node: this.node(index), frame: this.frame, round };
  }

  /** The build can wait only for the function of a build module. */
  awaited(index: number, operand: () => unknown): unknown {
    const { buildModules } = this.evaluator;
    const { calls } = buildModules;
    const node = this.node<t.AwaitExpression>(index);
    if (!isCall(unwrap(node.argument))) this.refuse(index);
    try {
      const result = operand();
      if (buildModules.calls > calls) return buildModules.settled(result);
    } catch (thrown) {
      // Loading a package would not help.
      if (!(thrown instanceof Refusal) || !thrown.package) throw thrown;
    }
    return this.refuse(index);
  }

  length(value: unknown): unknown {
    this.evaluator.watchdog.checkLength(value);
    return value;
  }

  /** Compiled code calls this in every function and every turn of a loop. */
  tick(isCallback: boolean): Epoch {
    const { epoch, watchdog } = this.evaluator;
    if (!isCallback && !epoch.isOver && epoch.request.demand === 'certain') throw notNeeded();
    // An item that nothing needs is worth a moment, and no more.
    const { request } = epoch;
    if (request.demand === 'computable' && (request.ticks = (request.ticks ?? 0) + 1) > MAX_TICKS)
      throw notNeeded();
    watchdog.tick();
    return epoch;
  }

  /** A built-in is used as a value, which may be to find out what this machine has. */
  builtIn(value: unknown): unknown {
    this.evaluator.addDoubt(MACHINE);
    return value;
  }

  /** `object[key]`, which for `[].findLast` is the same question. */
  get(object: Record<string, unknown>, key: string): unknown {
    if (isBuiltInProperty(object, key)) this.evaluator.addDoubt(MACHINE);
    return object[key];
  }

  has(key: string, object: object): boolean {
    if (isBuiltInProperty(object, key)) this.evaluator.addDoubt(MACHINE);
    return key in object;
  }

  capture(index: number, values: () => unknown[]): void {
    const bindings = this.compiled.kept.get(this.node(index)) ?? [];
    const safely = (): unknown[] => {
      try {
        return values();
      } catch {
        return []; // The function returned before it had declared them all.
      }
    };
    this.evaluator.epoch.request.captures?.push({ unit: this.frame.unit, bindings, values: safely });
  }

  ownExport(index: number): unknown {
    return this.evaluator.modules.ownExport(this.node(index), this.frame);
  }

  during(epoch: Epoch): void {
    if (epoch.isOver)
      throw new Refusal('this code uses a function that keeps state between calls. Use a pure one.');
  }

  unfrozen(value: unknown): unknown {
    if (Object.isFrozen(value)) throw new Refusal(CHANGES_STATE);
    return value;
  }

  caught(thrown: unknown): unknown {
    if (thrown instanceof MacroError || !toRefusal(thrown).threw) throw thrown;
    return thrown;
  }

  enumMember(target: Record<string, unknown>, name: string, value: unknown): void {
    target[name] = this.known(value);
    if (typeof value !== 'string') target[String(value)] = name;
  }

  /** Evaluates a stored expression (stored.ts). If it gives no data, remembers its code; if it is refused, gives an opaque value. */
  stored(index: number, compute: () => unknown, locals?: () => unknown[]): unknown {
    const { evaluator, frame } = this;
    const { codes, epoch } = evaluator;
    const node = this.node(index);
    const asked = epoch.request;
    const { effects } = asked;
    const isDeclared = asked.captures !== undefined;
    // Once the whole expression is code, the effects inside it run with that code.
    const outerEffects = effects.length;
    const demand = asked.demand === 'needed' && frame.unit.demandOf(node);
    let value: unknown;
    try {
      if (demand) epoch.request = request(demand, effects);
      value = compute();
    } catch (thrown) {
      const refusal = evaluator.locate(
        demand && isStackOverflow(thrown) ? notNeeded() : toRefusal(thrown),
        node,
        frame,
      );
      // A call may stand behind a test that keeps it from throwing. A constant's value has thrown for good.
      if (isDeclared && (refusal.threw || refusal.isProvisional)) throw refusal;
      if (refusal.threw && locals) throw refusal;
      effects.length = outerEffects;
      const code = this.codeOf(node, locals, refusal.isReassignment);
      if (!code) throw refusal;
      code.isRequired = code.temporary !== undefined && !code.mayRepeat;
      return codes.unknown(refusal, code);
    } finally {
      epoch.request = asked;
    }
    if (typeof value === 'function' && isAccess(unwrap(node)) && !codes.refusal(value))
      this.nameMethod(value, node, locals);
    if (isContainer(value) && !codes.of(value, frame)) this.nameByPath(value, node);
    const isLiteral = isContainerLiteral(unwrap(node)) && isContainer(value);
    // A date or a pattern that is written here is the program's own object.
    const isOwnObject =
      isBuiltInData(value) &&
      !literalCollections.has(value) &&
      !isAccess(unwrap(node)) &&
      !codes.of(value, frame);
    if (hasIdentity(value) && !isLiteral && (isOwnObject || codes.hasOrphan(value, frame))) {
      const inner = effects.splice(outerEffects);
      const code = this.codeOf(node, locals);
      if (!code) return (effects.push(...inner), value);
      code.isRequired = inner.some(({ isRequired }) => isRequired);
      if (!isContainer(value)) codes.add(value, code);
      codes.adopt(value, code, frame);
    }
    return value;
  }

  /** A passed `format.tag` is written as that, so that calling it passes `format` as `this`. */
  private nameMethod(value: unknown, node: t.Node, locals?: () => unknown[]): void {
    const { frame } = this;
    const binding = frame.unit.analysis.binding(rootOf(node));
    const variable = binding && frame.variable(binding);
    if (!variable || variable.isBound || locals || hasEffect(node)) return;
    this.evaluator.codes.add(value, { kind: 'source', node, frame, variable, isStable: true });
  }

  /** `themes.dark` names an object as `dark` would. JSON has no objects that anyone knows by identity. */
  private nameByPath(value: unknown, node: t.Node): void {
    const { frame } = this;
    const binding = isDottedPath(node) ? frame.unit.analysis.binding(rootOf(node)) : undefined;
    if (!binding || this.compiled.captures.has(node)) return;
    const variable = frame.variable(binding);
    const isNameless = sharedPartOf(value)?.isNameless || sourceOfImport(binding)?.value.endsWith('.json');
    if (variable.frame.invocation || isNameless) return;
    this.evaluator.codes.add(value, { kind: 'source', node, frame, variable, isStable: true });
  }

  /** The expression as code. There is none if it uses a local that changes. */
  private codeOf(node: t.Node, locals?: () => unknown[], isReassigned = false): SourceCode | undefined {
    const { frame } = this;
    const bindings = this.compiled.captures.get(node) ?? [];
    if (bindings.some((binding) => frame.unit.mutations.assignment(binding))) return undefined;
    let captured: Map<Binding, unknown> | undefined;
    try {
      captured = locals && new Map(locals().map((value, index) => [bindings[index] as Binding, value]));
    } catch {
      return undefined; // One of them is not initialised yet.
    }
    const { request } = this.evaluator.epoch;
    const bare = unwrap(node);
    const isImport = (each: t.Node): boolean =>
      frame.unit.analysis.binding(each)?.declarations[0].kind === 'import';
    const mayMove = (each: t.Node): boolean =>
      (isReassigned && isImport(each)) || frame.unit.mutations.isAssignedGlobal(each);
    const isLive = find(node, mayMove, isDeferred) !== undefined;
    const code: SourceCode = {
      kind: 'source',
      node,
      frame,
      captured,
      isStable: !captured && !isLive && this.isStable(bare),
      isLive,
    };
    const isEffectful = hasEffect(node, (call) => frame.unit.helper(call) !== undefined);
    // A function that is passed in place is one object, however often the template names it.
    code.mayRepeat = !isEffectful && (hasState(bare) || (isFunction(bare) && !request.captures));
    if (isEffectful || code.mayRepeat) code.temporary = new Variable(frame);
    else
      code.readsState =
        isLive || (!code.isStable && readsState(bare, frame.unit.analysis, frame.unit.mutations));
    code.runsGetter = code.readsState && mayRunGetter(bare, frame.unit.analysis);
    if (!code.isStable || code.temporary) request.effects.push(code);
    return code;
  }

  /** A function, a global name, or a fixed path into a namespace import or a built-in. */
  private isStable(node: t.Node): boolean {
    if (isFunction(node)) return !findThis(node);
    const root = rootOf(node);
    if (root.type !== 'Identifier' || (node !== root && !isDottedPath(node))) return false;
    const binding = this.frame.unit.analysis.binding(root);
    if (!binding) return /^[A-Z]/.test(root.name) && (node === root || isStandardGlobal(root.name));
    const { kind, parent } = binding.declarations[0];
    const isMemberOfNamespace =
      parent.type === 'ImportNamespaceSpecifier' && isAccess(node) && unwrap(node.object) === root;
    return kind === 'import' && (node === root || isMemberOfNamespace);
  }
}
