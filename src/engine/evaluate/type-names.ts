// From a name in a type to its declarations, through imports and re-exports.
import type * as t from '@babel/types';
import { bindingAt, resolveExport, TYPED_VALUES, TYPES } from '../../modules/resolve-export.js';
import { isForeign } from '../../support/errors.js';
import type { Binding } from '../../syntax/analysis.js';
import { importedName } from '../../syntax/exports.js';
import { TYPE, VALUE, type Scope } from '../../syntax/scope.js';
import { fields } from '../../syntax/tree.js';
import type { Frame } from './frame.js';
import type { ModuleLoader } from './module-loader.js';
import { Refusal } from './refusal.js';

/** Where a type is written. */
export interface TypePlace {
  readonly frame: Frame;
  readonly scope: Scope;
  /** The arguments of the generic types that it is inside. */
  readonly bound: ReadonlyMap<string, PlacedType>;
}

export interface PlacedType {
  readonly type: t.Node;
  readonly place: TypePlace;
}

export interface Named {
  readonly binding: Binding;
  readonly frame: Frame;
}

export class TypeNames {
  constructor(private readonly loader: ModuleLoader) {}

  /** Nothing, for a global, and for a member of anything but a module. */
  find(name: t.Node, { frame, scope }: TypePlace, space: number): Named | undefined {
    const members: string[] = [];
    let root = name;
    while (root.type === 'TSQualifiedName' || root.type === 'MemberExpression') {
      members.unshift(((fields(root).right ?? fields(root).property) as t.Identifier).name);
      root = (fields(root).left ?? fields(root).object) as t.Node;
    }
    if (root.type !== 'Identifier') return undefined;
    const { analysis } = frame.unit;
    const binding = analysis.lookup(root.name, scope, members.length > 0 ? VALUE | TYPE : space);
    return binding && this.follow({ binding, frame }, members, space);
  }

  private follow(named: Named, members: readonly string[], space: number): Named | undefined {
    const { owner, parent } = named.binding.declarations[0];
    if (owner.type !== 'ImportDeclaration') return members.length === 0 ? named : undefined;
    const { loader } = this;
    const file = loader.typesOf(owner.source, named.frame);
    if (isForeign(owner)) {
      const own = this.declaredIn(file, named.binding.name, space);
      return own && this.follow(own, members, space);
    }
    const names = [importedName(parent), ...members].filter((name) => name !== '*');
    const origin = resolveExport(file, names, space === VALUE ? TYPED_VALUES : TYPES, loader.inputs);
    const binding = origin && bindingAt(origin, loader.inputs);
    if (binding) return this.declaredIn(origin.path, binding.name, space);
    if (members.length > 0 || names.length === 0) return undefined;
    throw new Refusal(
      `'${owner.source.value}' does not declare \`${names.join('.')}\` in a way that can be read. Check the name.`,
    ).at(parent, named.frame);
  }

  private declaredIn(file: string, name: string, space: number): Named | undefined {
    const frame = this.loader.script(file).unit.root;
    const binding = frame.unit.analysis.lookup(name, frame.unit.analysis.scope, space);
    return binding && { binding, frame };
  }
}
