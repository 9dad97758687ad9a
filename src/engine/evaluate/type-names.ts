// From a name in a type to its declarations, through imports and re-exports.
import type * as t from '@babel/types';
import { isForeign } from '../../support/errors.js';
import type { Binding } from '../../syntax/analysis.js';
import { exportsOf, nameOf } from '../../syntax/exports.js';
import { type Scope, TYPE, VALUE } from '../../syntax/scope.js';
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

  /** Nothing, for a global. */
  find(name: t.Node, { frame, scope }: TypePlace, space: number): Named | undefined {
    if (name.type === 'Identifier') {
      const binding = frame.unit.analysis.lookup(name.name, scope, space);
      return binding && this.follow({ binding, frame }, space);
    }
    if (name.type === 'TSImportType') return undefined;
    const [left, right] =
      name.type === 'TSQualifiedName'
        ? [name.left, name.right]
        : [fields(name).object, fields(name).property];
    const { owner, parent } =
      frame.unit.analysis.lookup((left as t.Identifier).name, scope, VALUE | TYPE)?.declarations[0] ?? {};
    if (owner?.type !== 'ImportDeclaration' || parent?.type !== 'ImportNamespaceSpecifier') return undefined;
    return this.exported(
      this.loader.typesOf(owner.source, frame),
      (right as t.Identifier).name,
      space,
      new Set(),
    );
  }

  private follow(named: Named, space: number, seen = new Set<Frame>()): Named | undefined {
    const { owner, parent } = named.binding.declarations[0];
    if (owner.type !== 'ImportDeclaration') return named;
    if (isForeign(owner)) {
      const frame = this.loader.typesOf(owner.source, named.frame);
      const binding = frame.unit.analysis.lookup(named.binding.name, frame.unit.analysis.scope, space);
      return binding && this.follow({ binding, frame }, space, seen);
    }
    const name = parent.type === 'ImportSpecifier' ? nameOf(parent.imported) : 'default';
    const found = this.exported(this.loader.typesOf(owner.source, named.frame), name, space, seen);
    if (found) return found;
    throw new Refusal(
      `'${owner.source.value}' does not declare \`${name}\` in a way that can be read. Check the name.`,
    ).at(parent, named.frame);
  }

  private exported(frame: Frame, name: string, space: number, seen: Set<Frame>): Named | undefined {
    if (seen.has(frame)) return undefined;
    seen.add(frame);
    const { analysis } = frame.unit;
    const { named, stars } = exportsOf((analysis.root as t.Program).body, true);
    const entry = named.get(name);
    if (entry?.kind === 'forwarded')
      return this.exported(this.loader.typesOf(entry.source, frame), entry.name, space, seen);
    const binding =
      entry?.node.type === 'Identifier' && analysis.lookup(entry.node.name, analysis.scope, space);
    if (binding) return this.follow({ binding, frame }, space, seen);
    for (const source of stars) {
      const found = this.exported(this.loader.typesOf(source, frame), name, space, seen);
      if (found) return found;
    }
    return undefined;
  }
}
