import type * as t from '@babel/types';
import type { SourceFile } from '../errors.js';
import type { Evaluator } from '../evaluate/evaluator.js';
import type { Variable } from '../evaluate/frame.js';
import type { ModuleUnit } from '../evaluate/modules.js';
import { Editor } from '../syntax/editor.js';
import { isPure } from '../syntax/effects.js';
import { type Exports, exportsOf, isCommonJsExport, requiredBy } from '../syntax/exports.js';
import { isTypeScript, parseFile } from '../syntax/parse.js';
import { declaredNames } from '../syntax/tree.js';
import { Expansion } from './expansion.js';
import { PACKAGE } from '../package.js';
import { rename } from './macros/rename.js';
import { expandSites } from './sites.js';

/** A file that another reads values from. Its own macros run only if one of their names is wanted. */
export class ImportedFile extends Expansion implements ModuleUnit {
  readonly exports: Exports;
  /** Exported variables whose names `rename` is yet to give. */
  private readonly renamed: Variable[] = [];
  private hasExpanded = false;
  private expandedExports: Map<string, () => Variable> | undefined;

  constructor(file: SourceFile, evaluator: Evaluator) {
    const dialect = { isTypeScript: isTypeScript(file.path), isBabel8: false };
    super({ file, program: parseFile(file), dialect, packages: [PACKAGE], isImported: true }, evaluator);
    this.exports = exportsOf((this.analysis.root as t.Program).body);
    for (const [name, entry] of this.exports.named) {
      const binding = entry.kind === 'local' ? this.analysis.binding(entry.node) : undefined;
      if (binding?.name !== name) continue;
      const { node } = binding.declarations[0];
      const statement = this.analysis.closest(node, (each) => this.directives.byTarget.has(each));
      const isRenamed =
        statement && this.directives.byTarget.get(statement)?.some(({ macro }) => macro === rename);
      if (isRenamed) this.renamed.push(this.root.variable(binding));
      if (isRenamed || this.expansive.has(node)) this.exports.named.delete(name);
    }
  }

  generatedExports(): Map<string, () => Variable> {
    if (this.expandedExports) return this.expandedExports;
    // Files that import each other come back here, and see what has been made so far.
    if (this.hasExpanded || this.expansive.size === 0) return this.generated.exports();
    this.hasExpanded = true;
    expandSites(this, new Editor());
    const exports = this.generated.exports();
    for (const variable of this.renamed) if (variable.renamed) exports.set(variable.renamed, () => variable);
    return (this.expandedExports = exports);
  }

  hasEffects(imports: (source: t.StringLiteral) => boolean): boolean {
    const loadsEffects = (source: t.StringLiteral): boolean => source.value !== PACKAGE && imports(source);
    const isHarmless = (node: t.Node): boolean => {
      const call = this.calls.get(node);
      const required = requiredBy(node);
      if (call)
        return (
          !call.template ||
          isPure(call.template.node.body, (inner) => this.calls.has(inner) && inner !== node)
        );
      return required ? !loadsEffects(required) : isCommonJsExport(node) || this.wasComputed(node);
    };
    return (this.analysis.root as t.Program).body.some((statement) => {
      if (!('source' in statement) || !statement.source) return !isPure(statement, isHarmless);
      const kind =
        statement.type === 'ImportDeclaration'
          ? statement.importKind
          : (statement as t.ExportAllDeclaration).exportKind;
      return kind !== 'type' && loadsEffects(statement.source);
    });
  }

  /** Whether the node is in a constant that the build has computed, and found to have no effect. */
  private wasComputed(node: t.Node): boolean {
    const [id] = declaredNames(this.analysis.closest(node, ({ type }) => type === 'VariableDeclarator'));
    const binding = id && this.analysis.binding(id);
    return binding !== undefined && this.root.variable(binding).isPure;
  }
}
