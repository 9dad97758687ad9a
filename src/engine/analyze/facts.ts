// What the analysis finds out about a file. Nothing here has been evaluated.
import type * as t from '@babel/types';
import type { MacroUse } from '../../effects/flow/source.js';
import type { SourceFile } from '../../support/errors.js';
import type { Demand, FrameLayout } from '../evaluate/frame.js';
import type { Binding, ScopeAnalysis } from '../../syntax/analysis.js';
import type { CommentOwners } from '../../syntax/comments.js';
import type { Exports } from '../../syntax/exports.js';
import type { Mutations } from '../../syntax/mutation.js';
import type { Dialect, Quote } from '../../syntax/nodes.js';
import type { NameNode } from '../../syntax/scope.js';
import { unwrap } from '../../syntax/tree.js';
import type { Pattern } from '../template/placeholders.js';
import type { Template, Templates } from '../template/template.js';
import type { Warnings } from '../../support/warnings.js';

export interface Source {
  readonly file: SourceFile;
  readonly program: t.Program;
  readonly dialect: Dialect;
  /** The specifiers by which the file can import the macros. */
  readonly packages: readonly string[];
  /** The macros that it imports from other files. */
  readonly links?: Links | undefined;
  /** Its imports of build modules, by their paths. */
  readonly buildImports?: ReadonlySet<t.Node> | undefined;
  /** Its scopes, if they are known already. */
  readonly analysis?: ScopeAnalysis | undefined;
  /** Set for a script of a component, whose markup and other script can use its top-level names. */
  readonly component?: Component | undefined;
}

export interface Links {
  readonly files: readonly LinkedFile[];
  readonly aliases: readonly MacroAlias[];
}

/** A file that defines shared macros. */
export interface LinkedFile {
  readonly file: SourceFile & { readonly path: string };
  /** Its definitions, with one import that stands for all its other top-level names. */
  readonly program: t.Program;
  /** What the whole file says. */
  readonly analysis: ScopeAnalysis;
  readonly exports: Exports;
  /** The import by which the file being expanded came to it, perhaps through others. */
  readonly specifier: string;
}

/** A name that an import gives to a shared macro. */
export interface MacroAlias {
  readonly local: t.Node;
  /** The names that lead from `local` to the macro, if that is a namespace. */
  readonly members: readonly string[];
  /** The name in the macro's `const`. */
  readonly definition: t.Node;
}

export interface Component {
  /** A line outside the script that may assign to the top-level name, or change its object. */
  lineThatMayChange(name: string): number | undefined;
}

/** What the analysis has to know of a macro. `expand/macro.ts` adds what each kind does. */
export interface Signature {
  readonly kind: 'template' | 'helper' | 'reference' | 'directive' | 'class' | 'definition' | 'join';
  /** How to call it, for errors. */
  readonly usage: string;
  /** The fewest and the most arguments, not counting a template. */
  readonly arguments: readonly [number, number];
  /** Whether it expands its template once, with the arguments as the parameters, and not once for each item. */
  readonly isSingle?: boolean;
  /** Whether its template may be left out. */
  readonly isTemplateOptional?: boolean;
  /** Whether, with no template, it declares a repeating variable. */
  readonly repeats?: boolean;
  /** Whether it may also be the tag of a template literal. */
  readonly isTag?: boolean;
  /** Whether any part of the calling file can change what it gives. */
  readonly readsWholeFile?: boolean;
  /** Whether it gives the text of a file. */
  readonly givesText?: boolean;
  /** The module that has a function of the same name for run time. */
  readonly runtimeModule?: string;
  /** Whether it gives a list of files, of which the output gets only what it uses. */
  readonly listsFiles?: boolean;
  /** For a definition: the macro that a call of the defined name is. */
  readonly defines?: Signature;
}

/** A call of a macro in the source. */
export interface Call<M extends Signature = Signature> {
  readonly node: t.CallExpression | t.TaggedTemplateExpression;
  /** As the user knows it. */
  readonly name: string;
  readonly macro: M;
  /** Without the template. */
  readonly args: readonly t.Node[];
  readonly template: Template | undefined;
  /** Set for `.export`, to the kind of module that the macro was imported by. */
  readonly exports: 'esm' | 'commonjs' | undefined;
}

export interface MacroImport {
  readonly binding: Binding;
  /** Nothing, where the binding holds all the macros. */
  readonly imported: { readonly name: string; readonly node: t.Node } | undefined;
  readonly style: 'esm' | 'commonjs';
  readonly source: t.StringLiteral;
}

/** What is known once the calls are found. The later steps of the analysis start from this. */
export interface CallFacts<M extends Signature = Signature> {
  readonly file: SourceFile;
  readonly analysis: ScopeAnalysis;
  readonly mutations: Mutations;
  readonly templates: Templates;
  readonly calls: ReadonlyMap<t.Node, Call<M>>;
}

/** Something whose name has a placeholder of the template in its value, as in `const $x$ = each(xs, (x) => …)`. */
export interface RepeatedDeclaration {
  /** What is repeated: a property, a member, an assignment, or for a variable its declarator. */
  readonly node: t.Node;
  readonly call: t.Node;
  /** The identifiers in its name that may have placeholders. */
  readonly names: readonly NameNode[];
  readonly suppliers: Suppliers;
}

/** A chain of directly nested templates whose parameters a name can use, and the ways in which it goes on. */
export interface Suppliers {
  /** Outermost first. */
  readonly templates: readonly Template[];
  /** The longer chain, if the name also needs the template of a call that is the result of the last one. */
  through(template: Template): Suppliers | undefined;
}

/** `const verb = each(list)` */
export interface RepeatingVariable {
  readonly call: Call;
  /** The name, or the pattern that takes an item apart. */
  readonly pattern: t.Node;
  readonly bindings: readonly Binding[];
  /** The repeating variables that its list uses, however indirectly. */
  dependencies: ReadonlySet<RepeatingVariable>;
}

/** A kind of node that a repeating variable can repeat. */
export interface Repeatable {
  /**
   * If the node is of this kind: the parts of it that make it repeat, by mentioning a repeating variable. Of an
   * identifier, only the name counts.
   */
  triggers(node: t.Node, parent: t.Node, survey: Survey): readonly (t.Node | null | undefined)[] | undefined;
}

/** What is known of the parts of a node, when its own kind is looked for. */
export interface Survey {
  readonly analysis: ScopeAnalysis;
  /** The variables that the part mentions, and that nothing inside it repeats. */
  mentions(part: t.Node): ReadonlySet<RepeatingVariable>;
  /** The variables for which the part itself would repeat. */
  repeats(part: t.Node): ReadonlySet<RepeatingVariable>;
}

/** A node that is repeated once for each item of some repeating variables. */
export interface Repetition {
  readonly node: t.Node;
  readonly kind: Repeatable;
  /** The overloads and the implementation that follow a signature, and are repeated together with it. */
  readonly followers: t.Node[];
  /** Outermost first. With each come the constants that can be computed once it has a value. */
  readonly levels: readonly {
    readonly variable: RepeatingVariable;
    readonly constants: readonly Binding[];
  }[];
  /** Whether a part of the node mentions one of its variables. */
  mentions(part: t.Node): boolean;
}

export interface ModuleRepetition extends Repetition {
  /** The path of the file, with its placeholders. */
  readonly path: Pattern;
  /** The bindings of which each module has its own, since their values may depend on the item. */
  readonly locals: readonly Binding[];
}

export interface Repetitions {
  /** By declarator. */
  readonly variables: ReadonlyMap<t.Node, RepeatingVariable>;
  /** By node, and by each of its followers. */
  readonly byNode: ReadonlyMap<t.Node, Repetition>;
  /**
   * By declarator: each repeating variable, and each constant that is computed from one outside all that it repeats.
   * Such a declaration runs once for each item of the variables that it uses.
   */
  readonly declarations: ReadonlyMap<t.Node, Repetition>;
  /** For each name of those: the repeating variables that its value depends on. */
  readonly sources: ReadonlyMap<Binding, ReadonlySet<RepeatingVariable>>;
  /** Set for a module template: the whole program is repeated for the variables that its path names. */
  readonly module?: ModuleRepetition | undefined;
}

/** An expression that goes on from a list of files, as `files('./*.md').length` does. */
export interface FileChain {
  /** Whether other code has the same items, so that copies of them would not do. */
  readonly isShared: boolean;
  /** It is `needed` only if it uses nothing but the list. Any other name may have another value at run time. */
  readonly demand: Demand;
}

/** What the analysis is told of the macros and the positions. */
export interface Language<M extends Signature> {
  readonly macros: ReadonlyMap<string, M>;
  readonly repeatables: readonly Repeatable[];
}

export interface Facts<M extends Signature = Signature> extends Omit<Source, 'analysis'>, CallFacts<M> {
  readonly warnings: Warnings;
  readonly comments: CommentOwners;
  /** That of the file's own frame. */
  readonly layout: FrameLayout;
  /** The expressions that use an export of a build module, and may come to a primitive. */
  readonly buildUses: ReadonlySet<t.Node>;
  readonly buildBindings: ReadonlySet<Binding>;
  readonly imports: readonly MacroImport[];
  /** The file's own style, for new strings. */
  readonly quote: Quote;
  /** By what is repeated, and by the call. */
  readonly repeatedDeclarations: ReadonlyMap<t.Node, RepeatedDeclaration>;
  readonly repetitions: Repetitions;
  /** The calls such as `doc(…);` before each declaration. */
  readonly directives: ReadonlyMap<t.Node, readonly Call<M>[]>;
  /** The nodes that hold a placeholder or a macro other than a helper, and so are no ordinary code yet. */
  readonly needsExpansion: ReadonlySet<t.Node>;
  /** The arguments, items and conditions whose values are not needed. */
  readonly demands: ReadonlyMap<t.Node, Demand>;
  /** The identifiers that have placeholders. */
  readonly pastedNames: readonly t.Node[];
  /** The calls whose callbacks call a helper on their own parameters, as `names.map((x) => toCase(x, 'snake'))` does. */
  readonly helperUsers: ReadonlySet<t.Node>;
  readonly fileChains: ReadonlyMap<t.Node, FileChain>;
}

export function isCallOf<M extends Signature, K extends Signature['kind']>(
  call: Call<M> | undefined,
  kind: K,
): call is Call<M & { kind: K }> {
  return call?.macro.kind === kind;
}

/** The call, if the expression is one of a macro that can make statements. */
export function declaringCall<M extends Signature>(
  { calls }: CallFacts<M>,
  expression: t.Node,
): Call<M> | undefined {
  const call = calls.get(unwrap(expression));
  return (call?.macro.kind === 'template' && !isRepeating(call)) || call?.macro.kind === 'class'
    ? call
    : undefined;
}

/** Whether the call is `each(list)`, with no template. */
export function isRepeating({ macro, template }: Call): boolean {
  return Boolean(macro.repeats) && !template;
}

/** What a call does with its arguments, if it calls a macro. */
export function macroUseOf({ calls, repetitions, analysis }: Facts, node: t.Node): MacroUse | undefined {
  const call = calls.get(node);
  if (!call) return undefined;
  const { args, macro, template } = call;
  const pattern = repetitions.variables.get(analysis.parent(analysis.wrapped(node)) as t.Node)?.pattern;
  const isInvoked = macro.kind === 'template' && template !== undefined;
  return {
    args,
    isSingle: Boolean(macro.isSingle),
    targets: isInvoked ? template.params : pattern ? [pattern] : [],
    template: isInvoked ? template.node : undefined,
  };
}
