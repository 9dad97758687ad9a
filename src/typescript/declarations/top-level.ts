// The top level of an expanded module, as far as declarations care: what it declares, imports and exports.
import * as t from '@babel/types';
import type { OutputBinding } from '../../engine/finalize/output-binding.js';
import { getOrCreate } from '../../support/maps.js';
import { isCommonJsExport, nameOf } from '../../syntax/exports.js';
import { declaredNames, fields, staticKey } from '../../syntax/tree.js';
import type { ExpandedText } from '../../text/index.js';

/** One declaration, or one declarator of several. */
export interface TopDeclaration {
  /** Has no `export`, and holds the comments. */
  readonly node: t.Declaration;
  readonly ids: readonly t.Identifier[];
}

export interface ExportedName {
  readonly name: string;
  /** Whether TypeScript sees this export in the unexpanded source, perhaps under another name. */
  readonly isWritten: boolean;
}

export class TopLevel {
  readonly units: TopDeclaration[] = [];
  readonly imports: (t.ImportDeclaration | t.TSImportEqualsDeclaration)[] = [];
  /** Generated `declare global` and `declare module 'name'`. */
  readonly augmentations: t.TSModuleDeclaration[] = [];
  /** The specifiers that `export { $name$ }` gives. */
  readonly repeatedExports: t.ExportSpecifier[] = [];
  private readonly byName = new Map<string, TopDeclaration[]>();
  private readonly exports = new Map<string, ExportedName[]>();
  private readonly expandos = new Map<string, t.Statement[]>();
  private readonly bindings = new Map<t.Node, OutputBinding>();

  constructor(private readonly expanded: ExpandedText) {
    for (const binding of expanded.hygiene.bindings) {
      if (!binding.scope.parent)
        for (const { node } of binding.declarations) this.bindings.set(node, binding);
    }
    restoreComments(expanded);
    for (const statement of expanded.program.body) this.add(statement);
  }

  named(name: string): readonly TopDeclaration[] {
    return this.byName.get(name) ?? [];
  }

  exportsOf(name: string): readonly ExportedName[] {
    return this.exports.get(name) ?? [];
  }

  /** The statements such as `name.displayName = …`, which are part of the type of a function. */
  expandosOf(name: string): readonly t.Statement[] {
    return this.expandos.get(name) ?? [];
  }

  isWritten(node: t.Node): boolean {
    return this.expanded.expansion.analysis.has(node);
  }

  /** Whether a function, method or signature has repeated parameters or type parameters. */
  hasRepeatedParameters(node: t.Node): boolean {
    const { params, parameters, typeParameters } = fields(node);
    const all = [
      params ?? parameters ?? [],
      (typeParameters as t.TSTypeParameterDeclaration | undefined)?.params ?? [],
    ].flat();
    return all.some((each) => each && !this.isWritten(each));
  }

  /** What the source calls a declared name. Nothing, if it is generated. */
  writtenName(id: t.Identifier): string | undefined {
    const { variable } = this.expanded.hygiene.markOf(id);
    // The mark also knows a copy, such as that of a declarator that shares its statement with a repeated one.
    return variable?.frame === this.expanded.expansion.root ? variable.binding?.name : undefined;
  }

  /** Whether the unexpanded source lacks the name: it is generated, or comes from `rename`. */
  isNew(id: t.Identifier): boolean {
    return this.writtenName(id) !== (this.bindings.get(id)?.name ?? id.name);
  }

  /** Whether the user's code can refer to the name, which it cannot to a template's own or a `gensym`. */
  isNameable(id: t.Identifier): boolean {
    const binding = this.bindings.get(id);
    const isGensym = this.expanded.expansion.marks.get(id)?.isGensym;
    return binding?.open !== undefined && binding.name === id.name && !isGensym;
  }

  /** Whether a macro has changed something inside a written node. */
  isEdited(node: t.Node): boolean {
    const { start, end } = node as { start: number; end: number };
    return this.expanded.output.edits.some((edit) => edit.start >= start && edit.end <= end);
  }

  private add(statement: t.Statement): void {
    if (t.isImportDeclaration(statement) || isImportOfModule(statement)) {
      this.imports.push(statement);
    } else if (t.isExportNamedDeclaration(statement)) {
      this.addNamedExport(statement);
    } else if (t.isExportDefaultDeclaration(statement)) {
      const { declaration } = statement;
      const id = t.isIdentifier(declaration) ? declaration : declaredNames(declaration)[0];
      if (id) this.addExport(id, 'default', true);
      if (t.isDeclaration(declaration)) this.addDeclaration(declaration, statement);
    } else if (t.isExpressionStatement(statement)) {
      this.addAssignment(statement);
    } else if (t.isTSModuleDeclaration(statement) && (statement.global || t.isStringLiteral(statement.id))) {
      if (!this.isWritten(statement)) this.augmentations.push(statement);
    } else if (t.isDeclaration(statement)) {
      this.addDeclaration(statement, statement);
    }
  }

  private addNamedExport({ declaration, specifiers, source, ...statement }: t.ExportNamedDeclaration): void {
    if (declaration) this.addDeclaration(declaration, statement);
    for (const id of declaredNames(declaration))
      this.addExport(id, id.name, this.writtenName(id) !== undefined);
    for (const specifier of source ? [] : specifiers) {
      if (!t.isExportSpecifier(specifier)) continue;
      // A written export whose declaration had to yield its name comes back as a generated specifier.
      const isPasted = [specifier.local, specifier.exported].some(
        (id) => this.expanded.expansion.marks.get(id)?.pasted,
      );
      if (isPasted) this.repeatedExports.push(specifier);
      const isYielded =
        !isPasted && this.named(specifier.local.name).some(({ ids }) => ids.some((id) => !this.isNew(id)));
      this.addExport(specifier.local, nameOf(specifier.exported), isYielded || this.isWritten(specifier));
    }
  }

  private addAssignment(statement: t.ExpressionStatement): void {
    const { expression } = statement;
    if (!t.isAssignmentExpression(expression) || !t.isMemberExpression(expression.left)) return;
    const { left, right } = expression;
    if (isCommonJsExport(expression)) {
      const name = staticKey(left.property, left.computed);
      if (name && t.isIdentifier(right) && !this.isWritten(statement)) this.addExport(right, name, false);
    } else if (t.isIdentifier(left.object)) {
      getOrCreate(this.expandos, left.object.name, () => []).push(statement);
    }
  }

  private addExport(local: t.Identifier, name: string, isWritten: boolean): void {
    getOrCreate(this.exports, local.name, () => []).push({ name, isWritten });
  }

  private addDeclaration(declaration: t.Declaration, owner: Pick<t.Node, 'leadingComments'>): void {
    const parts = t.isVariableDeclaration(declaration)
      ? declaration.declarations.map((each) => ({ ...declaration, declarations: [each] }))
      : [{ ...declaration }];
    for (const node of parts) {
      const own = t.isVariableDeclaration(node) ? node.declarations[0]?.leadingComments : undefined;
      node.leadingComments = own?.length ? own : (owner.leadingComments ?? null);
      node.trailingComments = null;
      const unit = { node, ids: declaredNames(node) };
      this.units.push(unit);
      for (const { name } of unit.ids) getOrCreate(this.byName, name, () => []).push(unit);
    }
  }
}

function isImportOfModule(node: t.Node): node is t.TSImportEqualsDeclaration {
  return t.isTSImportEqualsDeclaration(node) && t.isTSExternalModuleReference(node.moduleReference);
}

/** In the text, the comment above a macro call stays, and so documents the first thing that the call gives. */
function restoreComments({ editor, expansion }: ExpandedText): void {
  for (const target of editor.replacements.keys()) {
    const [first] = editor.current(target);
    if (!first || first.leadingComments?.length || !expansion.analysis.has(target)) continue;
    const taken = editor.taken.get(target) ?? [];
    first.leadingComments = expansion.comments.adjacent(target).filter((each) => !taken.includes(each));
  }
}
