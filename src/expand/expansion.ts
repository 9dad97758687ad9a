import type * as t from '@babel/types';
import type { SourceFile } from '../errors.js';
import type { SourceCode } from '../evaluate/code.js';
import type { Evaluator } from '../evaluate/evaluator.js';
import { Frame, type Helper, layoutOf, type Unit, type Variable } from '../evaluate/frame.js';
import { Analysis } from '../syntax/analysis.js';
import { CommentOwners } from '../syntax/comments.js';
import { Mutations } from '../syntax/mutation.js';
import type { Quote } from '../syntax/nodes.js';
import type { Occurrence } from '../syntax/scope.js';
import { Bodies } from '../template/body.js';
import type { Build, Context, Dialect, Emit } from '../template/context.js';
import { Marks } from '../template/marks.js';
import { mayHavePlaceholder } from '../template/placeholders.js';
import { Preparer } from '../template/prepare.js';
import { Templates } from '../template/template.js';
import { CallFinder } from './calls.js';
import { Directives } from './directives.js';
import { Fragment } from './fragment.js';
import { Generated } from './generated.js';
import { Holders } from './holders.js';
import { findImports, type MacroImport } from './imports.js';
import { type Call, isCallOf } from './macro.js';
import { Positions } from './positions.js';
import { Site } from './site.js';
import { Statements } from './statements.js';
import { survey } from './survey.js';

export interface Source {
  readonly file: SourceFile;
  readonly program: t.Program;
  readonly dialect: Dialect;
  /** The specifiers by which the file can import the macros. */
  readonly packages: readonly string[];
  /** Set for a file that is only read, on behalf of one that imports it. */
  readonly isImported?: boolean;
  /** Whether to remember the item of each generated node, which costs time. */
  readonly tracksItems?: boolean | undefined;
}

/** One file under expansion: what is known of it, and the parts of the engine that work on it. */
export class Expansion implements Context {
  readonly file: SourceFile;
  readonly dialect: Dialect;
  readonly isImported: boolean;
  readonly isCommonJs: boolean;
  readonly quote: Quote;
  readonly origins: Map<t.Node, Frame> | undefined;
  readonly analysis: Analysis;
  readonly mutations: Mutations;
  readonly comments: CommentOwners;
  readonly templates: Templates;
  readonly marks: Marks;
  readonly root: Frame;
  readonly imports: readonly MacroImport[];
  readonly calls: ReadonlyMap<t.Node, Call>;

  readonly preparer: Preparer = new Preparer(this);
  readonly bodies = new Bodies(this);
  readonly holders = new Holders(this);
  readonly positions = new Positions(this);
  readonly statements = new Statements(this);
  readonly directives = new Directives(this);
  readonly generated = new Generated(this);

  /** The nodes that hold a placeholder or a macro other than a helper, and so are no ordinary code yet. */
  readonly expansive = new Set<t.Node>();
  /** The names of variables and types that have placeholders. */
  readonly pastedNames: t.Node[] = [];
  /** The calls whose callbacks call a helper on their own parameters. */
  readonly helperUsers = new Set<t.Node>();
  /** From each copy of a helper call that could not be evaluated, to the call. */
  readonly copiedHelpers = new Map<t.Node, t.Node>();
  readonly passedThis = new Map<t.Node, SourceCode>();
  readonly gensyms = new Set<string>();
  /** How many expansions the calls so far ask for, and how many of those have started. */
  expansions = 0;
  started = 0;

  constructor(
    source: Source,
    readonly evaluator: Evaluator,
  ) {
    this.file = source.file;
    this.dialect = source.dialect;
    this.isImported = source.isImported ?? false;
    this.marks = new Marks(source.file);
    this.origins = source.tracksItems ? new Map() : undefined;
    this.analysis = new Analysis(source.program);
    this.mutations = new Mutations(this.analysis);
    this.comments = new CommentOwners(source.program, source.file.text);
    this.templates = new Templates(this.analysis);
    this.root = new Frame(this, layoutOf(this.analysis.bindings));
    this.imports = findImports(this.analysis, source.packages, this.root);
    this.isCommonJs = this.imports.some(({ style }) => style === 'commonjs');
    this.quote = String(this.imports[0]?.source.extra?.raw).startsWith("'") ? "'" : '"';
    const finder = new CallFinder(this.analysis, this.templates, this.root);
    for (const each of this.imports) finder.addImport(each);
    this.calls = finder.calls;
    survey(this);
    this.directives.survey();
  }

  resolve({ node }: Occurrence, frame: Frame): Variable | undefined {
    const binding = this.analysis.binding(node);
    return binding ? frame.variable(binding) : this.generated.find(node.name);
  }

  helper(node: t.Node): Helper | undefined {
    const call = this.calls.get(node);
    if (!isCallOf(call, 'helper')) return undefined;
    return (args, frame, once) => call.macro.evaluate(args, new Site(this, call, frame), once);
  }

  expand(node: t.Node, frame: Frame): Unit | undefined {
    if (!this.expansive.has(node)) return undefined;
    const { expansions } = this;
    const built = this.preparer.one(node)(frame);
    this.expansions = expansions; // They count where they reach the output.
    return new Fragment(this, built, frame);
  }

  prepareMacro(node: t.Node): Build | undefined {
    const call = this.calls.get(node);
    if (call) return this.positions.value(call);
    return this.helperUsers.has(node) ? this.positions.helperUser(node) : undefined;
  }

  prepareMacroInList(node: t.Node, plain: () => Emit): Emit | undefined {
    if (this.directives.callOf(node)) return () => {};
    const emit = this.preparePosition(node, plain);
    return this.directives.byTarget.has(node) ? this.directives.wrap(node, emit ?? plain()) : emit;
  }

  private preparePosition(node: t.Node, plain: () => Emit): Emit | undefined {
    const { preparer, holders, positions, statements } = this;
    if (!this.expansive.has(node) && node.type !== 'VariableDeclaration')
      return statements.prepareInterface(node, plain);
    const holder = holders.get(node);
    if (holder?.node === node) return holders.prepare(holder);
    const inPlace =
      node.type === 'ExpressionStatement' ? statements.prepareCall(node) : positions.spliced(node);
    if (inPlace) return preparer.withCommentsAround(node, inPlace);
    return (
      statements.prepareDeclaration(node) ??
      statements.prepareWithPrelude(node, plain) ??
      statements.prepareInterface(node, plain)
    );
  }

  /** The comments before a holder that are repeated with it. */
  repeatedComments(node: t.Node): t.Comment[] {
    const leading = this.comments.leading(node);
    const adjacent = leading.length - this.comments.adjacent(node).length;
    const first = leading.findIndex(({ value }) => mayHavePlaceholder(value) && /\$\w+\$/.test(value));
    return leading.slice(first >= 0 ? Math.min(first, adjacent) : adjacent);
  }
}
