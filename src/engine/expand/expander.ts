// Puts together the parts that expand one file. Each part gets only the interface that it needs.
import type * as t from '@babel/types';
import type { Exposure, MacroUse } from '../../effects/flow/source.js';
import type { SourceFile } from '../../support/errors.js';
import { Warnings } from '../../support/warnings.js';
import { ScopeAnalysis, type Binding } from '../../syntax/analysis.js';
import { CommentOwners } from '../../syntax/comments.js';
import { callOf, Mutations } from '../../syntax/mutation.js';
import type { Dialect, Quote } from '../../syntax/nodes.js';
import type { Occurrence } from '../../syntax/scope.js';
import { isCallOf, macroUseOf, type Facts, type Repetition } from '../analyze/facts.js';
import { namesOurType } from '../analyze/macro-imports.js';
import { hasIdentity } from '../evaluate/data.js';
import { request } from '../evaluate/evaluation.js';
import type { Evaluator } from '../evaluate/evaluator.js';
import {
  Frame,
  Variable,
  type Demand,
  type Helper,
  type Invocation,
  type SourceCode,
  type Unit,
} from '../evaluate/frame.js';
import { HeapBudget } from '../evaluate/heap-budget.js';
import { attempt, Refusal } from '../evaluate/refusal.js';
import { Bodies } from '../template/body.js';
import { ConstantExpressions } from '../template/constant-expressions.js';
import type { Build, Emit, Preparer, TemplateContext, WrittenLiteral } from '../template/context.js';
import { Marks } from '../template/marks.js';
import { NodePreparer } from '../template/prepare.js';
import { Templates } from '../template/template.js';
import { writeValue } from '../template/values.js';
import { Fragment } from './fragment.js';
import { GeneratedDeclarations } from './generated-declarations.js';
import { Invoker } from './invoke.js';
import type { Macro, MacroCall, MacroContext, TemplateMacro } from './macro.js';
import { CallContext, type MacroServices } from './macro-context.js';
import { prepareMerging } from './merging.js';
import type { PositionContext } from './position.js';
import { hasBuildTimeDeclarator, prepareDeclaration } from './positions/declarators.js';
import { withDirectives } from './positions/directive.js';
import { classifyCalls, type Placements } from './positions/index.js';
import { prepareJoined, prepareRepetition } from './positions/repeated.js';
import { prepareValue } from './positions/value.js';
import { Repeater } from './repeater.js';
import { placeTemporaries, type Room } from './temporaries.js';
import { UniqueNames } from './unique-names.js';
import { hasFiles, withUsedFields } from './written-files.js';

export interface ExpanderOptions {
  /** Set for a file that is only read, on behalf of one that imports it. */
  readonly isImported?: boolean;
  /** Whether to remember the item of each generated node, which costs time. */
  readonly tracksItems?: boolean | undefined;
  readonly heapShare?: number | undefined;
}

/**
 * Expands one file. Templates see it as a `TemplateContext`, positions as a `PositionContext`, and the evaluator as the
 * `Unit` through whose `resolve`, `helper` and `expand` it calls back into expansion.
 */
export class Expander implements TemplateContext, PositionContext {
  readonly file: SourceFile;
  readonly analysis: ScopeAnalysis;
  readonly mutations: Mutations;
  readonly templates: Templates;
  readonly comments: CommentOwners;
  readonly dialect: Dialect;
  readonly quote: Quote;
  readonly warnings: Warnings;
  readonly isImported: boolean | undefined;

  readonly root: Frame;
  readonly marks: Marks;
  readonly placements: Placements;
  readonly constants: ConstantExpressions;
  readonly preparer: Preparer;
  readonly bodies = new Bodies(this);
  readonly generated: GeneratedDeclarations;
  readonly invoker: Invoker;
  readonly repeater: Repeater;
  private readonly services: MacroServices;

  readonly origins: TemplateContext['origins'];
  readonly passedThis = new Map<t.Node, SourceCode>();
  readonly passedReads = new Map<t.Node, SourceCode>();
  readonly literals: WrittenLiteral[] = [];
  readonly pastedReferences = new Map<t.Node, Set<string>>();
  readonly undecided = new Map<t.Node, () => string>();
  readonly absentFields: TemplateContext['absentFields'] = new Map();

  constructor(
    readonly facts: Facts<Macro>,
    readonly evaluator: Evaluator,
    { isImported, tracksItems, heapShare }: ExpanderOptions,
  ) {
    const { file, analysis, templates, calls, warnings } = facts;
    this.file = file;
    this.analysis = analysis;
    this.mutations = facts.mutations;
    this.templates = templates;
    this.comments = facts.comments;
    this.dialect = facts.dialect;
    this.quote = facts.quote;
    this.warnings = warnings;
    this.isImported = isImported;
    this.origins = tracksItems ? new Map() : undefined;
    this.root = new Frame(this, facts.layout);
    this.marks = new Marks(file);
    this.placements = classifyCalls(facts);
    this.constants = new ConstantExpressions(analysis, templates, (node) =>
      isCallOf(calls.get(node), 'helper'),
    );
    this.preparer = new NodePreparer(this, {
      one: (node, plain) => prepareOne(this, this.placements, node, plain),
      many: (node, plain) => prepareMany(this, this.placements, node, plain),
    });
    this.generated = new GeneratedDeclarations(this, facts.pastedNames);
    this.services = {
      unit: this,
      uniqueNames: isImported ? undefined : new UniqueNames(file.text, this.marks),
      warnings,
    };
    this.invoker = new Invoker(facts, this.services, new HeapBudget(heapShare));
    this.repeater = new Repeater(facts.repetitions, this.services, this.invoker);
  }

  // What the evaluator asks.

  exposureOf({ declarations, references }: Binding): Exposure {
    return { source: this, nodes: [...declarations, ...references].map(({ node }) => node) };
  }

  isGenerated(declaration: t.Node, name: string | undefined): boolean {
    const { analysis, templates } = this;
    const mergesWithIt = (each: Binding): boolean =>
      each.name === name &&
      each.declarations[0].kind === 'interface' &&
      templates.owner(each) !== undefined &&
      !analysis.contains(each.scope.node, declaration);
    return this.facts.needsExpansion.has(declaration) || analysis.bindings.some(mergesWithIt);
  }

  demandOf(node: t.Node): Demand | undefined {
    return this.facts.demands.get(node);
  }

  markupUse({ scope, name }: Binding): ReturnType<Unit['markupUse']> {
    const { component } = this.facts;
    return component && !scope.parent ? { changedOn: component.lineThatMayChange(name) } : undefined;
  }

  readonly macroUse = (node: t.Node): MacroUse | undefined => macroUseOf(this.facts, node);

  resolve({ node, scope }: Occurrence, frame: Frame): Variable | undefined {
    const binding = this.analysis.binding(node);
    return binding ? frame.variable(binding) : this.generated.findGenerated(node.name, scope);
  }

  helper(node: t.Node): Helper | undefined {
    const call = this.facts.calls.get(node);
    if (!isCallOf(call, 'helper')) return undefined;
    return (args, frame, once) => call.macro.evaluate(args, this.macroContext(call, frame), once);
  }

  expand(node: t.Node, frame: Frame): Unit | undefined {
    const { facts, preparer, literals } = this;
    if (!facts.needsExpansion.has(node)) return undefined;
    const { length } = literals;
    // A helper is to be run by the evaluation that asks, once the placeholders in its arguments are pasted.
    const isHelper = isCallOf(facts.calls.get(node), 'helper');
    const built = this.invoker.uncounted(() => (isHelper ? preparer.copy(node) : preparer.one(node))(frame));
    if (isHelper) this.marks.set(built, { frame, helper: node });
    literals.length = length; // They are not in the output.
    return new Fragment(
      this.generated,
      built,
      frame,
      frame.outermostInvocation()?.scope ?? this.analysis.scopeOf(node),
    );
  }

  // What templates and positions ask.

  isOptionalIf(name: t.Node): boolean {
    return namesOurType(this.facts, name, 'OptionalIf');
  }

  invoke(call: MacroCall<TemplateMacro>, caller: Frame, visit: (item: Frame) => void): Invocation {
    return this.invoker.invoke(call, caller, visit);
  }

  repeat(repetition: Repetition, one: Emit): Emit {
    return this.repeater.repeat(repetition, one);
  }

  declareRepeating(declarator: t.VariableDeclarator, build: Build): Emit {
    return this.repeater.declare(declarator, build);
  }

  write(value: unknown, at: t.Node, frame: Frame): t.Node {
    return writeValue(this, value, at, frame);
  }

  placeTemporaries(invocation: Invocation, out: t.Node[], start: number, room: Room): void {
    placeTemporaries(this, invocation, out, start, room);
  }

  macroContext(call: MacroCall, frame: Frame): MacroContext {
    return new CallContext(this.services, call, frame);
  }

  literalOf(node: t.Node, frame: Frame): t.Node | Refusal {
    return literalOf(this.facts, this, node, frame);
  }

  primitiveOf(node: t.Node, frame: Frame): t.Node | undefined {
    const value = attempt(() => this.evaluator.evaluate(node, frame, 'value', request('computable')));
    // A method that the value lacks is called on it at run time.
    return hasIdentity(value) || callOf(this.analysis, node)
      ? undefined
      : writeValue(this, value, node, frame);
  }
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
