// Removes the constants, functions and imports that only the build used.
import type * as t from '@babel/types';
import { UNSET } from '../evaluate/frame.js';
import { getOrCreate } from '../maps.js';
import type { Editor } from '../syntax/editor.js';
import { isPure } from '../syntax/effects.js';
import type { Declaration } from '../syntax/scope.js';
import { declaredNames, statementsOf, walk } from '../syntax/tree.js';
import type { Entity, Hygiene } from '../template/hygiene.js';
import type { Expansion } from './expansion.js';

interface Place {
  readonly statement: t.Node;
  readonly parent: t.Node;
}

export class Pruner {
  /** The statement of each declaration that is free to go, which an exported one is not. */
  private readonly places = new Map<t.Node, Place>();
  private readonly macroBindings;
  private hasJsx = false;

  constructor(
    private readonly expansion: Expansion,
    private readonly editor: Editor,
  ) {
    this.macroBindings = new Set(expansion.imports.map(({ binding }) => binding));
  }

  /** Sees one node of the output. */
  enter(node: t.Node, parent: t.Node): void {
    if (node.type === 'JSXElement' || node.type === 'JSXFragment') this.hasJsx = true;
    if (!statementsOf(parent) || node.type === 'ExportNamedDeclaration') return;
    if (node.type === 'VariableDeclaration') {
      if (node.kind.endsWith('using')) return;
      for (const declarator of node.declarations) this.places.set(declarator, { statement: node, parent });
    } else if (/Declaration$|^TSDeclareFunction$/.test(node.type)) {
      this.places.set(node, { statement: node, parent });
    }
  }

  /** Removes what is dead, and returns the entities that it declared. */
  prune(hygiene: Hygiene): Set<Entity> {
    const plain = hygiene.entities.filter(
      (entity) =>
        !entity.open &&
        entity.declarations.every(({ kind, owner }) => kind !== 'param' && this.places.has(owner)),
    );
    const byNode = new Map<t.Node, Entity>();
    for (const entity of plain) {
      for (const { node } of [...entity.declarations, ...entity.references]) byNode.set(node, entity);
    }

    // Suppose that all is dead that the build used, and all that it uses in turn.
    const dead = new Set(plain.filter((entity) => this.wasUsedByBuild(entity) && this.canGo(entity, byNode)));
    const uses = new Map<Entity, t.Node[]>();
    for (const entity of dead) {
      const inside = getOrCreate(uses, entity, () => []);
      for (const { kind, owner } of entity.declarations) {
        if (kind !== 'import') walk(owner, (node) => !byNode.has(node) || inside.push(node));
      }
      for (const node of inside) {
        const used = byNode.get(node) as Entity;
        if (!dead.has(used) && this.canGo(used, byNode)) dead.add(used);
      }
    }
    // Then bring back whatever living code uses.
    const doomed = new Set([...uses.values()].flat());
    const living = new Set(
      [...dead].filter(({ references }) => references.some(({ node }) => !doomed.has(node))),
    );
    for (const entity of living) {
      dead.delete(entity);
      for (const node of uses.get(entity) ?? [])
        if (uses.has(byNode.get(node) as Entity)) living.add(byNode.get(node) as Entity);
    }

    this.checkHelpers(hygiene, new Set([...dead].flatMap((entity) => uses.get(entity) ?? [])));
    this.remove([...dead].flatMap(({ declarations }) => declarations));
    return dead;
  }

  private isMacro({ variables }: Entity): boolean {
    const binding = variables?.[0]?.binding;
    return binding !== undefined && this.macroBindings.has(binding);
  }

  private wasUsedByBuild(entity: Entity): boolean {
    const variable = entity.variables?.[0];
    if (!variable?.binding) return false;
    if (variable.value !== UNSET || this.isMacro(entity)) return true;
    // It was named in a macro call, though perhaps in a branch that no item took.
    const untouched = entity.references.filter(({ node }) => this.expansion.analysis.has(node));
    return !variable.frame.run && untouched.length < variable.binding.references.length;
  }

  private canGo(entity: Entity, byNode: ReadonlyMap<t.Node, Entity>): boolean {
    if (this.isMacro(entity)) return true;
    return entity.declarations.every(({ kind, owner, node }) => {
      // Classic JSX calls these without naming them.
      if (kind === 'import') return !this.hasJsx || !/^(React|h|Fragment|jsx|createElement)$/.test(node.name);
      // The names of one pattern go together or not at all.
      const variables = declaredNames(owner).map((id) => byNode.get(id)?.variables?.[0]);
      if (kind === 'namespace' || !variables.every((variable) => variable?.binding)) return false;
      return (
        variables.some((variable) => variable?.isPure) ||
        isPure(owner, (call) => this.expansion.copiedHelpers.has(call))
      );
    });
  }

  /** A helper that is still called after all this would have to run at run time. */
  private checkHelpers({ entities }: Hygiene, removed: ReadonlySet<t.Node>): void {
    for (const entity of entities) {
      for (const { node } of this.isMacro(entity) ? entity.references : []) {
        const failure = !removed.has(node) && this.expansion.marks.get(node)?.failure;
        if (failure) throw failure();
      }
    }
  }

  private remove(declarations: readonly Declaration[]): void {
    const { editor, expansion } = this;
    const ids = new Set<t.Node>(declarations.map(({ node }) => node));
    const places = new Map(
      declarations
        .map(({ owner }) => this.places.get(owner) as Place)
        .map((place) => [place.statement, place.parent]),
    );
    for (const [statement, parent] of places) {
      let isLeft = false;
      if (statement.type === 'ImportDeclaration') {
        statement.specifiers = statement.specifiers.filter(({ local }) => !ids.has(local));
        isLeft = statement.specifiers.length > 0 || this.hasEffects(statement);
        if (isLeft && this.isOurs(statement.source)) importTypesOnly(statement);
      } else if (statement.type === 'VariableDeclaration') {
        statement.declarations = statement.declarations.filter(
          (each) => !declaredNames(each).every((id) => ids.has(id)),
        );
        isLeft = statement.declarations.length > 0;
      } else if (
        statement.type === 'TSImportEqualsDeclaration' &&
        statement.moduleReference.type === 'TSExternalModuleReference'
      ) {
        if (this.loadsEffects(statement.moduleReference.expression)) continue;
      }
      if (isLeft) {
        editor.touch(statement);
      } else {
        const isWritten = expansion.analysis.has(statement);
        const { comments } = expansion;
        const own =
          statement.type === 'ImportDeclaration'
            ? comments.directives(statement)
            : comments.documentation(statement);
        editor.replace(
          parent,
          statement,
          [],
          isWritten ? own : (statement.leadingComments ?? []).filter((each) => !comments.isOriginal(each)),
        );
      }
    }
  }

  private hasEffects({ source, importKind }: t.ImportDeclaration): boolean {
    return importKind !== 'type' && this.loadsEffects(source);
  }

  private loadsEffects(source: t.StringLiteral): boolean {
    const { evaluator, root } = this.expansion;
    return !this.isOurs(source) && evaluator.modules.hasEffects(source, root);
  }

  private isOurs(source: t.StringLiteral): boolean {
    return this.expansion.imports.some((each) => each.source === source);
  }
}

/** With `verbatimModuleSyntax`, `import { type A }` would still load the package at run time. */
function importTypesOnly(statement: t.ImportDeclaration): void {
  statement.importKind = 'type';
  for (const specifier of statement.specifiers) {
    if (specifier.type === 'ImportSpecifier') specifier.importKind = 'value';
  }
}
