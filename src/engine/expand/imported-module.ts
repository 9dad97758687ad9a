import type * as t from '@babel/types';
import type { Facts } from '../analyze/facts.js';
import { analyze } from '../analyze/index.js';
import { linkSharedMacros } from '../analyze/shared-macros.js';
import { MacroError, type SourceFile } from '../../support/errors.js';
import { request } from '../evaluate/evaluation.js';
import type { Evaluator } from '../evaluate/evaluator.js';
import { type Frame, Variable } from '../evaluate/frame.js';
import type { ModuleUnit } from '../evaluate/module-loader.js';
import { PackageNeeded, Refusal } from '../evaluate/refusal.js';
import { mayImportMacros, PACKAGE } from '../../support/package.js';
import { type Binding, globalPathOf } from '../../syntax/analysis.js';
import { addCommonJsExports } from '../../syntax/commonjs.js';
import { hasEffect, isInert } from '../../syntax/effects.js';
import {
  type Exports,
  exportsOf,
  isCommonJsExport,
  isExportsObject,
  requiredBy,
} from '../../syntax/exports.js';
import { isTypeScript, parseFile } from '../../syntax/parse.js';
import { VALUE } from '../../syntax/scope.js';
import { declarationOf, declaredNames, fields, isCall, isFunction } from '../../syntax/tree.js';
import { expandCalls } from './expand-calls.js';
import { createExpander, type Expander } from './expander.js';
import { LANGUAGE } from './language.js';

/** A file that another reads values from. Its own macros run only if one of their names is wanted. */
export class ImportedModule implements ModuleUnit {
  private hasExpanded = false;
  private expandedExports: Map<string, () => Variable> | undefined;

  private constructor(
    private readonly expander: Expander,
    readonly exports: Exports,
    /** Exported variables whose names a directive is yet to change. */
    private readonly renamed: readonly Variable[],
  ) {}

  static open(file: SourceFile, evaluator: Evaluator): ImportedModule {
    const dialect = { isTypeScript: isTypeScript(file.path), isBabel8: false };
    const source = { file, program: parseFile(file), dialect, packages: [PACKAGE] };
    const links = mayImportMacros(file.text) ? linkSharedMacros(source, evaluator.inputs) : undefined;
    const facts = analyze({ ...source, links }, LANGUAGE);
    const { analysis, directives } = facts;
    const expander = createExpander(facts, evaluator, { isImported: true });
    const isRepeated = (statement: t.Node): boolean =>
      statement.type.startsWith('Export') &&
      declarationOf(statement) === statement &&
      facts.needsExpansion.has(statement);
    const exports = exportsOf(facts.program.body.filter((statement) => !isRepeated(statement)));
    addCommonJsExports(exports, analysis);
    const renamed: Variable[] = [];
    for (const [name, entry] of exports.named) {
      const binding = entry.kind === 'local' ? analysis.binding(entry.node) : undefined;
      if (binding?.name !== name) continue;
      const { node } = binding.declarations[0];
      const statement = analysis.closest(node, (each) => directives.has(each));
      const isRenamed =
        statement &&
        directives.get(statement)?.some(({ macro }) => macro.kind === 'directive' && macro.renames);
      if (isRenamed) renamed.push(expander.unit.root.variable(binding));
      if (isRenamed || facts.needsExpansion.has(node)) exports.named.delete(name);
    }
    return new ImportedModule(expander, exports, renamed);
  }

  get root(): Frame {
    return this.expander.unit.root;
  }

  private get facts(): Facts {
    return this.expander.context.facts;
  }

  readonly generated = (name: string): Variable | undefined => {
    this.generatedExports();
    return this.expander.generated.findGenerated(name, this.facts.analysis.scope);
  };

  generatedExports(): Map<string, () => Variable> {
    const { generated } = this.expander;
    if (this.expandedExports) return this.expandedExports;
    // Files that import each other come back here, and see what has been made so far.
    if (this.hasExpanded || this.facts.needsExpansion.size === 0) return generated.exports();
    this.hasExpanded = true;
    const { editor, program } = expandCalls(this.expander);
    const exports = generated.exports();
    const lists = program.body
      .flatMap((statement) => editor.current(statement))
      .flatMap((statement) => {
        if (statement.type === 'ExportAllDeclaration')
          return this.facts.analysis.has(statement) ? [] : statement;
        if (statement.type !== 'ExportNamedDeclaration' || statement.declaration) return [];
        return {
          ...statement,
          specifiers: statement.specifiers.flatMap((each) => editor.current(each)),
        } as t.Node;
      });
    const { named, stars } = exportsOf(lists);
    this.exports.stars.push(...stars);
    for (const [name, entry] of named) {
      const isGenerated = entry.kind === 'local' && !this.facts.analysis.binding(entry.node);
      if (isGenerated) exports.set(name, () => this.variableOf(entry.node as t.Identifier));
      else this.exports.named.set(name, entry);
    }
    for (const variable of this.renamed) if (variable.renamed) exports.set(variable.renamed, () => variable);
    return (this.expandedExports = exports);
  }

  /** What a generated `export { name }` exports. */
  private variableOf({ name }: t.Identifier): Variable {
    const { analysis } = this.facts;
    const binding = analysis.lookup(name, analysis.scope, VALUE);
    return (
      (binding ? this.root.variable(binding) : this.expander.generated.findGenerated(name, analysis.scope)) ??
      new Variable(this.root)
    );
  }

  hasEffects(imports: (source: t.StringLiteral) => boolean): boolean {
    const { calls, analysis, program } = this.facts;
    const loadsEffects = (source: t.StringLiteral): boolean => source.value !== PACKAGE && imports(source);
    const isHarmless = (node: t.Node): boolean => {
      const call = calls.get(node);
      const required = requiredBy(node.type === 'VariableDeclarator' ? node.init : node);
      if (call)
        return (
          !call.template ||
          call.macro.kind === 'definition' ||
          isInert(call.template.node.body, (inner) => calls.has(inner) || isHarmless(inner))
        );
      if (required) return !loadsEffects(required);
      // At worst this throws, which the program is better off without.
      if (node.type === 'VariableDeclarator' && !hasEffect(node)) return true;
      if (isCommonJsExport(node)) return isInert(node.right, isHarmless) || this.isComputable(node.right);
      if (isCall(node) && globalPathOf(analysis, node.callee) === 'Object.defineProperty')
        return isExportsObject(node.arguments[0] ?? node);
      const parent = analysis.parent(node);
      if (parent?.type === 'ExportDefaultDeclaration') return !isFunction(node) && this.isComputable(node);
      const [id] =
        node.type === 'VariableDeclarator' || node.type === 'TSEnumDeclaration' ? declaredNames(node) : [];
      return (
        id !== undefined &&
        (this.root.variable(analysis.binding(id) as Binding).isPure ||
          this.isComputable((fields(node).init as t.Node) ?? node))
      );
    };
    return program.body.some((statement) => {
      if (!('source' in statement) || !statement.source)
        return !isInert(statement) && !isInert(statement, isHarmless);
      const kind =
        statement.type === 'ImportDeclaration'
          ? statement.importKind
          : (statement as t.ExportAllDeclaration).exportKind;
      return kind !== 'type' && loadsEffects(statement.source);
    });
  }

  /** Whether evaluating the node proves that it has no effect. */
  private isComputable(node: t.Node): boolean {
    if (this.facts.needsExpansion.has(node) || this.expander.unit.templates.around(node)) return false;
    const asked = request();
    try {
      const { evaluator } = this.expander.unit;
      evaluator.codes.known(evaluator.evaluate(node, this.root, 'list', asked));
      return !asked.effects.some(({ isRequired }) => isRequired);
    } catch (thrown) {
      if (thrown instanceof Refusal || thrown instanceof MacroError || thrown instanceof PackageNeeded)
        return false;
      throw thrown;
    }
  }
}
