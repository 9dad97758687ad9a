// Removes the constants, functions and imports that only the build used.
import path from 'node:path';
import type * as t from '@babel/types';
import { isInert } from '../../effects/code.js';
import { isDeclaration, isJsx } from '../../syntax/node-types.js';
import { isTypeUse, whyUseIsNotShipped } from '../analyze/build-uses.js';
import { namesOurType } from '../analyze/macro-imports.js';
import { MACRO_SEARCH } from '../analyze/shared-macros.js';
import type { Evaluator } from '../evaluate/evaluator.js';
import { UNSET } from '../evaluate/frame.js';
import type { Expansion } from '../expand/expand-calls.js';
import { getOrCreate } from '../../support/maps.js';
import type { Binding } from '../../syntax/analysis.js';
import { isJsDoc } from '../../syntax/comments.js';
import { isTypeImport, requiredBy } from '../../syntax/exports.js';
import * as n from '../../syntax/nodes.js';
import type { Declaration, Occurrence } from '../../syntax/scope.js';
import { declaredNames, find, rootOf, statementsOf, walk } from '../../syntax/tree.js';
import type { Hygiene } from './hygiene.js';
import type { OutputBinding } from './output-binding.js';

/** What only the build used. */
export interface Pruned {
  readonly bindings: ReadonlySet<OutputBinding>;
  /** Each statement of the source that has lost names, with those. */
  readonly statements: ReadonlyMap<t.Node, readonly Binding[]>;
}

interface StatementPlace {
  readonly statement: t.Node;
  readonly parent: t.Node;
}

export class Pruner {
  /** The statement of each declaration that is free to go, which an exported one is not. */
  private readonly places = new Map<t.Node, StatementPlace>();
  private readonly macroBindings;

  private jsDocNames: Set<string> | undefined;

  constructor(
    private readonly expansion: Expansion,
    private readonly evaluator: Evaluator,
  ) {
    this.macroBindings = new Set([
      ...expansion.imports.map(({ binding }) => binding),
      ...(expansion.links?.aliases ?? []).map(({ local }) => expansion.analysis.binding(local)),
    ]);
  }

  /** Sees one node of the output. */
  enter(node: t.Node, parent: t.Node): void {
    if (!statementsOf(parent) || node.type === 'ExportNamedDeclaration') return;
    if (node.type === 'VariableDeclaration') {
      if (node.kind.endsWith('using')) return;
      for (const declarator of node.declarations) this.places.set(declarator, { statement: node, parent });
    } else if (isDeclaration(node)) {
      this.places.set(node, { statement: node, parent });
    }
  }

  prune(hygiene: Hygiene): Pruned {
    const plain = hygiene.bindings.filter(
      (binding) =>
        !binding.open &&
        binding.declarations.every(({ kind, owner }) => kind !== 'param' && this.places.has(owner)),
    );
    const byNode = new Map<t.Node, OutputBinding>();
    for (const binding of plain) {
      for (const { node } of [...binding.declarations, ...binding.references]) byNode.set(node, binding);
    }

    // Suppose that all is dead that the build used, and all that it uses in turn.
    const dead = new Set(
      plain.filter((binding) => this.wasUsedByBuild(binding) && this.canGo(binding, byNode)),
    );
    const uses = new Map<OutputBinding, t.Node[]>();
    for (const binding of dead) {
      const inside = getOrCreate(uses, binding, () => []);
      for (const { kind, owner } of binding.declarations) {
        if (kind !== 'import') walk(owner, (node) => !byNode.has(node) || inside.push(node));
      }
      for (const node of inside) {
        const used = byNode.get(node) as OutputBinding;
        if (!dead.has(used) && this.canGo(used, byNode)) dead.add(used);
      }
    }
    // Then bring back whatever living code uses.
    const doomed = new Set([...uses.values()].flat());
    const living = new Set(
      [...dead].filter(({ references }) => references.some(({ node }) => !doomed.has(node))),
    );
    for (const binding of living) {
      dead.delete(binding);
      for (const node of uses.get(binding) ?? [])
        if (uses.has(byNode.get(node) as OutputBinding)) living.add(byNode.get(node) as OutputBinding);
    }

    const removed = new Set([...dead].flatMap((binding) => uses.get(binding) ?? []));
    this.checkHelpers(hygiene, removed);
    const isRead = (id: t.Node): boolean =>
      hygiene.bindings.some(
        ({ declarations, references }) =>
          declarations[0].node === id &&
          references.some(({ node, parent }) => !removed.has(node) && !isTypeUse(parent)),
      );
    this.remove(
      [...dead].flatMap(({ declarations }) => declarations),
      isRead,
    );
    this.removeBuildImports();
    const { analysis } = this.expansion;
    const statements = new Map<t.Node, Binding[]>();
    for (const { node, owner } of [...dead].flatMap(({ declarations }) => declarations)) {
      const [binding, { statement }] = [analysis.binding(node), this.places.get(owner) as StatementPlace];
      if (binding && analysis.has(statement)) getOrCreate(statements, statement, () => []).push(binding);
    }
    return { bindings: dead, statements };
  }

  private isMacro({ variables }: OutputBinding): boolean {
    const source = variables?.[0]?.binding;
    return source !== undefined && this.macroBindings.has(source);
  }

  /** Whether it is an import that a shared macro has brought along. */
  private isForeign({ variables }: OutputBinding): boolean {
    const source = variables?.[0]?.binding;
    return source !== undefined && !source.scope.parent && source.scope !== this.expansion.analysis.scope;
  }

  /** Whether it is imported from a build module. */
  private isOfBuild({ variables }: OutputBinding): boolean {
    return this.expansion.buildBindings.has(variables?.[0]?.binding as Binding);
  }

  private wasUsedByBuild(binding: OutputBinding): boolean {
    const variable = binding.variables?.[0];
    if (variable?.held) return true;
    if (!variable?.binding) return false;
    if (
      variable.value !== UNSET ||
      this.isMacro(binding) ||
      this.isForeign(binding) ||
      this.isOfBuild(binding)
    )
      return true;
    // It was named in a macro call, though perhaps in a branch that no item took.
    const untouched = binding.references.filter(({ node }) => this.expansion.analysis.has(node));
    return !variable.frame.invocation && untouched.length < variable.binding.references.length;
  }

  private canGo(binding: OutputBinding, byNode: ReadonlyMap<t.Node, OutputBinding>): boolean {
    if (this.isMacro(binding) || this.isForeign(binding) || this.isOfBuild(binding)) return true;
    if (binding.variables?.[0]?.held?.isSpare) return true;
    if (this.expansion.component && !binding.scope.parent && !binding.isDisplaced) return false;
    if (this.namedInJsDoc().has(binding.name) || this.expansion.analysis.free.has('eval')) return false;
    return binding.declarations.every(({ kind, owner, node }) => {
      // Classic JSX calls these without naming them.
      if (kind === 'import')
        return (
          !/^(React|h|Fragment|jsx|createElement)$/.test(node.name) || !find(this.expansion.program, isJsx)
        );
      // The names of one pattern go together or not at all.
      const variables = declaredNames(owner).map((id) => byNode.get(id)?.variables?.[0]);
      if (kind === 'namespace' || !variables.every((variable) => variable?.binding)) return false;
      return (
        variables.some((variable) => variable?.isPure) ||
        isInert(owner, (call) => this.expansion.marks.get(call)?.helper !== undefined)
      );
    });
  }

  /** JavaScript has its types in comments, such as `@type {keyof typeof SIZES}`. */
  private namedInJsDoc(): ReadonlySet<string> {
    const types = (): string[] =>
      this.expansion.comments
        .all()
        .filter(isJsDoc)
        .flatMap(({ value }) => value.match(/@\w+\s*\{[^]*\}/g) ?? []);
    const inBraces = (text: string): string[] =>
      text
        .split(/\n[\s*]*@/)
        .flatMap((tag) => /\{[^]*\}/.exec(tag)?.[0].match(/[\p{ID_Continue}$]+/gu) ?? []);
    return (this.jsDocNames ??= new Set(types().flatMap(inBraces)));
  }

  /** A helper that is still called after all this would have to run at run time. Nor can some foreign names. */
  private checkHelpers({ bindings }: Hygiene, removed: ReadonlySet<t.Node>): void {
    for (const binding of bindings) {
      const isShipped = ({ node, parent }: Occurrence): boolean => !removed.has(node) && !isTypeUse(parent);
      const shipped = this.isOfBuild(binding) && binding.references.find(isShipped);
      if (shipped) {
        const { frame } = this.expansion.marks.get(shipped.node) ?? { frame: this.expansion.root };
        const source = binding.variables?.[0]?.binding as Binding;
        throw frame.error(shipped.node, whyUseIsNotShipped(this.expansion, source, shipped.node));
      }
      for (const { node, parent } of this.isMacro(binding) || this.isForeign(binding)
        ? binding.references
        : []) {
        if (
          !removed.has(node) &&
          namesOurType(
            this.expansion,
            parent.type === 'TSQualifiedName' ? parent : node,
            'OptionalIf',
            binding.variables?.[0]?.binding,
          )
        ) {
          throw (this.expansion.marks.get(node)?.frame ?? this.expansion.root).error(
            node,
            'OptionalIf makes nothing optional here. It has to be the whole type of a member or a parameter, in something that is repeated.',
          );
        }
        const failure = !removed.has(node) && this.expansion.marks.get(node)?.failure;
        if (failure) throw failure();
      }
    }
  }

  /** `isRead` says whether the output reads the value of a declared name. */
  private remove(declarations: readonly Declaration[], isRead: (id: t.Node) => boolean): void {
    const { expansion } = this;
    const { editor } = expansion;
    const ids = new Set<t.Node>(declarations.map(({ node }) => node));
    const places = new Map(
      declarations
        .map(({ owner }) => this.places.get(owner) as StatementPlace)
        .map((place) => [place.statement, place.parent]),
    );
    // The comments above an import are about the file, or about the imports as a whole.
    const required = new Set(
      declarations.flatMap(({ owner }) =>
        owner.type === 'VariableDeclarator' && owner.init && requiredBy(rootOf(owner.init))
          ? (this.places.get(owner) as StatementPlace).statement
          : [],
      ),
    );
    for (const [statement, parent] of places) {
      let isLeft = false;
      if (statement.type === 'ImportDeclaration') {
        const hasMacros = statement.specifiers.some(({ local }) =>
          this.macroBindings.has(expansion.analysis.binding(local)),
        );
        statement.specifiers = statement.specifiers.filter(({ local }) => !ids.has(local));
        isLeft =
          statement.specifiers.length > 0 ||
          (expansion.analysis.has(statement) &&
            !isTypeImport(statement) &&
            this.loadsEffects(statement.source, hasMacros));
        if (isLeft && this.isOurs(statement.source)) importTypesOnly(statement);
        // TypeScript drops what is left of `import { macro, Row }`, and with it the effects of the macro's file.
        const { specifiers, source } = statement;
        const isDropped =
          hasMacros &&
          expansion.dialect.isTypeScript &&
          specifiers.length > 0 &&
          !specifiers.some(({ local }) => isRead(local));
        if (isDropped && this.loadsEffects(source, true))
          editor.insertBefore(parent, statement, [
            n.make(statement, {
              type: 'ImportDeclaration',
              specifiers: [],
              source: n.string(source, source.value, expansion.quote),
            }),
          ]);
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
          statement.type === 'ImportDeclaration' || required.has(statement)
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

  /** All that can be left of them by now is used as a type. */
  private removeBuildImports(): void {
    const { program, editor, buildImports } = this.expansion;
    for (const statement of buildImports?.size ? program.body : []) {
      if (statement.type !== 'ImportDeclaration' || !buildImports?.has(statement.source)) continue;
      importTypesOnly(statement);
      if (statement.specifiers.length > 0) editor.touch(statement);
      else if (!editor.replacements.has(statement)) editor.replace(program, statement, []);
    }
  }

  /** The file of a shared macro is read, and not run, also in a package. */
  private loadsEffects(source: t.StringLiteral, hasMacros = false): boolean {
    const { buildImports, file, root } = this.expansion;
    const { loader, inputs } = this.evaluator;
    if (this.isOurs(source) || buildImports?.has(source)) return false;
    const script = hasMacros && MACRO_SEARCH.fileOf(source.value, path.resolve(file.path ?? ''), inputs);
    return script ? loader.scriptHasEffects(script) : loader.hasEffects(source, root);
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
