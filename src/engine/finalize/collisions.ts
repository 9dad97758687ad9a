// Names that two declarations or members claim. Only a generated one can be at fault: the parser saw the rest.
import type * as t from '@babel/types';
import { excerpt, type MacroError } from '../../support/errors.js';
import { holdsValues } from '../evaluate/typescript.js';
import type { Expansion } from '../expand/expand-calls.js';
import { keyOf, nameOfMember } from '../../syntax/members.js';
import type { Declaration, BindingKind, Scope } from '../../syntax/scope.js';
import { fields } from '../../syntax/tree.js';
import type { Mark } from '../template/marks.js';
import type { OutputBinding, OutputBindings } from './output-binding.js';

export interface Claim {
  readonly node: t.Node;
  readonly mark: Mark;
}

/** An error that names both claims, at the one that is generated. */
export function collision(what: string, first: Claim, second: Claim): MacroError {
  const isGenerated = ({ mark }: Claim): boolean =>
    Boolean(mark.pasted ?? mark.variable?.renamed ?? mark.frame.caller);
  const [old, fresh] = isGenerated(second) ? [first, second] : [second, first];
  const item = old.mark.frame === fresh.mark.frame ? '' : old.mark.frame.describe();
  const written = `\`${excerpt(old.mark.frame.unit.file, old.node)}\` on line ${old.node.loc?.start.line}`;
  return fresh.mark.frame.error(
    fresh.node,
    `Duplicate ${what}: ${item || written} gives it too. Change one of the two, or add a prefix or an index to the pasted name.`,
  );
}

const MERGES = new Set([
  'interface interface',
  'class interface',
  'class namespace',
  'function namespace',
  'namespace overload',
  'enum namespace',
  'namespace namespace',
  'interface namespace',
  'namespace type',
  'function overload',
  'overload overload',
]);
/** These merge too, but not if it takes two items to repeat them. */
const REPEATS = new Set<BindingKind>(['var', 'enum']);

export function checkMerge(bindings: OutputBindings, binding: OutputBinding, added: Declaration): void {
  const mark = bindings.markOf(added.node);
  // Each declaration was checked against those before it, so the ends of a long list stand for it all.
  const { declarations } = binding;
  for (const old of declarations.length > 8 ? [declarations[0], ...declarations.slice(-4)] : declarations) {
    const oldMark = bindings.markOf(old.node);
    if (!(old.space & added.space) || (mark.variable && mark.variable === oldMark.variable)) continue;
    if (MERGES.has([old.kind, added.kind].sort().join(' ')) || isTypeNamespace(old) || isTypeNamespace(added))
      continue;
    if (old.kind === added.kind && REPEATS.has(old.kind)) {
      if (old.kind === 'var' ? oldMark.frame === mark.frame : old.node.loc !== added.node.loc) continue;
    }
    throw collision(
      `name \`${binding.name}\``,
      { node: old.node, mark: oldMark },
      { node: added.node, mark },
    );
  }
}

function isTypeNamespace({ owner }: Declaration): boolean {
  return owner.type === 'TSModuleDeclaration' && !holdsValues(owner);
}

/** A body may not declare the name of a parameter again, and a `var` may not pass a `let` of its name. */
export function checkShadowing(bindings: OutputBindings, binding: OutputBinding): void {
  if (binding.isDisplaced) return;
  for (const declaration of binding.declarations) {
    const rivals: Scope[] = [];
    for (let { scope } = declaration; scope !== declaration.home; scope = scope.parent as Scope)
      rivals.push(scope);
    const { node, parent } = declaration.home;
    const hasParameters = parent && ('params' in parent.node || parent.node.type === 'CatchClause');
    if (hasParameters && fields(parent.node).body === node) rivals.push(parent);
    for (const scope of rivals) {
      const rival = bindings.declaredIn(scope, binding.name);
      if (!rival || !(rival.space & declaration.space) || !(rival.open ?? binding.open)) continue;
      const claim = ({ node }: Declaration): Claim => ({ node, mark: bindings.markOf(node) });
      throw collision(`name \`${binding.name}\``, claim(rival.declarations[0]), claim(declaration));
    }
  }
}

function canShare(a: t.Node, b: t.Node): boolean {
  const kinds = [a, b].map((member) => fields(member).kind as unknown as string | undefined);
  if (kinds.includes('get') && kinds.includes('set')) return fields(a).static === fields(b).static;
  return kinds[0] === kinds[1] && (a.type === 'TSDeclareMethod' || b.type === 'TSDeclareMethod');
}

/** Checks the members of an object, a class, an enum or a JSX tag. */
export function checkMembers({ marks, root }: Expansion, members: readonly t.Node[]): void {
  if (members.length < 2) return;
  const markOf = (member: t.Node): Mark | undefined => {
    const mark = marks.get(member) ?? marks.get(keyOf(member) as t.Node);
    return marks.has(member) || mark?.pasted ? mark : undefined;
  };
  if (!members.some(markOf)) return;
  const seen = new Map<string, t.Node[]>();
  for (const member of members) {
    const name = nameOfMember(member);
    if (name === undefined) continue;
    const isPrivate = (fields(member).key as t.Node | undefined)?.type === 'PrivateName';
    const id = `${isPrivate ? 'private' : fields(member).static ? 'static' : 'own'} ${name}`;
    const others = seen.get(id) ?? [];
    const rival = others.find((other) => !canShare(other, member) && (markOf(other) ?? markOf(member)));
    if (rival) {
      const claim = (each: t.Node): Claim => ({
        node: keyOf(each) as t.Node,
        mark: markOf(each) ?? { frame: root },
      });
      throw collision(`key \`${name}\``, claim(rival), claim(member));
    }
    seen.set(id, [...others, member]);
  }
}
