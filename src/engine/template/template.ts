import type * as t from '@babel/types';
import type { FrameLayout, Variable } from '../evaluate/frame.js';
import { getOrCreate } from '../../support/maps.js';
import type { Binding, ScopeAnalysis } from '../../syntax/analysis.js';
import { mayHavePlaceholder } from '../../syntax/names.js';
import type { Declaration, NameNode, Scope } from '../../syntax/scope.js';
import { declaredNames, fields, find, isFunction, type FunctionLiteral } from '../../syntax/tree.js';
import { explainUnknown, parsePattern, type UnknownWord } from './placeholders.js';

/** A function that is written in a macro call, and what the engine knows of its names. */
export class Template implements FrameLayout {
  /** Without TypeScript's `this` parameter, which takes no argument. */
  readonly params: readonly t.Node[];
  readonly firstReturn: t.Node | undefined;
  readonly slots = new Map<Binding, number>();
  readonly positions = new Map<Binding, number>();
  readonly bound = new Set<Binding>();
  /** What a placeholder can name: the parameters, and the constants at the top. */
  readonly names: Binding[] = [];
  /** The plain names at the top, of which each expansion has its own. */
  readonly privates = new Map<string, Binding[]>();

  constructor(
    readonly node: FunctionLiteral,
    /** The name that `defineMacro` gave it. */
    readonly definition?: Binding,
  ) {
    this.params = node.params.filter((param) => param.type !== 'Identifier' || param.name !== 'this');
    this.firstReturn = find(node.body, ({ type }) => type === 'ReturnStatement', isFunction);
  }
}

/** Whether the declaration adds to a name that exists beyond it, as an interface, an overload or a `declare` does. */
export function isMerging({ kind, owner, node }: Declaration, analysis?: ScopeAnalysis): boolean {
  const statement = owner.type === 'VariableDeclarator' ? analysis?.parent(owner) : owner;
  const isSignature =
    kind === 'overload' && analysis?.binding(node)?.declarations.every((each) => each.kind === 'overload');
  return kind === 'interface' || Boolean(isSignature) || Boolean(statement && fields(statement).declare);
}

/** Whether the variable needs a name of its own, because its declaration leaves the scope it was written in. */
export function isPrivate({ frame, binding, renamed, held }: Variable): boolean {
  if (!binding || held) return !held?.isAlone;
  const { layout } = frame;
  if (renamed !== undefined || !(layout instanceof Template)) return false;
  const isTop = layout.privates.get(binding.name)?.includes(binding) ?? false;
  return isTop && (frame.isInline || binding.scope.node !== layout.node.body);
}

/** The templates of one file. */
export class Templates {
  /** The bindings that a placeholder or a `typeof` names. */
  readonly named = new Set<Binding>();
  private readonly byNode = new Map<t.Node, Template>();
  private readonly namesByScope = new Map<Scope, Binding[]>();
  /** The parameters, and the constants that exist only during the build. */
  private readonly bound = new Set<Binding>();
  private readonly repeating = new Set<Binding>();
  private readonly buildTime = new Set<t.Node>();

  constructor(private readonly analysis: ScopeAnalysis) {}

  add(node: FunctionLiteral, definition?: Binding): Template {
    if (definition) this.buildTime.add(definition.declarations[0].owner);
    return getOrCreate(this.byNode, node, () => new Template(node, definition));
  }

  /** Gives each binding to its template, once all templates are known. */
  assignBindings(): void {
    for (const binding of this.analysis.bindings) {
      const template = this.owner(binding);
      if (!template) continue;
      const { kind, owner, node } = binding.declarations[0];
      const position = template.params.indexOf(node);
      if (position >= 0) template.positions.set(binding, position);
      else template.slots.set(binding, template.slots.size);
      const isParameter = owner === template.node && kind === 'param';
      const isTop = !isParameter && this.isTopBlock(binding.scope.node);
      if (isParameter) this.bind(binding);
      if (
        isParameter ||
        (isTop && kind === 'const' && !this.buildTime.has(owner) && !mayHavePlaceholder(binding.name))
      ) {
        template.names.push(binding);
        this.addName(binding);
      }
      if (isTop && !binding.declarations.every((declaration) => isMerging(declaration, this.analysis))) {
        getOrCreate(template.privates, binding.name, () => []).push(binding);
      }
    }
  }

  owner(binding: Binding): Template | undefined {
    for (let scope: Scope | undefined = binding.scope; scope; scope = scope.parent) {
      const template = this.byNode.get(scope.node);
      if (template) return template;
    }
    return undefined;
  }

  all(): Iterable<Template> {
    return this.byNode.values();
  }

  isTemplate(node: t.Node | undefined): boolean {
    return node !== undefined && this.byNode.has(node);
  }

  /** The innermost template that the node is written in. */
  around(node: t.Node): Template | undefined {
    const found = this.analysis.closest(this.analysis.parent(node), (each) => this.byNode.has(each));
    return found && this.byNode.get(found);
  }

  isBound(binding: Binding | undefined): boolean {
    return binding !== undefined && this.bound.has(binding);
  }

  /** Whether it is a repeating variable, or a constant that goes with one. It has a value only where it is repeated. */
  isRepeating(binding: Binding): boolean {
    return this.repeating.has(binding);
  }

  /** Lets placeholders name the binding. */
  addName(binding: Binding): void {
    const names = getOrCreate(this.namesByScope, binding.scope, () => []);
    if (!names.includes(binding)) names.push(binding);
  }

  addRepeating(binding: Binding): void {
    this.addName(binding);
    this.bound.add(binding);
    this.repeating.add(binding);
    this.buildTime.add(binding.declarations[0].owner);
  }

  private bind(binding: Binding): void {
    this.bound.add(binding);
    this.owner(binding)?.bound.add(binding);
  }

  /** Whether the declarator exists only during the build: it defines a macro, or a constant for names. */
  isBuildTime(declarator: t.VariableDeclarator): boolean {
    return this.buildTime.has(declarator);
  }

  /** Whether the statement declares a repeating variable or a constant of one, for which an item may need code after all. */
  declaresRepeating(statement: t.Node): boolean {
    return declaredNames(statement).some((id) => this.repeating.has(this.analysis.binding(id) as Binding));
  }

  leavesNoCode(statement: t.Node): boolean {
    if (statement.type !== 'VariableDeclaration') return statement.type === 'EmptyStatement';
    return statement.declarations.every((declarator) => this.isBuildTime(declarator));
  }

  /** Makes a constant exist only during the build, with all of its pattern. */
  bindConstant(binding: Binding): void {
    const { owner } = binding.declarations[0];
    if (owner.type !== 'VariableDeclarator' || this.repeating.has(binding)) return;
    this.buildTime.add(owner);
    for (const id of declaredNames(owner)) this.bind(this.analysis.binding(id) as Binding);
  }

  /** Whether the statement is at the top of a template: in its body, or in the branches of an `if` there. */
  isTop(statement: t.Node): boolean {
    const parent = this.analysis.parent(statement);
    return parent?.type === 'IfStatement'
      ? this.isTop(parent)
      : parent !== undefined && this.isTopBlock(parent);
  }

  isTopBlock(node: t.Node): boolean {
    const parent = this.analysis.parent(node);
    if (node.type !== 'BlockStatement' || !parent) return false;
    return this.byNode.has(parent) || (parent.type === 'IfStatement' && this.isTop(parent));
  }

  /** Why a `$word$` in a name is wrong. Nothing, if it names a parameter or is the real name of something outside the templates. */
  whyUnknown(node: NameNode, suppliers: readonly Template[]): UnknownWord | undefined {
    const names = this.namesAt(node, suppliers);
    const { unknown, placeholders } = parsePattern(node.name, names);
    if (unknown === undefined) return undefined;
    const binding = this.analysis.binding(node);
    const isReference = binding && binding.declarations.every((declaration) => declaration.node !== node);
    if (isReference && !this.owner(binding) && placeholders.length === 0) return undefined;
    return explainUnknown(unknown, names);
  }

  /**
   * What a placeholder at `node` can name, the innermost first. `suppliers` are the templates in the value
   * of a declaration whose name the node is, outermost first. A defined macro's parameters are its own
   * business, so they come last.
   */
  namesAt(node: t.Node, suppliers: readonly Template[] = []): Binding[] {
    const lexical: Binding[] = [];
    for (let scope: Scope | undefined = this.analysis.scopeOf(node); scope; scope = scope.parent) {
      lexical.push(...(this.namesByScope.get(scope) ?? []));
    }
    const defined = suppliers.findIndex(({ definition }) => definition);
    const namesOf = (templates: readonly Template[]): Binding[] =>
      templates
        .toReversed()
        .flatMap(({ names, node }) =>
          names.filter(({ scope }) => scope.node === node || scope.node === node.body),
        );
    if (defined < 0) return [...namesOf(suppliers), ...lexical];
    return [...namesOf(suppliers.slice(0, defined)), ...lexical, ...namesOf(suppliers.slice(defined))];
  }
}
