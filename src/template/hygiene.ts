// Decides, in the expanded program, which declaration each name refers to. Spelling alone would let one
// name capture another; the marks say what was meant, and whatever is in the way gets renamed.
import type * as t from '@babel/types';
import { hasIdentity } from '../evaluate/data.js';
import { type Frame, UNSET, type Variable } from '../evaluate/frame.js';
import { isStandardGlobal } from '../evaluate/realm.js';
import { getOrCreate } from '../maps.js';
import { isWritten } from '../syntax/mutation.js';
import { isReserved } from '../syntax/names.js';
import {
  type Declaration,
  type Occurrence,
  type Scope,
  scanScopes,
  type ScopeVisitor,
} from '../syntax/scope.js';
import { isFunction, unwrap } from '../syntax/tree.js';
import { checkMerge, checkShadowing } from './collisions.js';
import type { Context } from './context.js';
import type { Mark } from './marks.js';
import { isPrivate, isShared, Template } from './template.js';

/** A binding of the expanded program. */
export interface Entity {
  /** Before any renaming for hygiene's sake. */
  readonly name: string;
  readonly scope: Scope;
  readonly declarations: [Declaration, ...Declaration[]];
  references: readonly Occurrence[];
  space: number;
  /** What its plain declarations were in the source. */
  variables: Variable[] | undefined;
  /** Set if any name that is spelled like it may refer to it, as for a pasted name. */
  open: Mark | undefined;
  /** Whether it has to give up its name. */
  isDisplaced: boolean;
}

export const RELIED_ON: ReadonlySet<string> = new Set(['undefined', 'NaN', 'Infinity']);
const RELIED_ON_BY_COMMONJS = new Set(['exports', 'module', 'require', '__dirname', '__filename']);

/** Most generated names have no reference or one, and an empty array grows room for many. */
const UNUSED: readonly Occurrence[] = [];

export class Hygiene {
  readonly entities: Entity[] = [];
  /** The references that nothing in the file answers. */
  readonly free: Occurrence[] = [];
  private readonly tables = new Map<Scope, Map<string, Entity>>();
  /** These are found by variable: thousands of them may have one name and one scope. */
  private readonly privates = new Map<Variable, Entity>();

  constructor(
    private readonly context: Context,
    program: t.Program,
    enter: ScopeVisitor['enter'],
  ) {
    const references: Occurrence[] = [];
    scanScopes(program, {
      declare: (each) => this.declare(each),
      refer: (each) => references.push(each),
      enter,
    });
    for (const entity of this.entities) checkShadowing(this, entity);
    for (const reference of references) this.refer(reference);
  }

  /** The mark of a generated name, or the like for one that the user wrote outside the templates. */
  markOf(node: t.Node): Mark {
    const { marks, analysis, root } = this.context;
    const mark = marks.get(node);
    if (mark) return mark;
    const binding = analysis.binding(node);
    return { frame: root, variable: binding && root.variable(binding) };
  }

  declaredIn(scope: Scope, name: string): Entity | undefined {
    return this.tables.get(scope)?.get(name);
  }

  /** Whether code counts on the name's usual meaning, so that a pasted declaration may not take it. */
  isReliedOn({ name, scope }: Entity): boolean {
    return (
      RELIED_ON.has(name) || (!scope.parent && this.context.isCommonJs && RELIED_ON_BY_COMMONJS.has(name))
    );
  }

  private declare(declaration: Declaration): void {
    const { node, home, space } = declaration;
    const mark = this.markOf(node);
    const { variable } = mark;
    const name = variable?.renamed ?? node.name;
    const owned = variable && isPrivate(variable) ? variable : undefined;
    let entity = owned ? this.privates.get(owned) : this.declaredIn(home, name);
    // Passed code can be written out twice, and then declares its locals twice.
    if (entity && entity.scope === home) {
      checkMerge(this, entity, declaration);
      entity.declarations.push(declaration);
      entity.space |= space;
      if (variable) (entity.variables ??= []).push(variable);
    } else {
      const isDisplaced = owned !== undefined;
      entity = {
        name,
        scope: home,
        declarations: [declaration],
        references: UNUSED,
        space,
        variables: variable && [variable],
        open: undefined,
        isDisplaced,
      };
      this.entities.push(entity);
      if (owned) this.privates.set(owned, entity);
      else getOrCreate(this.tables, home, () => new Map<string, Entity>()).set(name, entity);
    }
    const source = variable?.frame.run ? variable.binding?.declarations[0] : undefined;
    if (
      !variable ||
      variable.renamed !== undefined ||
      (!owned && source && isShared(source, this.context.analysis))
    ) {
      entity.open ??= mark;
    }
  }

  private refer(reference: Occurrence): void {
    const mark = this.markOf(reference.node);
    const { variable } = mark;
    const isOwned = variable && isPrivate(variable);
    const entity = isOwned ? this.privates.get(variable) : this.resolve(reference, mark);
    if (entity) {
      if (entity.references === UNUSED) entity.references = [reference];
      else (entity.references as Occurrence[]).push(reference);
      if (mark.pasted) this.checkChange(reference, mark.pasted, entity, mark.frame);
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

  /** The entities that answer to the name from `scope` outwards. */
  private *visible(name: string, from: Scope | undefined, space: number): Generator<Entity, undefined> {
    for (let scope = from; scope; scope = scope.parent) {
      const entity = this.declaredIn(scope, name);
      if (entity && entity.space & space) yield entity;
    }
  }

  private resolve(reference: Occurrence, mark: Mark): Entity | undefined {
    const name = mark.variable?.renamed ?? reference.node.name;
    const local = mark.pasted && this.privateNamed(name, reference, mark.frame);
    for (let scope: Scope | undefined = reference.scope; scope; scope = scope.parent) {
      const entity = this.declaredIn(scope, name);
      const isHere = entity !== undefined && (entity.space & reference.space) !== 0;
      if (local && local.scope === scope && !(isHere && entity.open))
        return this.unambiguous(local, reference, mark, scope);
      if (!isHere) continue;
      if (!this.sees(reference, mark, entity)) entity.isDisplaced = true;
      else if (!mark.pasted || entity.open || !entity.variables?.[0]?.frame.run) return entity;
      else return this.unambiguous(entity, reference, mark, scope.parent);
    }
    return undefined;
  }

  /** A plain name at the top of one of the templates that a pasted reference is inside. */
  private privateNamed(name: string, { space }: Occurrence, from: Frame): Entity | undefined {
    for (let frame: Frame | undefined = from; frame; frame = frame.caller) {
      if (!(frame.layout instanceof Template)) continue;
      for (const binding of frame.layout.privates.get(name) ?? []) {
        const entity = this.privates.get(frame.variable(binding));
        if (entity && entity.space & space) return entity;
      }
    }
    return undefined;
  }

  /** A pasted reference has found a plain local of its template. The user may not have foreseen that. */
  private unambiguous(
    local: Entity,
    { node, space }: Occurrence,
    mark: Mark,
    from: Scope | undefined,
  ): Entity {
    const outer = this.visible(local.name, from, space).next().value;
    if (!outer) return local;
    const [inner, other] = [local, outer].map(({ declarations }) => declarations[0].node.loc?.start.line);
    throw mark.frame.error(
      node,
      `The pasted name \`${local.name}\` is ambiguous: it matches the template's own \`${local.name}\` on line ${inner}, ` +
        `and the one outside it on line ${other}. Rename the template's local.`,
    );
  }

  private sees(reference: Occurrence, mark: Mark, entity: Entity): boolean {
    const { variable } = mark;
    if (variable && entity.variables?.includes(variable)) return true;
    if (entity.open && this.isReliedOn(entity)) return mark.pasted !== undefined;
    if (entity.open)
      return variable?.renamed === undefined && !this.isHidden(reference, mark, entity, entity.open.frame);
    // As if written by hand, a pasted name sees the plain names of the code that it is expanded in.
    const owner = entity.variables?.[0]?.frame;
    return mark.pasted !== undefined && owner !== undefined && mark.frame.isWithin(owner);
  }

  /** Whether a pasted declaration of `maker` came between a name and its meaning only through an expansion. */
  private isHidden({ node, space }: Occurrence, mark: Mark, entity: Entity, maker: Frame): boolean {
    if (!mark.frame.caller) return false;
    const stack = mark.frame.stack();
    const passed = stack.find((frame) => frame.passed)?.passed;
    if (passed) {
      const receivers = passed.receiver.stack().filter((frame) => frame.run && !stack.includes(frame));
      const makers = maker.stack();
      if (!makers.some(({ run }) => receivers.some((receiver) => receiver.run === run))) return false;
      if (
        mark.variable ||
        isStandardGlobal(node.name) ||
        this.visible(node.name, entity.scope.parent, space).next().value
      ) {
        return true;
      }
      // An undeclared name is a global or a generated name. It cannot mean one that is being made from it.
      return makers.some((frame) => receivers.includes(frame)) && !isFunction(unwrap(passed.node));
    }
    const macro = stack.find(({ layout }) => layout instanceof Template && layout.definition);
    if (!macro || mark.pasted || maker.isWithin(macro) || macro.parent?.run) return false;
    const { analysis } = this.context;
    return !analysis.contains(entity.scope.node, (macro.layout as Template).node);
  }

  /** The build has used a variable's value. A pasted name that changes it shows only now. */
  private checkChange({ node }: Occurrence, source: t.Node, entity: Entity, frame: Frame): void {
    const { analysis, mutations, evaluator } = this.context;
    const variable = entity.variables?.[0];
    if (!variable || variable.value === UNSET || evaluator.codes.refusal(variable.value)) return;
    const mutates = hasIdentity(variable.value) && mutations.through([source]).length > 0;
    if (!mutates && !isWritten(analysis, source)) return;
    throw frame.error(
      node,
      `This changes \`${entity.name}\`, whose value the build has already used as a constant. Give the build a constant of its own.`,
    );
  }
}
