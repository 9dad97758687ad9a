// What each item of a repeating variable has of its own, as it would in copies written by hand: the constants that are
// computed from it, and the functions of its list.
//
//   const before = user[field];                      const before_1 = user.name; const before_2 = user.age;
//   return { $field$: before !== user[field] };      return { name: before_1 !== user.name, age: before_2 !== user.age };
//
// A primitive that the build knows is written at each use. Whether any other known value is used shows only at the
// end, so its declaration is made empty, and is filled in then.
import type * as t from '@babel/types';
import { MacroError } from '../../support/errors.js';
import type { Binding } from '../../syntax/analysis.js';
import { isContainerLiteral } from '../../syntax/node-types.js';
import * as n from '../../syntax/nodes.js';
import { declaredNames, fields, isFunction, unwrap } from '../../syntax/tree.js';
import { isTypeUse } from '../analyze/build-uses.js';
import { hasIdentity, isData } from '../evaluate/data.js';
import { destructure } from '../evaluate/destructure.js';
import { request } from '../evaluate/evaluation.js';
import {
  Frame,
  layoutOf,
  UNSET,
  Variable,
  type Demand,
  type Held,
  type SourceCode,
} from '../evaluate/frame.js';
import { Refusal } from '../evaluate/refusal.js';
import type { Build, TemplateContext } from '../template/context.js';
import { runsMoreOften } from '../template/copies.js';
import { writeSource, writeValue } from '../template/values.js';

/** A declaration that waits for its value. */
interface Pending {
  readonly held: Held;
  readonly declarator: t.VariableDeclarator;
  /** The declaration in the source. */
  readonly at: t.Node;
  write(): t.Node;
}

/** What the build finds when it evaluates a declarator for one item. */
type Outcome =
  | { readonly kind: 'known'; readonly values: ReadonlyMap<Binding, unknown> }
  /** It has an effect, or reads what only the running program knows. */
  | { readonly kind: 'run time' }
  /** It throws, which matters only if this item uses it. */
  | { readonly kind: 'faulty' };

/** One declarator, for one item. */
export interface Constants {
  readonly variables: ReadonlyMap<Binding, Variable>;
  outcome(): Outcome;
}

export class HeldValues {
  private waiting: Pending[] = [];
  private filled: Pending[] = [];

  constructor(private readonly unit: TemplateContext) {}

  /** `around` is a frame in which the variables that the declarator uses have their items. */
  constantsOf(
    declarator: t.VariableDeclarator,
    around: Frame,
    locals: readonly Binding[],
    isAlone: boolean,
  ): Constants {
    const { analysis } = this.unit;
    const bindings = declaredNames(declarator).map((id) => analysis.binding(id) as Binding);
    const frame = new Frame(this.unit, layoutOf([...bindings, ...locals]), around);
    const demand = this.unit.demandOf(declarator) ?? 'needed';
    let found: Outcome | undefined;
    const outcome = (): Outcome => {
      if (found) return found;
      found = { kind: 'run time' }; // It may mention itself.
      return (found = this.evaluate(declarator, frame, demand));
    };
    const variables = new Map(bindings.map((binding) => [binding, frame.variable(binding)]));
    for (const [binding, variable] of variables) {
      const isExported = binding.references.some(({ parent }) => parent.type === 'ExportSpecifier');
      const initial: Held['initial'] = () => {
        const known = outcome();
        if (known.kind !== 'known') return undefined;
        const value = known.values.get(binding);
        return { value, standsForIt: !isExported && this.isSameAnywhere(value, frame) };
      };
      variable.held = { demand, isAlone, uses: [], initial, isSpare: false };
    }
    return { variables, outcome };
  }

  private evaluate({ id, init }: t.VariableDeclarator, frame: Frame, demand: Demand): Outcome {
    const { evaluator } = this.unit;
    const { codes } = evaluator;
    // The list may come from a package that is not installed where the program runs.
    const asked = { ...request(demand), takesPackageData: true };
    const values = new Map<Binding, unknown>();
    try {
      if (!init) return { kind: 'run time' };
      const whole = evaluator.evaluate(init, frame, 'argument', asked);
      if (codes.refusal(whole)?.threw) return { kind: 'faulty' };
      const bind = (variable: Variable, value: unknown): unknown =>
        values.set(variable.binding as Binding, value);
      evaluator.within(asked, () => destructure(evaluator, id, whole, frame, asked.effects, bind));
    } catch (thrown) {
      if (thrown instanceof MacroError) return { kind: 'faulty' };
      if (thrown instanceof Refusal) return { kind: 'run time' };
      throw thrown;
    }
    if (asked.effects.length > 0 || [...values.values()].some((value) => codes.hasOrphan(value, frame)))
      return { kind: 'run time' };
    for (const [binding, value] of values) {
      const variable = frame.variable(binding);
      variable.isPure = true;
      if (!hasIdentity(value) && variable.value === UNSET) variable.value = value;
    }
    return { kind: 'known', values };
  }

  /** Whether the value is a primitive, or has a name already. */
  private isSameAnywhere(value: unknown, frame: Frame): boolean {
    if (!hasIdentity(value)) return true;
    const code = this.unit.evaluator.codes.of(value, frame);
    return (
      code?.kind === 'source' &&
      (Boolean(code.temporary) || (code.isStable && unwrap(code.node).type === 'Identifier'))
    );
  }

  /** The statements that declare one item's constants. `build` copies the whole declaration. */
  declareConstants(
    declarator: t.VariableDeclarator,
    { variables, outcome }: Constants,
    frame: Frame,
    build: Build,
  ): t.Node[] {
    const { unit } = this;
    const known = outcome();
    const isSimple = declarator.id.type === 'Identifier';
    if (known.kind === 'run time' || (known.kind === 'faulty' && !isSimple)) return [build(frame)];
    return [...variables].flatMap(([binding, variable]) => {
      const held = variable.held as Held;
      const initial = held.initial();
      if (initial?.standsForIt) return [];
      const init = declarator.init as t.Node;
      // What a call has made is written as data, so that the function need not ship.
      const isComputed =
        initial && (!isSimple || (isData(initial.value) && !isContainerLiteral(unwrap(init))));
      const write = (): t.Node =>
        isComputed ? writeValue(unit, initial.value, init, frame) : unit.preparer.one(init)(frame);
      const id = unit.preparer.one(binding.declarations[0].node)(frame);
      return this.declare({ held, at: declarator, write }, id, frame);
    });
  }

  /** The statement that runs the code of a list's item. */
  declareCode(code: SourceCode, variable: Variable, at: t.Node): t.Node {
    const { unit } = this;
    const id = n.identifier(code.node, 'value');
    unit.marks.set(id, { frame: code.frame, variable });
    const write = (): t.Node => writeSource(unit, code, code.frame);
    const { held } = variable;
    return held
      ? this.declare({ held, at, write }, id, code.frame)
      : n.declaration(code.node, 'const', id, write());
  }

  private declare(pending: Omit<Pending, 'declarator'>, id: t.Node, frame: Frame): t.Node {
    const { held, at, write } = pending;
    // A template around it has to see now where the code that it was passed is used.
    const isUrgent = frame.stack().some(({ invocation }) => invocation?.effects.length);
    const declaration = n.declaration(at, 'const', id, isUrgent ? write() : n.number(at, 0));
    held.isSpare = true;
    if (!isUrgent)
      this.waiting.push({ ...pending, declarator: declaration.declarations[0] as t.VariableDeclarator });
    return declaration;
  }

  /** Gives its value to each declaration that is used, which may use others in turn. */
  fill(): void {
    for (let count = -1; count !== this.filled.length;) {
      count = this.filled.length;
      // A constant uses those before it.
      for (const pending of this.waiting.splice(0).reverse()) {
        const isUsed = pending.held.uses.length > 0;
        (isUsed ? this.filled : this.waiting).push(pending);
        if (isUsed) pending.declarator.init = pending.write() as t.Expression;
      }
    }
  }

  /** Moves each value that is used just once to its use, and forgets all. The pruning takes what is left unused. */
  finish(): void {
    this.fill();
    for (const { held, declarator, at } of this.filled.toReversed()) {
      const [use, other] = held.uses;
      const value = declarator.init as t.Node;
      const isMovable = isContainerLiteral(unwrap(value)) || isFunction(unwrap(value));
      if (!use || other || !isMovable || fields(declarator.id).typeAnnotation || !this.runsOnce(use, at))
        continue;
      n.become(use.node, value);
      declarator.init = n.number(at, 0);
    }
    for (const { held } of [...this.filled, ...this.waiting]) held.uses.length = 0;
    this.waiting = [];
    this.filled = [];
  }

  /** Whether a use runs at most once each time that the declaration does, in a place that takes any expression. */
  private runsOnce({ node, at, frame }: Held['uses'][number], declaration: t.Node): boolean {
    const parent = this.unit.analysis.parent(at);
    const needsName =
      !parent ||
      (parent.type === 'ObjectProperty' && parent.shorthand) ||
      parent.type === 'ExportSpecifier' ||
      isTypeUse(parent);
    if (node.type !== 'Identifier' || needsName || frame.stack().some(({ passed }) => passed)) return false;
    return !runsMoreOften(this.unit, at, frame, declaration);
  }
}
