// Decides what each repeating variable repeats. A node repeats if its name mentions the variable, and then all that
// is inside it sees one item:
//
//   const axis = each(['x', 'y']);
//   function vec($axis$) { return { $axis$ }; }      the parameter and the property repeat
//   function get$Axis$(p) { return p.$axis$; }       the function repeats
import type * as t from '@babel/types';
import { MacroError } from '../../support/errors.js';
import { PACKAGE } from '../../support/package.js';
import type { Binding, ScopeAnalysis } from '../../syntax/analysis.js';
import { isModulePath } from '../../syntax/exports.js';
import { keyOf, nameOfMember } from '../../syntax/members.js';
import { mayGive, mayHavePlaceholder } from '../../syntax/names.js';
import { declarationOf, declaredNames, fields, find, forEachChild, statementsOf } from '../../syntax/tree.js';
import { isStandardGlobal } from '../evaluate/realm.js';
import { fixOfWord, parsePattern, type Pattern } from '../template/placeholders.js';
import type { Template } from '../template/template.js';
import {
  isRepeating,
  type Call,
  type CallFacts,
  type ModuleRepetition,
  type Repeatable,
  type RepeatedDeclaration,
  type RepeatingVariable,
  type Repetition,
  type Repetitions,
  type Survey,
} from './facts.js';
import { isNameWithPlaceholder } from './repeated-declarations.js';
import { nestedTemplates } from './results.js';
import { strayMention } from './stray-mention.js';

type VariableSet = ReadonlySet<RepeatingVariable>;

const NONE: VariableSet = new Set();

interface Surroundings {
  readonly repeatables: readonly Repeatable[];
  readonly repeatedDeclarations: ReadonlyMap<t.Node, RepeatedDeclaration>;
  readonly directives: ReadonlyMap<t.Node, readonly Call[]>;
}

export function findRepetitions(facts: CallFacts, surroundings: Surroundings): Repetitions {
  const variables = findRepeatingVariables(facts);
  if (variables.size === 0)
    return { variables, byNode: new Map(), declarations: new Map(), sources: new Map() };
  const finder = new RepetitionFinder(facts, surroundings, variables);
  const { analysis } = facts;
  // An import or a function may mention a constant that is declared below it. Each survey finds at least one more
  // of those, until all are known.
  for (let known = -1; known < finder.sources.size;) {
    known = finder.sources.size;
    for (const root of analysis.roots) finder.unrepeated(root);
  }
  const path = finder.pathPattern();
  const inPath = (finder.inPath = union(
    path.placeholders.map(({ binding }) => finder.sources.get(binding) ?? NONE),
  ));
  for (const root of analysis.roots) finder.decide(root, root === analysis.root ? inPath : NONE);
  const module = inPath.size > 0 ? finder.repeatModule(path, inPath) : undefined;
  return {
    variables,
    byNode: finder.repetitions,
    declarations: finder.declarations,
    sources: finder.sources,
    module,
  };
}

/** The kind of a repetition whose copies need no more than to stand where the node stood. */
const IN_PLACE: Repeatable = { triggers: () => undefined };

class RepetitionFinder {
  readonly repetitions = new Map<t.Node, Repetition>();
  readonly declarations = new Map<t.Node, Repetition>();
  /** The variables that the path of a module template names. */
  inPath = NONE;
  /** For each repeating variable, and each constant that is computed from some: which those are. */
  readonly sources = new Map<Binding, VariableSet>();
  /** The nodes that repeat, unless something around them already does. */
  private readonly candidates = new Map<
    t.Node,
    { readonly kind: Repeatable; readonly variables: VariableSet }
  >();
  /** The templates that can supply a name, as in `const $x$ = each(xs, (x) => …)`. They hide a repeating `x`. */
  private readonly suppliers = new Map<t.Node, readonly Template[]>();
  /** What `unrepeated` gave for each node. */
  private readonly left = new Map<t.Node, VariableSet>();
  /** The candidates, and the nodes that have one inside. */
  private readonly aroundCandidates = new Set<t.Node>();
  private readonly survey: Survey;
  private readonly directiveStatements = new Set<t.Node | undefined>();

  constructor(
    private readonly facts: CallFacts,
    private readonly surroundings: Surroundings,
    private readonly variables: ReadonlyMap<t.Node, RepeatingVariable>,
  ) {
    this.survey = {
      analysis: facts.analysis,
      mentions: (part) => this.left.get(part) ?? NONE,
      repeats: (part) => this.candidates.get(part)?.variables ?? NONE,
    };
    for (const { names, call } of surroundings.repeatedDeclarations.values()) {
      for (const name of names)
        this.suppliers.set(name, nestedTemplates(facts, facts.calls.get(call) as Call));
    }
    for (const { node } of [...surroundings.directives.values()].flat())
      this.directiveStatements.add(facts.analysis.parent(facts.analysis.wrapped(node)));
  }

  /** The variables that the node itself mentions, by name or by a placeholder. */
  private mentionsAt(node: t.Node): VariableSet {
    const { analysis, templates } = this.facts;
    const occurrence = analysis.occurrence(node);
    const binding = occurrence && !('kind' in occurrence) ? analysis.binding(node) : undefined;
    const text = isModulePath(node, analysis.parent(node)) ? node.value : (node as { name?: unknown }).name;
    const placeholders =
      typeof text === 'string' && mayHavePlaceholder(text)
        ? parsePattern(text, templates.namesAt(node, this.suppliers.get(node))).placeholders
        : [];
    if (placeholders.length === 0) return (binding && this.sources.get(binding)) ?? NONE;
    return union(placeholders.map((each) => this.sources.get(each.binding) ?? NONE));
  }

  /** A directive such as `doc(…);` counts as a part of the declaration that follows it. */
  private partsOf(node: t.Node): t.Node[] {
    const parts: t.Node[] = this.surroundings.directives.get(node)?.map((call) => call.node) ?? [];
    forEachChild(node, (child) => this.directiveStatements.has(child) || parts.push(child));
    return parts;
  }

  /** From the inside out: the variables that the node mentions, less those that it or a part of it repeats. */
  unrepeated(node: t.Node): VariableSet {
    const variables = this.findUnrepeated(node);
    if (variables.size > 0) this.left.set(node, variables);
    return variables;
  }

  private findUnrepeated(node: t.Node): VariableSet {
    const { analysis, templates } = this.facts;
    const byPart = new Map(this.partsOf(node).map((part) => [part, this.unrepeated(part)]));
    const inside = union([this.mentionsAt(node), ...byPart.values()]);
    const variable = this.variables.get(node);
    if (variable) {
      variable.dependencies = inside;
      for (const binding of variable.bindings)
        this.sources.set(binding, union([inside, new Set([variable])]));
      return NONE;
    }
    if ([...byPart.keys()].some((part) => this.aroundCandidates.has(part))) this.aroundCandidates.add(node);
    else if (inside.size === 0) return NONE;
    if (inside.size > 0 && this.isPlainConstant(node)) {
      for (const binding of this.bindingsOf(node)) {
        this.sources.set(binding, inside);
        templates.addName(binding);
      }
      return NONE;
    }
    const parent = analysis.parent(node);
    for (const kind of parent ? this.surroundings.repeatables : []) {
      const triggers = kind.triggers(node, parent as t.Node, this.survey) ?? [];
      const mentionsOf = (part: t.Node): VariableSet =>
        part === node && !('name' in node)
          ? inside
          : 'name' in part
            ? this.mentionsAt(part)
            : (byPart.get(part) ?? this.mentionsAt(part));
      const variables = union(triggers.flatMap((part) => (part ? [mentionsOf(part)] : [])));
      if (variables.size === 0) continue;
      this.candidates.set(node, { kind, variables });
      this.aroundCandidates.add(node);
      return new Set([...inside].filter((each) => !variables.has(each)));
    }
    return inside;
  }

  private isPlainConstant(node: t.Node): boolean {
    const { analysis, templates } = this.facts;
    const declaration = analysis.parent(node);
    if (node.type !== 'VariableDeclarator' || (declaration as t.VariableDeclaration).kind !== 'const')
      return false;
    if (
      !statementsOf(analysis.parent(declaration as t.Node)) ||
      (templates.isBuildTime(node) && !this.sources.has(this.bindingsOf(node)[0] as Binding))
    )
      return false;
    return !declaredNames(node).some(({ name }) => mayHavePlaceholder(name));
  }

  private bindingsOf(declarator: t.Node): Binding[] {
    return declaredNames(declarator).map((id) => this.facts.analysis.binding(id) as Binding);
  }

  /** From the outside in: `fixed` are the variables that have one item here. */
  decide(node: t.Node, outer: VariableSet): void {
    const missing = (variables: VariableSet | undefined, fixed: VariableSet): RepeatingVariable[] =>
      [...(variables ?? [])].filter((each) => !fixed.has(each));
    const [first] = node.type === 'VariableDeclarator' ? this.bindingsOf(node) : [];
    const own = this.variables.get(node)?.dependencies ?? (first && this.sources.get(first));
    if (own) this.addDeclaration(node, missing(own, outer), outer);
    const candidate = this.candidates.get(node);
    const added = missing(candidate?.variables, outer);
    if (candidate && added.length > 0) this.addRepetition(node, candidate.kind, added, outer);

    const fixed = union([outer, own ?? NONE, candidate?.variables ?? NONE]);
    const [stray] = missing(this.mentionsAt(node), fixed).slice(-1);
    if (stray) throw this.misspellingAround(node) ?? strayMention(this.facts, node, stray);
    for (const part of this.partsOf(node)) this.decide(part, fixed);
  }

  /** `const get$Feild$ = field` repeats nothing, but the fault is in its name. */
  private misspellingAround(mention: t.Node): MacroError | undefined {
    const { analysis, templates, file } = this.facts;
    for (let node: t.Node | undefined = mention; node; node = analysis.parent(node)) {
      for (const name of [...declaredNames(node), keyOf(node)]) {
        const problem =
          name && isNameWithPlaceholder(name) && templates.whyUnknown(name, this.suppliers.get(name) ?? []);
        if (problem) return new MacroError(problem.reason, file, name, fixOfWord(file, name, problem));
      }
    }
    return undefined;
  }

  /** The path of the file, as a text in which its top-level variables can be pasted. */
  pathPattern(): Pattern {
    const { file, analysis, templates } = this.facts;
    return parsePattern(file.path ?? '', templates.namesAt(analysis.root));
  }

  /** In each module, the statements that mention its item are built anew, and the others stay as they are written. */
  repeatModule(path: Pattern, variables: VariableSet): ModuleRepetition {
    const { analysis, templates, file } = this.facts;
    const { body } = analysis.root as t.Program;
    const whole = this.repetitionOf(analysis.root, IN_PLACE, [...variables], NONE);
    const names = templates.namesAt(analysis.root);
    const isInComment = ({ start, end, leadingComments }: t.Node): boolean =>
      parsePattern(
        file.text.slice(leadingComments?.[0]?.start ?? start ?? 0, end ?? 0),
        names,
      ).placeholders.some(({ binding }) =>
        [...(this.sources.get(binding) ?? [])].every((each) => variables.has(each)),
      );
    const varying = new Set<t.Node | undefined>();
    for (const statement of body) {
      const isImportOfMacros = statement.type === 'ImportDeclaration' && statement.source.value === PACKAGE;
      if (isImportOfMacros || !(whole.mentions(statement) || isInComment(statement))) continue;
      varying.add(statement);
      const isPlaced = this.repetitions.has(statement) || this.directiveStatements.has(statement);
      if (!isPlaced && !templates.leavesNoCode(statement))
        this.repetitions.set(statement, { ...whole, node: statement, followers: [], levels: [] });
    }
    // So does a statement that uses one of those, or a name that one of them may generate.
    const generated = analysis.bindings.filter(({ name }) => mayHavePlaceholder(name));
    for (const [name, uses] of analysis.free) {
      if (!isStandardGlobal(name) && generated.some((pattern) => mayGive(pattern.name, name)))
        for (const { node } of uses) varying.add(analysis.statementOf(node));
    }
    const locals: Binding[] = [];
    for (const statement of varying) {
      for (const { occurrence, binding } of analysis.namesByStatement.get(statement as t.Node) ?? []) {
        if (binding?.declarations[0] !== occurrence || templates.owner(binding)) continue;
        locals.push(binding);
        for (const { node } of binding.references) varying.add(analysis.statementOf(node));
      }
    }
    for (const { binding } of path.placeholders) {
      templates.named.add(binding);
      templates.bindConstant(binding);
    }
    return { ...whole, path, locals };
  }

  private addDeclaration(declarator: t.Node, added: readonly RepeatingVariable[], outer: VariableSet): void {
    const { analysis, templates } = this.facts;
    if (!this.variables.has(declarator)) {
      const isOfModule = this.inPath.size > 0 && analysis.scopeOf(declarator) === analysis.scope;
      // Inside a copy, it is an ordinary constant.
      if (added.length === 0 && !isOfModule) return;
      for (const binding of this.bindingsOf(declarator)) templates.addRepeating(binding);
    }
    this.declarations.set(declarator, this.repetitionOf(declarator, IN_PLACE, added, outer));
  }

  private addRepetition(
    node: t.Node,
    kind: Repeatable,
    added: readonly RepeatingVariable[],
    outer: VariableSet,
  ): void {
    const { analysis } = this.facts;
    const plain = declaredNames(declarationOf(node)).find(({ name }) => !mayHavePlaceholder(name));
    if (plain && analysis.binding(plain)?.declarations[0].kind.match(/^(const|let)$/)) {
      const reason = `This declaration is repeated as a whole, so it would declare \`${plain.name}\` once for each item. Put a placeholder in that name too.`;
      throw new MacroError(reason, this.facts.file, plain);
    }
    const leader = this.repetitions.get(signatureBefore(node, analysis) as t.Node);
    if (leader) {
      leader.followers.push(node);
      this.repetitions.set(node, leader);
      return;
    }
    this.repetitions.set(node, this.repetitionOf(node, kind, added, outer));
  }

  private repetitionOf(
    node: t.Node,
    kind: Repeatable,
    added: readonly RepeatingVariable[],
    outer: VariableSet,
  ): Repetition {
    const { analysis } = this.facts;
    const fixed = new Set(outer);
    const levels = [...this.variables.values()]
      .filter((each) => added.includes(each))
      .map((variable) => {
        fixed.add(variable);
        const isReady = ([binding, sources]: [Binding, VariableSet]): boolean =>
          sources.has(variable) &&
          [...sources].every((each) => fixed.has(each)) &&
          !this.variables.has(binding.declarations[0].owner) &&
          (node === binding.declarations[0].owner ||
            node === analysis.root ||
            !analysis.contains(node, binding.declarations[0].node));
        return { variable, constants: [...this.sources].filter(isReady).map(([binding]) => binding) };
      });
    const mentions = (part: t.Node): boolean =>
      find(part, (each) => added.some((variable) => this.mentionsAt(each).has(variable))) !== undefined;
    return { node, kind, followers: [], levels, mentions };
  }
}

function union(sets: readonly VariableSet[]): VariableSet {
  const filled = sets.filter(({ size }) => size > 0);
  return filled.length <= 1 ? (filled[0] ?? NONE) : new Set(filled.flatMap((set) => [...set]));
}

/** The overload just before a function or a method, if it has the same pasted name. */
function signatureBefore(node: t.Node, analysis: ScopeAnalysis): t.Node | undefined {
  const nameOf = (each: t.Node): string | undefined =>
    declaredNames(declarationOf(each))[0]?.name ?? nameOfMember(each);
  const siblings = fields(analysis.parent(node) as t.Node).body;
  const before = Array.isArray(siblings) ? siblings[siblings.indexOf(node) - 1] : undefined;
  const { type } = declarationOf(before ?? node);
  const isSignature = type === 'TSDeclareFunction' || type === 'TSDeclareMethod';
  return before && isSignature && nameOf(before) === nameOf(node) && mayHavePlaceholder(nameOf(node) ?? '')
    ? before
    : undefined;
}

/** Finds each `const verb = each(list)`, and lets placeholders name it. */
function findRepeatingVariables({
  analysis,
  calls,
  templates,
  mutations,
  file,
}: CallFacts): Map<t.Node, RepeatingVariable> {
  const variables = new Map<t.Node, RepeatingVariable>();
  const repeating = [...calls.values()]
    .filter(isRepeating)
    .sort((a, b) => (a.node.start ?? 0) - (b.node.start ?? 0));
  for (const call of repeating) {
    const declarator = analysis.parent(analysis.wrapped(call.node));
    if (declarator?.type !== 'VariableDeclarator') continue;
    const declaration = analysis.parent(declarator) as t.VariableDeclaration;
    const outer = analysis.parent(declaration);
    const ids = declaredNames(declarator);
    const bindings = ids.map((id) => analysis.binding(id) as Binding);
    const refuse = (at: t.Node, reason: string): MacroError => new MacroError(reason, file, at);
    const pasted = ids.find(({ name }) => mayHavePlaceholder(name));
    if (pasted)
      throw refuse(
        call.node,
        `${call.name}() needs a template here, to give the value of each \`${pasted.name}\`. Write \`${call.macro.usage}\`.`,
      );
    if (outer?.type === 'ExportNamedDeclaration') {
      throw refuse(
        declarator.id,
        'A repeating variable leaves no code, so it cannot be exported. Export its list, and repeat over that in each file.',
      );
    }
    if (declaration.kind !== 'const' || !statementsOf(outer)) {
      throw refuse(
        declarator.id,
        `A repeating variable needs a \`const\` statement, as in \`const item = ${call.name}(list);\`.`,
      );
    }
    const [assignment] = bindings.flatMap((binding) => mutations.assignments(binding));
    if (assignment)
      throw refuse(
        assignment,
        'A repeating variable stands for a value, so it cannot be assigned to. Copy it first.',
      );
    for (const binding of bindings) templates.addRepeating(binding);
    variables.set(declarator, { call, pattern: declarator.id, bindings, dependencies: new Set() });
  }
  return variables;
}
