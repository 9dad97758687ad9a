// The values of variables. Each is computed when it is first read, and only then.
import { isBuiltin } from 'node:module';
import { types } from 'node:util';
import type * as t from '@babel/types';
import type { Place } from '../../effects/flow/graph.js';
import type { Exposure } from '../../effects/flow/source.js';
import { projectFileOf } from '../../modules/graph.js';
import { getOrCreate } from '../../support/maps.js';
import { USE_A_BUILD_MODULE } from '../../support/package.js';
import type { Binding, ScopeAnalysis } from '../../syntax/analysis.js';
import { sourceOfImport } from '../../syntax/exports.js';
import { TYPE, VALUE, type Declaration, type Occurrence } from '../../syntax/scope.js';
import { fields, isCall, isFunction, rootOf, statementsOf, unwrap } from '../../syntax/tree.js';
import type { Capture } from './constancy.js';
import { hasIdentity, isContainer, isData, partsOf } from './data.js';
import { destructure } from './destructure.js';
import { request, type Evaluation } from './evaluation.js';
import { NO_DOUBT, UNCONFINED, UNSET, Variable, type Demand, type Frame, type SourceCode } from './frame.js';
import { lazyFunction } from './lazy-function.js';
import { HOST_GLOBALS, isStandardGlobal } from './realm.js';
import { nameOfFile, notNeeded, Refusal } from './refusal.js';
import { jsonOf, shapeOf, sharedPartOf } from './shared-data.js';
import { holdsValues } from './typescript.js';

const onLine = (node: t.Node): string => (node.loc ? ` on line ${node.loc.start.line}` : '');

export class Variables {
  /** The variables being computed, outermost first. */
  private readonly pending: Variable[] = [];
  /** Why a variable is unknown, where the fault lies with whoever reads it. */
  private readonly reasons = new Map<Variable, Refusal>();
  /** The demand under which each variable turned out not to be worth computing. */
  private readonly declined = new Map<Variable, Demand>();
  private readonly expressions = new Map<t.Node, Variable>();
  /** Constants of templates that only repeat an object from elsewhere, and so give it no name. */
  private readonly aliases = new WeakSet<Variable>();
  private readonly adopted = new WeakSet<Variable>();
  private readonly packageData = new Map<Variable, boolean>();
  private readonly views = new WeakMap<object, unknown>();

  constructor(private readonly evaluator: Evaluation) {}

  /** The value of a name in evaluated code. An object remembers the name, to be written out by it. */
  read(node: t.Identifier, frame: Frame, isFolding: boolean): unknown {
    const { codes } = this.evaluator;
    try {
      const variable = frame.unit.resolve(frame.unit.analysis.occurrence(node) as Occurrence, frame);
      const { analysis } = frame.unit;
      if (
        !variable &&
        !isStandardGlobal(node.name) &&
        analysis.lookup(node.name, analysis.scopeOf(node), TYPE)
      )
        throw new Refusal(notAValue(node.name));
      if (!variable && HOST_GLOBALS.has(node.name)) this.evaluator.addDoubt(UNCONFINED);
      const held = isFolding ? variable?.held : undefined;
      const compute = (): unknown =>
        variable ? this.valueOf(variable) : this.evaluator.realm.global(node.name);
      const value = held ? this.evaluator.within(request(held.demand), compute) : compute();
      if (!hasIdentity(value) || sharedPartOf(value)?.isNameless) return value;
      if (variable?.isBound || held) return isFolding ? this.view(value, frame) : value;
      if (variable && this.aliases.has(variable)) return value;
      const name: SourceCode = { kind: 'source', node, frame, variable, isStable: true };
      codes.add(value, name);
      if (!variable) return value;
      const reason = this.reasons.get(variable);
      if (reason) codes.blame(value, reason.copy().at(node, frame));
      if (!this.adopted.has(variable)) codes.adopt(value, name, frame);
      this.adopted.add(variable);
      return value;
    } catch (thrown) {
      throw thrown instanceof Refusal ? thrown.at(node, frame) : thrown;
    }
  }

  /** A variable that is unknown but keeps its value gives an opaque value. One that is reassigned is refused. */
  valueOf(variable: Variable): unknown {
    const { binding, frame } = variable;
    if (this.evaluator.epoch.request.takesPackageData && this.isPackageData(variable)) return variable.value;
    if (variable.value === UNSET) {
      if (!binding)
        throw new Refusal('this is the result of code that runs only at run time. Pass data instead.');
      const assignment = !variable.isBound && frame.unit.mutations.assignment(binding);
      if (assignment) {
        const reason = `\`${binding.name}\` is reassigned${onLine(assignment)}. Make it a \`const\`.`;
        throw Object.assign(new Refusal(reason), { isChange: true, isReassignment: true });
      }
      this.once(variable, () =>
        variable.isBound
          ? this.bindConstant(binding, frame)
          : this.settle(variable, () => this.declared(variable, binding)),
      );
    }
    this.evaluator.addDoubt(variable.doubt);
    return variable.value;
  }

  /** Whether it is an import of data, with no function in it, from a package that has been loaded. */
  private isPackageData(variable: Variable): boolean {
    const { evaluator } = this;
    const { binding, frame } = variable;
    const owner = binding?.declarations[0].owner;
    if (owner?.type !== 'ImportDeclaration' || !evaluator.realm.hasPackages) return false;
    return getOrCreate(this.packageData, variable, () => {
      if (projectFileOf(owner.source.value, frame.unit.file.path, evaluator.inputs)) return false;
      const value = evaluator.within(request(), () => this.valueOf(variable));
      return isData(value);
    });
  }

  exported(node: t.Node, frame: Frame, name: string): unknown {
    const variable = getOrCreate(this.expressions, node, () => new Variable(frame));
    const exposure = { source: frame.unit, nodes: [node] };
    if (variable.value === UNSET) {
      this.once(variable, () => this.settle(variable, () => this.compute(variable, name, node, exposure)));
    }
    return this.evaluator.codes.known(this.valueOf(variable));
  }

  private once(variable: Variable, task: () => void): void {
    if (this.pending.includes(variable)) throw this.cycle(variable);
    this.pending.push(variable);
    try {
      task();
    } finally {
      this.pending.pop();
    }
  }

  private get demand(): Demand {
    const { isOver, request } = this.evaluator.epoch;
    return isOver ? 'needed' : request.demand;
  }

  private cycle(variable: Variable): Refusal {
    const [first = variable] = this.pending;
    const steps = [...this.pending.slice(this.pending.indexOf(variable)), variable].map(
      ({ binding, frame }) => {
        const { file } = frame.unit;
        return `\`${binding?.name ?? 'default'}\`${file === first.frame.unit.file ? '' : ` in ${nameOfFile(file.path, first.frame)}`}`;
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
    const value = this.evaluator.evaluate(owner.init, frame, 'argument', request('needed', effects));
    destructure(this.evaluator, owner.id, value, frame, effects, (variable, part) => {
      this.evaluator.seal(part);
      variable.value = part;
    });
  }

  private settle(variable: Variable, compute: () => unknown): void {
    const { demand } = this;
    if (this.declined.get(variable) === demand) throw notNeeded();
    try {
      variable.value = compute();
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      // An import is as live as the variable behind it.
      if (thrown.isReassignment && variable.binding?.declarations[0].kind === 'import') throw thrown;
      if (thrown.isProvisional) {
        this.declined.set(variable, demand);
        throw thrown;
      }
      thrown.isReassignment = false;
      if (!thrown.place) this.reasons.set(variable, thrown);
      variable.value = this.evaluator.codes.unknown(thrown.place ? thrown : thrown.copy());
    }
  }

  private declared(variable: Variable, binding: Binding): unknown {
    const { codes, modules } = this.evaluator;
    const { frame } = variable;
    const declaration = valueDeclaration(binding);
    const { kind, owner, parent, node } = declaration;
    const reason = whyUnknown(declaration, frame);
    if (reason) throw new Refusal(reason);
    if (kind === 'import')
      return this.imported(variable, binding, () => codes.known(modules.imported(owner, parent, frame)));
    // Until its declaration has run, a `var` is `undefined`, where a `const` would throw.
    if (kind === 'var' && binding.references.some((use) => isEarly(frame.unit.analysis, use.node, node)))
      this.doubt(variable);
    const isDeclarator = owner.type === 'VariableDeclarator';
    const pattern = isDeclarator && owner.id.type !== 'Identifier' ? owner.id : undefined;
    return this.compute(
      variable,
      binding.name,
      isDeclarator ? (owner.init as t.Node) : owner,
      frame.unit.exposureOf(binding),
      pattern,
    );
  }

  /** A project file has checked its value for changes, this file's included. */
  private imported(variable: Variable, binding: Binding, load: () => unknown): unknown {
    const asked = request(this.demand);
    const value = this.evaluator.within(asked, load);
    variable.doubt = asked.doubt;
    const exposure = variable.frame.unit.exposureOf(binding);
    const isObject = typeof value === 'object' && value !== null && !types.isProxy(value);
    const { constancy } = this.evaluator;
    if (!isObject || constancy.isCertain(value, exposure)) return value;
    this.doubt(variable);
    this.warnIfHandedToPackage(binding, variable.frame);
    // Only the objects of a package are not sealed.
    const [change] = this.evaluator.isSealed(value) ? [] : constancy.changesOf(value, exposure);
    if (change) throw constancy.refusalFor(binding.name, change, variable.frame.unit.file);
    return value;
  }

  private doubt(variable: Variable): void {
    if (this.demand !== 'needed') throw notNeeded();
    variable.doubt ||= UNCONFINED;
  }

  /** The value that `source` gives the variable, as far as nothing may change it. */
  private compute(
    variable: Variable,
    name: string,
    source: t.Node,
    exposure: Exposure,
    pattern?: t.Node,
  ): unknown {
    const { evaluator } = this;
    const { constancy } = evaluator;
    const { frame, binding } = variable;
    const refuse = (change: Place): Refusal => constancy.refusalFor(name, change, frame.unit.file);
    const captures: Capture[] = [];
    const admit = (value: unknown, whole: unknown): unknown => {
      const markup = binding && frame.unit.markupUse(binding);
      if (typeof value !== 'function' && (typeof value !== 'object' || value === null)) return value;
      if (markup?.changedOn) {
        const at = { loc: { start: { line: markup.changedOn, column: 0 } } } as t.Node;
        throw refuse({ node: at, file: frame.unit.file });
      }
      const isCertain = !markup && constancy.isCertain(value, exposure);
      if (!isCertain && source.type !== 'TSEnumDeclaration') this.doubt(variable);
      const changes = [
        ...constancy.changesOf(value, exposure),
        ...constancy.changesThroughClosures(whole, captures),
      ];
      return constancy.conceal(value, constancy.widenForClosures(changes, captures), refuse);
    };
    if (!pattern && isFunction(unwrap(source))) {
      variable.isPure = true;
      // A function's properties are checked only if one of them is read.
      return lazyFunction(evaluator, variable, unwrap(source) as t.Function, name, (real) => {
        evaluator.addDoubt(constancy.isCertain(real, exposure) ? NO_DOUBT : UNCONFINED);
        constancy.conceal(real, constancy.changesOf(real, exposure), refuse);
      });
    }

    const shared = !pattern && this.sharedLiteral(variable, source);
    if (shared) return shared;
    const asked = { ...request(this.demand), captures };
    const whole = evaluator.evaluate(source, frame, 'list', asked);
    let value = whole;
    if (pattern) {
      evaluator.within(asked, () =>
        destructure(
          evaluator,
          pattern,
          whole,
          frame,
          asked.effects,
          (each, part) => each === variable && (value = part),
        ),
      );
    }
    const isRepeated = variable.held
      ? evaluator.isSealed(value)
      : !pattern && frame.invocation && evaluator.isSealed(whole);
    if (isRepeated) this.aliases.add(variable);
    // The declaration runs this code. Using it again would run it twice, so only a path may lead to its result.
    for (const code of asked.effects) code.isSpent = true;
    evaluator.codes.known(value);
    variable.doubt = Math.max(variable.doubt, asked.doubt);
    value = admit(value, whole);
    evaluator.seal(value);
    variable.isPure = !asked.effects.some(({ isRequired }) => isRequired);
    if (binding && hasIdentity(value) && variable.doubt) this.warnIfHandedToPackage(binding, frame);
    return value;
  }

  /** A literal at the top of another file is made once for all files, if none of them can change it. */
  private sharedLiteral(variable: Variable, source: t.Node): object | undefined {
    const { realm, project } = this.evaluator;
    const { frame, binding } = variable;
    const { analysis, file, isImported } = frame.unit;
    const isTop = binding
      ? !binding.scope.parent
      : analysis.parent(source)?.type === 'ExportDefaultDeclaration';
    if (!isImported || !isTop || !file.path) return undefined;
    const value = realm.share(
      source,
      () => realm.globals.JSON.parse(jsonOf(source) ?? 'null') as object | null,
    );
    if (!value || !project.confines({ path: file.path, name: binding?.name, shape: shapeOf(value) }))
      return undefined;
    // Files that the build does not read may import it too.
    if (!binding || !this.evaluator.constancy.isCertain(value, frame.unit.exposureOf(binding)))
      this.doubt(variable);
    variable.isPure = true;
    return value;
  }

  /** `merge(config, more);` is there for its effect, which the build does not see. */
  private warnIfHandedToPackage({ name, references }: Binding, frame: Frame): void {
    const { evaluator } = this;
    const { analysis, file } = frame.unit;
    const use = evaluator.watchdog.outermost;
    for (const { node } of references) {
      const statement = analysis.statementOf(node);
      const call = statement?.type === 'ExpressionStatement' ? unwrap(statement.expression) : undefined;
      if (!use || !isCall(call) || !call.arguments.some((argument) => rootOf(argument) === node)) continue;
      const source = sourceOfImport(analysis.binding(rootOf(call.callee)))?.value;
      const isEarlier = use.frame.unit.file !== file || (call.end ?? 0) <= (use.node.start ?? 0);
      if (!source || !isEarlier || isBuiltin(source) || frame.unit.macroUse(call)) continue;
      if (projectFileOf(source, file.path, evaluator.inputs)) continue;
      const where = use.frame.unit.file === file ? '' : ` of ${nameOfFile(file.path, use.frame)}`;
      return evaluator.warn(
        use.node,
        use.frame,
        `The build uses \`${name}\` as it is declared, but line ${call.loc?.start.line}${where} hands it to '${source}', which may change it. ` +
          `Declare a constant with the result, or ${USE_A_BUILD_MODULE}`,
      );
    }
  }

  /** The value as folding sees it: an opaque value replaces each part that is written out as code. */
  private view(value: unknown, frame: Frame): unknown {
    const { codes, realm } = this.evaluator;
    if (!hasIdentity(value) || codes.refusal(value)) return value;
    const code = codes.of(value, frame);
    if (code || !isContainer(value)) {
      const opaque = codes.unknown(new Refusal('it is code.'), code);
      codes.addView(opaque, value);
      return opaque;
    }
    if (!this.views.has(value)) {
      this.views.set(value, value); // Data can be cyclic.
      const parts = partsOf(value).map(([key, part]) => [key, this.view(part, frame)] as const);
      if (parts.some(([key, part]) => !Object.is(part, Reflect.get(value, key)))) {
        const copy = Array.isArray(value)
          ? realm.array(value)
          : realm.globals.Object.fromEntries(Object.entries(value));
        for (const [key, part] of parts) Object.defineProperty(copy, key, { value: part, enumerable: true });
        this.views.set(value, Object.freeze(copy));
        codes.addView(copy, value);
      }
    }
    return this.views.get(value);
  }
}

/** Whether a use may run before the declaration does. */
function isEarly(analysis: ScopeAnalysis, use: t.Node, declared: t.Node): boolean {
  const isHoisted = (node: t.Node): boolean =>
    node.type === 'FunctionDeclaration' && !analysis.contains(node, declared);
  return (use.start ?? 0) < (declared.start ?? 0) || analysis.closest(use, isHoisted) !== undefined;
}

function notAValue(name: string): string {
  return `\`${name}\` is a type, which has no value. List its keys with \`membersOf<keyof ${name}>()\`, or the members of a union with \`membersOf<${name}>()\`.`;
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
  const binding = analysis.binding(node) as Binding;
  if (kind !== 'const' && owner.type === 'VariableDeclarator' && frame.unit.markupUse(binding)) {
    return `${name} is a variable of a component, which its markup or its parent may set. Make it a \`const\`.`;
  }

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
