// Decides, in the expanded program, which declaration each name refers to. Spelling alone would let one
// name capture another; the marks say what was meant, and whatever is in the way gets renamed.
import type * as t from '@babel/types';
import { isDeferred } from '../../effects/code.js';
import { isTypeUse } from '../analyze/build-uses.js';
import type { Evaluator } from '../evaluate/evaluator.js';
import { UNSET, type Frame, type Variable } from '../evaluate/frame.js';
import { isStandardGlobal } from '../evaluate/realm.js';
import type { Expansion } from '../expand/expand-calls.js';
import { getOrCreate } from '../../support/maps.js';
import { isWritten } from '../../syntax/mutation.js';
import { isReserved, LITERAL_GLOBALS } from '../../syntax/names.js';
import {
  scanScopes,
  type Declaration,
  type Occurrence,
  type Scope,
  type ScopeVisitor,
} from '../../syntax/scope.js';
import { find, isFunction, unwrap } from '../../syntax/tree.js';
import type { Mark } from '../template/marks.js';
import { isMerging, isPrivate, Template } from '../template/template.js';
import { checkMerge, checkShadowing } from './collisions.js';
import type { OutputBinding, OutputBindings } from './output-binding.js';

const COMMONJS_NAMES = new Set(['exports', 'module', 'require', '__dirname', '__filename']);

/** Most generated names have no reference or one, and an empty array grows room for many. */
const UNUSED: readonly Occurrence[] = [];

export class Hygiene implements OutputBindings {
  /** The locals of a top-level statement that is as it was written may be left out. */
  readonly bindings: OutputBinding[] = [];
  /** The references that nothing in the file answers. */
  readonly free: Occurrence[] = [];
  private readonly tables = new Map<Scope, Map<string, OutputBinding>>();
  /** These are found by variable: thousands of them may have one name and one scope. */
  private readonly privates = new Map<Variable, OutputBinding>();

  /** The references that follow the name of a `const` or a `let`, and so may be in its value. */
  private readonly followers = new Map<Occurrence, Declaration>();

  constructor(
    private readonly expansion: Expansion,
    private readonly evaluator: Evaluator,
  ) {}

  /** Walks the output. `enter` sees each node on the way, but none inside a statement that is as it was written. */
  resolveNames(enter: ScopeVisitor['enter']): this {
    const { analysis, directives, editor, program } = this.expansion;
    const references: Occurrence[] = [];
    const latest = new Map<Scope, Declaration>();
    const changed = editor.changedStatements(analysis);
    scanScopes(program, {
      declare: (each) => {
        if (each.kind === 'const' || each.kind === 'let') latest.set(each.scope, each);
        this.declare(each);
      },
      refer: (each) => {
        const declaration = latest.get(each.scope);
        if (declaration?.node.name === each.node.name) this.followers.set(each, declaration);
        references.push(each);
      },
      enter,
      // Most of a large file has no macro in it. Its locals mean what they did, unless `rename` gives one a rival.
      takes: (statement, scope) => {
        const names =
          directives.size === 0 && !changed.has(statement) && analysis.namesByStatement.get(statement);
        if (!names) return false;
        enter(statement, scope, program);
        for (const { occurrence, binding } of names) {
          if (binding?.scope.parent) continue;
          if ('kind' in occurrence) this.declare({ ...occurrence, scope, home: scope });
          else references.push({ ...occurrence, scope });
        }
        return true;
      },
    });
    for (const binding of this.bindings) checkShadowing(this, binding);
    for (const reference of references) this.refer(reference);
    return this;
  }

  markOf(node: t.Node): Mark {
    const { marks, analysis, root } = this.expansion;
    const mark = marks.get(node);
    if (mark) return mark;
    const binding = analysis.binding(node);
    return { frame: root, variable: binding && root.variable(binding) };
  }

  declaredIn(scope: Scope, name: string): OutputBinding | undefined {
    return this.tables.get(scope)?.get(name);
  }

  /** Whether code counts on the name's usual meaning, so that a pasted declaration may not take it. */
  isReliedOn({ name, scope }: OutputBinding): boolean {
    return (
      LITERAL_GLOBALS.has(name) ||
      (!scope.parent &&
        COMMONJS_NAMES.has(name) &&
        this.expansion.imports.some(({ style }) => style === 'commonjs'))
    );
  }

  private declare(declaration: Declaration): void {
    const { node, home, space } = declaration;
    const mark = this.markOf(node);
    const { variable } = mark;
    const name = variable?.renamed ?? node.name;
    const owned = variable && isPrivate(variable) ? variable : undefined;
    let binding = owned ? this.privates.get(owned) : this.declaredIn(home, name);
    // Passed code can be written out twice, and then declares its locals twice.
    if (binding && binding.scope === home) {
      checkMerge(this, binding, declaration);
      binding.declarations.push(declaration);
      binding.space |= space;
      if (variable) (binding.variables ??= []).push(variable);
    } else {
      const isDisplaced = owned !== undefined;
      binding = {
        name,
        scope: home,
        declarations: [declaration],
        references: UNUSED,
        space,
        variables: variable && [variable],
        open: undefined,
        isDisplaced,
      };
      this.bindings.push(binding);
      if (owned) this.privates.set(owned, binding);
      else getOrCreate(this.tables, home, () => new Map<string, OutputBinding>()).set(name, binding);
    }
    const source = variable?.frame.invocation ? variable.binding?.declarations[0] : undefined;
    if (
      !variable ||
      variable.renamed !== undefined ||
      (!owned && source && isMerging(source, this.expansion.analysis))
    ) {
      binding.open ??= mark;
    }
  }

  private refer(reference: Occurrence): void {
    const mark = this.markOf(reference.node);
    const { variable } = mark;
    const isOwned = variable && isPrivate(variable);
    const binding = isOwned ? this.privates.get(variable) : this.resolve(reference, mark);
    if (binding) {
      if (binding.references === UNUSED) binding.references = [reference];
      else (binding.references as Occurrence[]).push(reference);
      if (binding.open && this.followers.has(reference)) this.checkInitialised(reference, binding, mark);
      if (mark.pasted) this.checkChange(reference, mark.pasted, binding, mark.frame);
      return;
    }
    const { name } = reference.node;
    if (variable) {
      throw mark.frame.error(
        reference.node,
        `\`${name}\` is not in scope where this code is expanded. Declare it outside the template, before the macro call.`,
      );
    }
    if (mark.pasted && isReserved(name)) {
      throw mark.frame.error(
        reference.node,
        `The pasted name \`${name}\` is a reserved word, and no pasted declaration has that name. Declare it, or add a prefix.`,
      );
    }
    this.free.push(reference);
  }

  /** `const $NAME$ = prefix + $NAME$` would throw. Its author wanted the text of the name. */
  private checkInitialised(
    reference: Occurrence,
    { declarations: [declaration], name }: OutputBinding,
    { frame }: Mark,
  ): void {
    const { init } = declaration.owner as t.VariableDeclarator;
    const isType = isTypeUse(reference.parent);
    if (
      this.followers.get(reference) !== declaration ||
      isType ||
      !init ||
      !find(init, (node) => node === reference.node, isDeferred)
    )
      return;
    throw frame.error(
      reference.node,
      `\`${name}\` is read in its own declaration, before it has a value. For the text of the name, use the parameter, as in \`toCase(name, 'constant')\`.`,
    );
  }

  /** The bindings that answer to the name from `scope` outwards. */
  private *visible(
    name: string,
    from: Scope | undefined,
    space: number,
  ): Generator<OutputBinding, undefined> {
    for (let scope = from; scope; scope = scope.parent) {
      const binding = this.declaredIn(scope, name);
      if (binding && binding.space & space) yield binding;
    }
  }

  private resolve(reference: Occurrence, mark: Mark): OutputBinding | undefined {
    const name = mark.variable?.renamed ?? reference.node.name;
    const local = mark.pasted && this.privateNamed(name, reference, mark.frame);
    for (let scope: Scope | undefined = reference.scope; scope; scope = scope.parent) {
      const binding = this.declaredIn(scope, name);
      const isHere = binding !== undefined && (binding.space & reference.space) !== 0;
      if (local && local.scope === scope && !(isHere && binding.open))
        return this.unambiguous(local, reference, mark, scope);
      if (!isHere) continue;
      if (!this.sees(reference, mark, binding)) binding.isDisplaced = true;
      else if (!mark.pasted || binding.open || !binding.variables?.[0]?.frame.invocation) return binding;
      else return this.unambiguous(binding, reference, mark, scope.parent);
    }
    return undefined;
  }

  /** A plain name at the top of one of the templates that a pasted reference is inside. */
  private privateNamed(name: string, { space }: Occurrence, from: Frame): OutputBinding | undefined {
    for (let frame: Frame | undefined = from; frame; frame = frame.caller) {
      if (!(frame.layout instanceof Template)) continue;
      for (const source of frame.layout.privates.get(name) ?? []) {
        const binding = this.privates.get(frame.variable(source));
        if (binding && binding.space & space) return binding;
      }
    }
    return undefined;
  }

  /**
   * A pasted reference has found a plain local of its template. If there is an outer name too, either may be meant:
   *
   *     const tmp = 0; each(['tmp'], (x) => { const tmp = 1; log($x$); });   // refused
   */
  private unambiguous(
    local: OutputBinding,
    { node, space }: Occurrence,
    mark: Mark,
    from: Scope | undefined,
  ): OutputBinding {
    const outer = this.visible(local.name, from, space).next().value;
    if (!outer) return local;
    const [inner, other] = [local, outer].map(({ declarations }) => declarations[0].node.loc?.start.line);
    throw mark.frame.error(
      node,
      `The pasted name \`${local.name}\` is ambiguous: it matches the template's own \`${local.name}\` on line ${inner}, ` +
        `and the one outside it on line ${other}. Rename the template's local.`,
    );
  }

  /**
   * Whether the reference means `binding`, which has its spelling and is the nearest in scope. If not, `binding` is in
   * the way and gets another name:
   *
   *     paste(tmp, (x) => () => { let tmp = 1; return x; });
   *     () => { let tmp_1 = 1; return tmp; };
   */
  private sees(reference: Occurrence, mark: Mark, binding: OutputBinding): boolean {
    const { variable } = mark;
    if (variable && binding.variables?.includes(variable)) return true;
    if (binding.open && this.isReliedOn(binding)) return mark.pasted !== undefined;
    if (binding.open)
      return variable?.renamed === undefined && !this.isHidden(reference, mark, binding, binding.open.frame);
    // As if written by hand, a pasted name sees the plain names of the code that it is expanded in.
    const owner = binding.variables?.[0]?.frame;
    return mark.pasted !== undefined && owner !== undefined && mark.frame.isWithin(owner);
  }

  /**
   * Whether a declaration that the frame `maker` pasted must not capture a name, because the name was written
   * outside the expansion: in passed code, or in a defined macro.
   *
   *     paste('Map', new Map(), (name, value) => { const $name$ = value; });
   *     const Map_1 = new Map();
   */
  private isHidden({ node, space }: Occurrence, mark: Mark, binding: OutputBinding, maker: Frame): boolean {
    if (!mark.frame.caller) return false;
    const stack = mark.frame.stack();
    const passed = stack.find((frame) => frame.passed)?.passed;
    if (passed) {
      const receivers = passed.receiver.stack().filter((frame) => frame.invocation && !stack.includes(frame));
      const makers = maker.stack();
      if (!makers.some(({ invocation }) => receivers.some((receiver) => receiver.invocation === invocation)))
        return false;
      if (
        mark.variable ||
        isStandardGlobal(node.name) ||
        this.visible(node.name, binding.scope.parent, space).next().value
      ) {
        return true;
      }
      // An undeclared name is a global or a generated name. In `paste('a', a, (x, v) => { const $x$ = v; })` it cannot
      // be the generated one, which would read itself. In a passed function it can, since that runs later.
      return makers.some((frame) => receivers.includes(frame)) && !isFunction(unwrap(passed.node));
    }
    const macro = stack.find(({ layout }) => layout instanceof Template && layout.definition);
    if (!macro || mark.pasted || maker.isWithin(macro) || macro.parent?.invocation) return false;
    const { analysis } = this.expansion;
    return !analysis.contains(binding.scope.node, (macro.layout as Template).node);
  }

  /**
   * Refuses a pasted name that changes a variable whose value the build has used. Which variable that is shows only now:
   *
   *     const list = ['list']; each(list, (x) => { $x$.push(1); });   // refused
   */
  private checkChange({ node }: Occurrence, source: t.Node, binding: OutputBinding, frame: Frame): void {
    const { analysis, pastedChanges } = this.expansion;
    const { evaluator } = this;
    const variable = binding.variables?.[0];
    if (!variable || variable.value === UNSET || evaluator.codes.refusal(variable.value)) return;
    if (!isWritten(analysis, source) && !pastedChanges.get(source)?.has(variable)) return;
    throw frame.error(
      node,
      `This changes \`${binding.name}\`, whose value the build has already used as a constant. Give the build a constant of its own.`,
    );
  }
}
