// Puts together the parts that expand one file. Each part gets only the interface that it needs.
import type * as t from '@babel/types';
import { callOf } from '../../syntax/mutation.js';
import { isCallOf, macroUseOf, type Facts } from '../analyze/facts.js';
import { namesOurType } from '../analyze/macro-imports.js';
import { hasIdentity } from '../evaluate/data.js';
import { request } from '../evaluate/evaluation.js';
import type { Evaluator } from '../evaluate/evaluator.js';
import { Frame } from '../evaluate/frame.js';
import { attempt, Refusal } from '../evaluate/refusal.js';
import { Bodies } from '../template/body.js';
import { ConstantExpressions } from '../template/constant-expressions.js';
import type { Build, Emit, TemplateContext } from '../template/context.js';
import { Marks } from '../template/marks.js';
import { NodePreparer } from '../template/prepare.js';
import { writeValue } from '../template/values.js';
import { hasBuildTimeDeclarator, prepareDeclaration } from './declarations.js';
import { withDirectives } from './directives.js';
import { Fragment } from './fragment.js';
import { GeneratedDeclarations } from './generated-declarations.js';
import { HeldValues } from './held.js';
import { Invoker } from './invoke.js';
import type { Macro } from './macro.js';
import { CallContext } from './macro-context.js';
import { prepareMerging } from './merging.js';
import type { PositionContext } from './position.js';
import { classifyCalls, type Placements } from './positions/index.js';
import { prepareValue } from './positions/value.js';
import { Repeater } from './repeater.js';
import { prepareJoined, prepareRepetition } from './repetitions.js';
import { placeTemporaries } from './temporaries.js';
import { UniqueNames } from './unique-names.js';
import { hasFiles, withUsedFields } from './written-files.js';

export interface ExpanderOptions {
  /** Set for a file that is only read, on behalf of one that imports it. */
  readonly isImported?: boolean;
  /** Whether to remember the item of each generated node, which costs time. */
  readonly tracksItems?: boolean | undefined;
}

export interface Expander {
  readonly unit: TemplateContext;
  readonly context: PositionContext;
  readonly placements: Placements;
  readonly generated: GeneratedDeclarations;
  readonly held: HeldValues;
  /** Runs a task whose expansions do not add to those of the file. */
  uncounted<T>(task: () => T): T;
}

export function createExpander(
  facts: Facts<Macro>,
  evaluator: Evaluator,
  options: ExpanderOptions,
): Expander {
  const { file, analysis, mutations, templates, comments, dialect, quote, calls } = facts;
  const marks = new Marks(file);
  const placements = classifyCalls(facts);

  // Evaluation calls back into expansion through `resolve`, `helper` and `expand`.
  const unit: TemplateContext = {
    file,
    analysis,
    mutations,
    templates,
    comments,
    dialect,
    quote,
    evaluator,
    marks,
    isImported: options.isImported,
    warnings: facts.warnings,
    absentFields: new Map(),
    isOptionalIf: (name) => namesOurType(facts, name, 'OptionalIf'),
    constants: new ConstantExpressions(analysis, templates, (node) => isCallOf(calls.get(node), 'helper')),
    passedThis: new Map(),
    passedReads: new Map(),
    literals: [],
    pastedReferences: new Map(),
    undecided: new Map(),
    origins: options.tracksItems ? new Map() : undefined,
    get root() {
      return root;
    },
    get preparer() {
      return preparer;
    },
    exposureOf: ({ declarations, references }) => ({
      source: unit,
      nodes: [...declarations, ...references].map(({ node }) => node),
    }),
    isGenerated: (declaration, name) =>
      facts.needsExpansion.has(declaration) ||
      analysis.bindings.some(
        (each) =>
          each.name === name &&
          each.declarations[0].kind === 'interface' &&
          templates.owner(each) &&
          !analysis.contains(each.scope.node, declaration),
      ),
    demandOf: (node) => facts.demands.get(node),
    markupUse: ({ scope, name }) =>
      facts.component && !scope.parent ? { changedOn: facts.component.lineThatMayChange(name) } : undefined,
    macroUse: (node) => macroUseOf(facts, node),
    resolve({ node, scope }, frame) {
      const binding = analysis.binding(node);
      return binding ? frame.variable(binding) : generated.findGenerated(node.name, scope);
    },
    helper(node) {
      const call = calls.get(node);
      if (!isCallOf(call, 'helper')) return undefined;
      return (args, frame, once) => call.macro.evaluate(args, context.macroContext(call, frame), once);
    },
    expand(node, frame) {
      if (!facts.needsExpansion.has(node)) return undefined;
      const { length } = unit.literals;
      // A helper is to be run by the evaluation that asks, once the placeholders in its arguments are pasted.
      const isHelper = isCallOf(calls.get(node), 'helper');
      const built = invoker.uncounted(() => (isHelper ? preparer.copy(node) : preparer.one(node))(frame));
      if (isHelper) marks.set(built, { frame, helper: node });
      unit.literals.length = length; // They are not in the output.
      return new Fragment(
        generated,
        built,
        frame,
        frame.outermostInvocation()?.scope ?? analysis.scopeOf(node),
      );
    },
  };
  const root = new Frame(unit, facts.layout);
  const preparer = new NodePreparer(unit, {
    one: (node, plain) => prepareOne(context, placements, node, plain),
    many: (node, plain) => prepareMany(context, placements, node, plain),
  });
  const generated = new GeneratedDeclarations(unit, facts.pastedNames);
  const services = {
    unit,
    uniqueNames: options.isImported ? undefined : new UniqueNames(file.text, marks),
    warnings: facts.warnings,
  };
  const invoker = new Invoker(facts, services);
  const repeater = new Repeater(facts.repetitions, services, invoker);
  const context: PositionContext = {
    facts,
    preparer,
    marks,
    bodies: new Bodies(unit),
    invoke: (call, caller, visit) => invoker.invoke(call, caller, visit),
    repeat: (repetition, one) => repeater.repeat(repetition, one),
    declareRepeating: (declarator, build) => repeater.declare(declarator, build),
    write: (value, at, frame) => writeValue(unit, value, at, frame),
    placeTemporaries: (...args) => placeTemporaries(unit, ...args),
    macroContext: (call, frame) => new CallContext(services, call, frame),
    literalOf: (node, frame) => literalOf(facts, unit, node, frame),
    primitiveOf: (node, frame) => primitiveOf(unit, node, frame),
  };
  return {
    unit,
    context,
    placements,
    generated,
    held: repeater.held,
    uncounted: (task) => invoker.uncounted(task),
  };
}

function prepareOne(
  context: PositionContext,
  { byNode }: Placements,
  node: t.Node,
  plain: () => Build,
): Build | undefined {
  const { calls, repetitions } = context.facts;
  const call = calls.get(node);
  const build = byNode.get(node)?.build?.(context, plain) ?? (call && prepareValue(context, call));
  const repetition = build && repetitions.byNode.get(node);
  return repetition ? prepareJoined(context, repetition, build) : build;
}

function prepareMany(
  context: PositionContext,
  { byNode }: Placements,
  root: t.Node,
  plainOf: (node: t.Node) => Emit,
): Emit {
  const { facts } = context;
  const prepare = (node: t.Node): Emit => {
    const plain = (): Emit => {
      if (hasBuildTimeDeclarator(facts, node)) return prepareDeclaration(context, node);
      const merges = node.type === 'TSInterfaceDeclaration' || node.type === 'TSDeclareFunction';
      return merges ? prepareMerging(context, node) : plainOf(node);
    };
    const emit = byNode.get(node)?.emit?.(context, plain) ?? plain();
    return facts.directives.has(node) ? withDirectives(context, node, emit) : emit;
  };
  // A declarator is repeated by the statement that it is in.
  const repetition = root.type === 'VariableDeclarator' ? undefined : facts.repetitions.byNode.get(root);
  if (!repetition) return prepare(root);
  return repetition.node === root ? prepareRepetition(context, repetition, prepare) : () => {};
}

function literalOf(facts: Facts, unit: TemplateContext, node: t.Node, frame: Frame): t.Node | Refusal {
  const { evaluator } = unit;
  const chain = facts.helperUsers.has(node) ? undefined : facts.fileChains.get(node);
  try {
    const asked = request(chain?.demand);
    const whole = evaluator.codes.known(evaluator.evaluate(node, frame, 'value', asked));
    if (chain?.isShared && hasFiles(whole)) return new Refusal('other code has the same items.');
    const value = withUsedFields(facts, node, whole);
    // A call such as `list.forEach(…)` is there for its effect, and no literal can take its place.
    const isData = value !== undefined && !evaluator.codes.hasOrphan(value, frame);
    return isData || unit.helper(node) ? writeValue(unit, value, node, frame) : new Refusal('it is no data.');
  } catch (thrown) {
    if (thrown instanceof Refusal) return thrown;
    throw thrown;
  }
}

function primitiveOf(unit: TemplateContext, node: t.Node, frame: Frame): t.Node | undefined {
  const value = attempt(() => unit.evaluator.evaluate(node, frame, 'value', request('computable')));
  // A method that the value lacks is called on it at run time.
  return hasIdentity(value) || callOf(unit.analysis, node) ? undefined : writeValue(unit, value, node, frame);
}
