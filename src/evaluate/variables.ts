// The values of variables. Each is computed when it is first read, and only then.
import type * as t from '@babel/types';
import type { Binding } from '../syntax/analysis.js';
import { type Declaration, type Occurrence, VALUE } from '../syntax/scope.js';
import { fields, isFunctionLiteral, statementsOf, unwrap } from '../syntax/tree.js';
import { hasIdentity, isContainer, partsOf } from './data.js';
import { destructure } from './destructure.js';
import type { Evaluation } from './evaluation.js';
import { type Frame, type SourceCode, UNSET, type Variable } from './frame.js';
import { nameOfFile, Refusal } from './refusal.js';
import { holdsValues } from './typescript.js';

type Callable = (...args: unknown[]) => unknown;

const onLine = (node: t.Node): string => (node.loc ? ` on line ${node.loc.start.line}` : '');

export class Variables {
  /** The variables being computed, outermost first. */
  private readonly pending: Variable[] = [];
  /** Why a variable is unknown, where the fault lies with whoever reads it. */
  private readonly reasons = new Map<Variable, string>();
  /** Constants of templates that only repeat an object from elsewhere, and so give it no name. */
  private readonly aliases = new WeakSet<Variable>();
  private readonly adopted = new WeakSet<Variable>();
  private readonly views = new WeakMap<object, unknown>();

  constructor(private readonly evaluator: Evaluation) {}

  /** The value of a name in evaluated code. An object remembers the name, to be written out by it. */
  read(node: t.Identifier, frame: Frame, isFolding: boolean): unknown {
    const { codes } = this.evaluator;
    try {
      const variable = frame.unit.resolve(frame.unit.analysis.occurrence(node) as Occurrence, frame);
      const value = variable ? this.valueOf(variable) : this.evaluator.realm.global(node.name);
      if (!hasIdentity(value)) return value;
      if (variable?.isBound) return isFolding ? this.view(value, frame) : value;
      if (variable && this.aliases.has(variable)) return value;
      const name: SourceCode = { kind: 'source', node, frame, variable, isStable: true };
      codes.add(value, name);
      if (!variable) return value;
      const reason = this.reasons.get(variable);
      if (reason) codes.blame(value, new Refusal(reason).at(node, frame));
      if (!this.adopted.has(variable)) codes.adopt(value, name, frame);
      this.adopted.add(variable);
      return value;
    } catch (thrown) {
      throw thrown instanceof Refusal ? thrown.at(node, frame) : thrown;
    }
  }

  /** A variable that is unknown but keeps its value gives an opaque value. One that changes is refused. */
  valueOf(variable: Variable): unknown {
    if (variable.value !== UNSET) return variable.value;
    const { binding, frame } = variable;
    if (!binding)
      throw new Refusal('this is the result of code that runs only at run time. Pass data instead.');
    if (this.pending.includes(variable)) throw this.cycle(variable);
    const assignment = !variable.isBound && frame.unit.mutations.assignment(binding);
    if (assignment) {
      throw new Refusal(`\`${binding.name}\` is reassigned${onLine(assignment)}. Make it a \`const\`.`);
    }
    this.pending.push(variable);
    try {
      if (variable.isBound) this.bindConstant(binding, frame);
      else this.settle(variable, binding);
    } finally {
      this.pending.pop();
    }
    return variable.value;
  }

  private cycle(variable: Variable): Refusal {
    const [first = variable] = this.pending;
    const steps = [...this.pending.slice(this.pending.indexOf(variable)), variable].map(
      ({ binding, frame }) => {
        const { file } = frame.unit;
        return `\`${binding?.name}\`${file === first.frame.unit.file ? '' : ` in ${nameOfFile(file.path, first.frame)}`}`;
      },
    );
    return new Refusal(`its value depends on itself: ${steps.join(' → ')}. Break the cycle.`);
  }

  /** A constant that a placeholder names is bound like a parameter, so parts of it may be code. */
  private bindConstant(binding: Binding, frame: Frame): void {
    const { owner } = binding.declarations[0];
    if (owner.type !== 'VariableDeclarator' || !owner.init) {
      throw new Refusal(`\`${binding.name}\` is used before it has a value. Reorder the parameters.`);
    }
    const effects = frame.invocation?.effects ?? [];
    const value = this.evaluator.evaluate(owner.init, frame, 'argument', effects);
    destructure(this.evaluator, owner.id, value, frame, effects, (variable, part) => (variable.value = part));
  }

  private settle(variable: Variable, binding: Binding): void {
    const { codes } = this.evaluator;
    let reason: string | undefined;
    try {
      const declaration = valueDeclaration(binding);
      reason = whyUnknown(declaration, variable.frame);
      if (!reason) {
        variable.value = codes.known(this.compute(variable, declaration));
        reason = this.whyMutable(variable, binding);
      }
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      variable.value = codes.unknown(thrown);
      variable.isPure = false;
    }
    if (reason) {
      this.reasons.set(variable, reason);
      variable.value = codes.unknown(new Refusal(reason));
    }
  }

  private whyMutable({ frame, value }: Variable, binding: Binding): string | undefined {
    if (!hasIdentity(value)) return undefined;
    // `utils.sort(list)` is no mutation of `utils`.
    const isOwn = (method: string): boolean => Object.hasOwn(value as object, method);
    const mutation = frame.unit.mutations.of(binding).find(({ method }) => !method || !isOwn(method));
    return (
      mutation &&
      `\`${binding.name}\` is mutated${onLine(mutation.node)}. ` +
        'Give it its whole value where it is declared, and change only copies of it.'
    );
  }

  private compute(variable: Variable, { kind, owner, parent }: Declaration): unknown {
    const { evaluator } = this;
    const { frame } = variable;
    if (kind === 'import') return evaluator.modules.imported(owner, parent, frame);
    const isSimple = owner.type !== 'VariableDeclarator' || owner.id.type === 'Identifier';
    const source = owner.type === 'VariableDeclarator' ? (owner.init as t.Node) : owner;
    if (kind === 'function' || (isSimple && isFunctionLiteral(unwrap(source)))) {
      variable.isPure = true;
      return this.lazyFunction(source, frame, variable.binding?.name ?? '');
    }
    const effects: SourceCode[] = [];
    const whole = evaluator.evaluate(source, frame, 'list', effects);
    if (frame.invocation && isSimple && evaluator.isSealed(whole)) this.aliases.add(variable);
    const parts = new Map<Variable, unknown>([[variable, whole]]);
    if (isSimple) evaluator.seal(whole);
    else destructure(evaluator, owner.id, whole, frame, effects, (each, part) => parts.set(each, part));
    variable.isPure = !effects.some(({ isRequired }) => isRequired);
    // The declaration runs this code. Using it again would run it twice, so only a path may lead to its result.
    for (const code of effects) code.isSpent = true;
    return parts.get(variable);
  }

  /** Most functions in a list are only passed on, so one is compiled when it is called. */
  lazyFunction(node: t.Node, frame: Frame, name: string): unknown {
    const { evaluator } = this;
    let real: Callable | undefined;
    const load = (): Callable => {
      evaluator.trace(node, frame);
      return (real ??= evaluator.evaluate(node, frame, 'value') as Callable);
    };
    return new Proxy(function () {}, {
      apply: (_target, self, args) => Reflect.apply(load(), self, args),
      construct: (_target, args) => Reflect.construct(load(), args) as object,
      get: (_target, key) => (key === 'name' ? name : (Reflect.get(load(), key) as unknown)),
    });
  }

  /** The value as folding sees it: an opaque value replaces each part that is written out as code. */
  private view(value: unknown, frame: Frame): unknown {
    const { codes, realm } = this.evaluator;
    if (!hasIdentity(value) || codes.refusal(value)) return value;
    const code = codes.of(value, frame);
    if (code || !isContainer(value)) return codes.unknown(new Refusal('it is code.'), code);
    if (!this.views.has(value)) {
      this.views.set(value, value); // Data can be cyclic.
      const parts = partsOf(value).map(([key, part]) => [key, this.view(part, frame)] as const);
      if (parts.some(([key, part]) => !Object.is(part, Reflect.get(value, key)))) {
        const copy = Array.isArray(value)
          ? realm.array(value)
          : realm.globals.Object.fromEntries(Object.entries(value));
        for (const [key, part] of parts) Object.defineProperty(copy, key, { value: part, enumerable: true });
        this.views.set(value, Object.freeze(copy));
      }
    }
    return this.views.get(value);
  }
}

/** Of overloads, types and the like that share a name, the declaration that gives the value. */
function valueDeclaration({ declarations }: Binding): Declaration {
  const values = declarations.filter(({ kind, space, owner }) =>
    owner.type === 'TSModuleDeclaration' ? holdsValues(owner) : space & VALUE && kind !== 'overload',
  );
  if (values.length > 1) {
    throw new Refusal(`\`${declarations[0].node.name}\` is declared in several parts. Declare it in one.`);
  }
  return values[0] ?? declarations[0];
}

function whyUnknown({ kind, owner, node, scope, home }: Declaration, frame: Frame): string | undefined {
  const { analysis } = frame.unit;
  const name = `\`${node.name}\``;
  const statement = owner.type === 'VariableDeclarator' ? (analysis.parent(owner) as t.Node) : owner;
  if (kind === 'param')
    return `${name} is a parameter, known only at run time. Use a constant, or a plain loop.`;
  if (kind === 'overload' || fields(statement).declare) return `${name} is only declared. Give it a value.`;
  if (kind === 'namespace' || kind === 'member') {
    return `${name} belongs to a namespace or an enum, which is not evaluated this way. Use a plain constant.`;
  }
  if (owner.type !== 'VariableDeclarator') return undefined;
  const container = analysis.parent(statement);
  const runsOnce =
    kind !== 'var' || (scope === home && (statementsOf(container) || fields(container ?? owner).declaration));
  return owner.init && runsOnce
    ? undefined
    : `${name} gets its value only at run time. Make it a \`const\` with a value.`;
}
