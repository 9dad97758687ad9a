import type * as t from '@babel/types';
import { MacroError } from '../errors.js';
import type { Binding } from '../syntax/analysis.js';
import { findThis, hasEffect } from '../syntax/effects.js';
import { requiredBy } from '../syntax/exports.js';
import { fields, isAccess, isFunction, rootOf, unwrap } from '../syntax/tree.js';
import type { Compiled } from './compile.js';
import { hasIdentity, isContainer } from './data.js';
import type { Epoch, Evaluation } from './evaluation.js';
import { type Frame, type Helper, type SourceCode, Variable } from './frame.js';
import { isStandardGlobal } from './realm.js';
import { CHANGES_STATE, Refusal, toRefusal } from './refusal.js';

function reasonFor(node: t.Node): string {
  if (node.type === 'Identifier')
    return `this code reassigns \`${node.name}\`. Return the new value instead.`;
  if (node.type === 'AwaitExpression' || isFunction(node)) {
    return 'this code is asynchronous. Compute the value directly, or import it from a JSON file.';
  }
  return 'this is known only at run time. Use constants of the file, or data that is imported by a relative path.';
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

function hasState(node: t.Node): boolean {
  return node.type === 'ClassExpression' || (node.type === 'RegExpLiteral' && /[gy]/.test(node.flags));
}

/** What compiled code (compile.ts) calls, for one run in one frame. A number stands for a node. */
export class Runtime {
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

  length(value: unknown): unknown {
    this.evaluator.watchdog.checkLength(value);
    return value;
  }

  tick(): Epoch {
    this.evaluator.watchdog.tick();
    return this.evaluator.epoch;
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
    const { codes, epoch } = this.evaluator;
    const { frame } = this;
    const node = this.node(index);
    // Once the whole expression is code, the effects inside it run with that code.
    const outerEffects = epoch.effects.length;
    let value: unknown;
    try {
      value = compute();
    } catch (thrown) {
      const refusal = this.evaluator.locate(toRefusal(thrown), node, frame);
      if (refusal.threw) throw refusal;
      epoch.effects.length = outerEffects;
      const code = this.codeOf(node, locals);
      if (!code) throw refusal;
      code.isRequired = code.temporary !== undefined && !code.mayRepeat;
      return codes.unknown(refusal, code);
    }
    if (isContainer(value) && !codes.of(value, frame)) this.nameByPath(value, node);
    const isLiteral = /^(Array|Object)Expression$/.test(unwrap(node).type) && isContainer(value);
    if (hasIdentity(value) && !isLiteral && codes.hasOrphan(value, frame)) {
      const inner = epoch.effects.splice(outerEffects);
      const code = this.codeOf(node, locals);
      if (!code) return (epoch.effects.push(...inner), value);
      code.isRequired = inner.some(({ isRequired }) => isRequired);
      if (!isContainer(value)) codes.add(value, code);
      codes.adopt(value, code, frame);
    }
    return value;
  }

  /** `themes.dark` names an object as `dark` would. JSON has no objects that anyone knows by identity. */
  private nameByPath(value: unknown, node: t.Node): void {
    const { frame } = this;
    const binding = isDottedPath(node) ? frame.unit.analysis.binding(rootOf(node)) : undefined;
    if (!binding || this.compiled.captures.has(node)) return;
    const variable = frame.variable(binding);
    const { owner } = binding.declarations[0];
    const source =
      owner.type === 'ImportDeclaration' ? owner.source : requiredBy(fields(owner).init as t.Node);
    if (variable.frame.invocation || source?.value.endsWith('.json')) return;
    this.evaluator.codes.add(value, { kind: 'source', node, frame, variable, isStable: true });
  }

  /** The expression as code. There is none if it uses a local that changes. */
  private codeOf(node: t.Node, locals?: () => unknown[]): SourceCode | undefined {
    const { frame } = this;
    const bindings = this.compiled.captures.get(node) ?? [];
    if (bindings.some((binding) => frame.unit.mutations.isChanged(binding))) return undefined;
    let captured: Map<Binding, unknown> | undefined;
    try {
      captured = locals && new Map(locals().map((value, index) => [bindings[index] as Binding, value]));
    } catch {
      return undefined; // One of them is not initialised yet.
    }
    const code: SourceCode = {
      kind: 'source',
      node,
      frame,
      captured,
      isStable: !captured && this.isStable(node),
    };
    if (hasEffect(node, (call) => frame.unit.helper(call) !== undefined))
      code.temporary = new Variable(frame);
    code.mayRepeat = !code.temporary && hasState(unwrap(node));
    if (code.mayRepeat) code.temporary = new Variable(frame);
    if (!code.isStable) this.evaluator.epoch.effects.push(code);
    return code;
  }

  /** A function, a global name, or a fixed path into an import or a built-in. */
  private isStable(expression: t.Node): boolean {
    const node = unwrap(expression);
    if (isFunction(node)) return !findThis(node);
    const root = rootOf(node);
    if (root.type !== 'Identifier' || (node !== root && !isDottedPath(node))) return false;
    const { analysis, mutations } = this.frame.unit;
    const binding = analysis.binding(root);
    if (binding) return binding.declarations[0].kind === 'import' && !mutations.isChanged(binding);
    return /^[A-Z]/.test(root.name) && (node === root || isStandardGlobal(root.name));
  }
}
