// Puts together the parts that expand one file. Each part gets only the interface that it needs.
import type * as t from '@babel/types';
import { type Facts, isCallOf } from '../analyze/facts.js';
import type { Evaluator } from '../evaluate/evaluator.js';
import { Frame, layoutOf } from '../evaluate/frame.js';
import { Refusal } from '../evaluate/refusal.js';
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
import { Invoker } from './invoke.js';
import type { Macro } from './macro.js';
import { CallContext } from './macro-context.js';
import { prepareMerging } from './merging.js';
import type { PositionContext } from './position.js';
import { classifyCalls, type Placements } from './positions/index.js';
import { prepareValue } from './positions/value.js';
import { placeTemporaries } from './temporaries.js';
import { UniqueNames } from './unique-names.js';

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
    constants: new ConstantExpressions(analysis, templates, (node) => isCallOf(calls.get(node), 'helper')),
    passedThis: new Map(),
    passedReads: new Map(),
    literals: [],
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
    demandOf: (node) => facts.demands.get(node),
    markupUse: ({ scope, name }) =>
      facts.component && !scope.parent ? { changedOn: facts.component.lineThatMayChange(name) } : undefined,
    macroUse(node) {
      const call = calls.get(node);
      if (!call) return undefined;
      const { args, macro, template } = call;
      const isInvoked = macro.kind === 'template' && template !== undefined;
      return {
        args,
        isSingle: Boolean(macro.isSingle),
        targets: isInvoked ? template.params : [],
        template: isInvoked ? template.node : undefined,
      };
    },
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
      const built = invoker.uncounted(() => preparer.one(node)(frame));
      unit.literals.length = length; // They are not in the output.
      return new Fragment(
        generated,
        built,
        frame,
        frame.outermostInvocation()?.scope ?? analysis.scopeOf(node),
      );
    },
  };
  const root = new Frame(unit, layoutOf(analysis.bindings));
  const preparer = new NodePreparer(unit, {
    one: (node) => prepareOne(context, placements, node),
    many: (node, plain) => prepareMany(context, placements, node, plain),
  });
  const generated = new GeneratedDeclarations(unit, facts.pastedNames);
  const services = {
    unit,
    uniqueNames: options.isImported ? undefined : new UniqueNames(file.text, marks),
    warnings: facts.warnings,
  };
  const invoker = new Invoker(facts, services);
  const context: PositionContext = {
    facts,
    preparer,
    marks,
    bodies: new Bodies(unit),
    invoke: (call, caller, visit) => invoker.invoke(call, caller, visit),
    placeTemporaries: (...args) => placeTemporaries(unit, ...args),
    macroContext: (call, frame) => new CallContext(services, call, frame),
    literalOf: (node, frame) => literalOf(unit, node, frame),
  };
  return { unit, context, placements, generated };
}

function prepareOne(context: PositionContext, { byNode }: Placements, node: t.Node): Build | undefined {
  const call = context.facts.calls.get(node);
  return byNode.get(node)?.build?.(context) ?? (call && prepareValue(context, call));
}

function prepareMany(
  context: PositionContext,
  { byNode }: Placements,
  node: t.Node,
  plain: () => Emit,
): Emit | undefined {
  const { facts } = context;
  let emit = byNode.get(node)?.emit?.(context, plain);
  if (!emit && hasBuildTimeDeclarator(facts, node)) emit = prepareDeclaration(context, node);
  if (!emit && (node.type === 'TSInterfaceDeclaration' || node.type === 'TSDeclareFunction'))
    emit = prepareMerging(context, node);
  return facts.directives.has(node) ? withDirectives(context, node, emit ?? plain()) : emit;
}

function literalOf(unit: TemplateContext, node: t.Node, frame: Frame): t.Node | Refusal {
  const { evaluator } = unit;
  try {
    const value = evaluator.codes.known(evaluator.evaluate(node, frame, 'value'));
    // A call such as `list.forEach(…)` is there for its effect, and no literal can take its place.
    const isData = value !== undefined && !evaluator.codes.hasOrphan(value, frame);
    return isData || unit.helper(node) ? writeValue(unit, value, node, frame) : new Refusal('it is no data.');
  } catch (thrown) {
    if (thrown instanceof Refusal) return thrown;
    throw thrown;
  }
}
