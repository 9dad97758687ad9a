import type * as t from '@babel/types';
import { hasEffect, isInert } from '../../effects/code.js';
import { addCommonJsExports } from '../../modules/commonjs.js';
import { SourceModule } from '../../modules/graph.js';
import { getOrCreate } from '../../support/maps.js';
import { macroUseOf, type Facts, type Links } from '../analyze/facts.js';
import { analyze } from '../analyze/index.js';
import { linkSharedMacros } from '../analyze/shared-macros.js';
import { MacroError } from '../../support/errors.js';
import { request } from '../evaluate/evaluation.js';
import type { Evaluator } from '../evaluate/evaluator.js';
import { Variable, type Frame } from '../evaluate/frame.js';
import type { ModuleHost, ModuleUnit } from '../evaluate/module-loader.js';
import { Refusal, Restart } from '../evaluate/refusal.js';
import { mayImportMacros, PACKAGE } from '../../support/package.js';
import { globalPathOf, type Binding } from '../../syntax/analysis.js';
import {
  exportsOf,
  isCommonJsExport,
  isExportsObject,
  isTypeImport,
  requiredBy,
  type Exports,
} from '../../syntax/exports.js';
import { isTypeScript } from '../../syntax/parse.js';
import { VALUE } from '../../syntax/scope.js';
import { declarationOf, declaredNames, fields, isCall, isFunction, unwrap } from '../../syntax/tree.js';
import { expandCalls } from './expand-calls.js';
import { Expander } from './expander.js';
import { LANGUAGE } from './language.js';
import type { Macro } from './macro.js';

/** What the text of an imported file says. Unless it calls shared macros, all the files of a build share this. */
interface Reading {
  readonly facts: Facts<Macro>;
  /** Without those that its macros make or rename. */
  readonly exports: Exports;
  /** The exported bindings whose names a directive is yet to change. */
  readonly renamed: readonly Binding[];
}

const readings = new WeakMap<SourceModule, Reading>();

function read(module: SourceModule, links?: Links): Reading {
  const { file, program } = module;
  const dialect = { isTypeScript: isTypeScript(file.path), isBabel8: false };
  const source = {
    file,
    program,
    dialect,
    packages: [PACKAGE],
    links,
    analysis: links ? undefined : module.analysis,
  };
  const facts = analyze(source, LANGUAGE);
  const { analysis, directives } = facts;
  const isRepeated = (statement: t.Node): boolean =>
    (statement.type === 'ExportAllDeclaration' || statement.type === 'ExportNamedDeclaration') &&
    declarationOf(statement) === statement &&
    facts.needsExpansion.has(statement);
  const exports = exportsOf(program.body.filter((statement) => !isRepeated(statement)));
  addCommonJsExports(exports, analysis);
  const renamed: Binding[] = [];
  for (const [name, entry] of exports.named) {
    const binding = entry.kind === 'local' ? analysis.binding(entry.node) : undefined;
    if (binding?.name !== name) continue;
    const { node } = binding.declarations[0];
    const statement = analysis.closest(node, (each) => directives.has(each));
    const isRenamed =
      statement &&
      directives.get(statement)?.some(({ macro }) => macro.kind === 'directive' && macro.renames);
    if (isRenamed) renamed.push(binding);
    if (isRenamed || facts.needsExpansion.has(node)) exports.named.delete(name);
  }
  return { facts, exports, renamed };
}

/** Nothing for a file that makes sense only with the shared macros that it calls. */
function factsAlone(module: SourceModule): Facts | undefined {
  try {
    return getOrCreate(readings, module, () => read(module)).facts;
  } catch (thrown) {
    if (thrown instanceof MacroError) return undefined;
    throw thrown;
  }
}

export const MODULE_HOST: ModuleHost = {
  open(module, evaluator) {
    const { file, program } = module;
    const dialect = { isTypeScript: isTypeScript(file.path), isBabel8: false };
    const links = mayImportMacros(file.text)
      ? linkSharedMacros({ file, program, dialect }, evaluator.inputs)
      : undefined;
    return new ImportedModule(
      links ? read(module, links) : getOrCreate(readings, module, () => read(module)),
      evaluator as Evaluator,
    );
  },
  read(module) {
    const facts = factsAlone(module);
    return facts && { ...facts, macroUse: (node) => macroUseOf(facts, node) };
  },
  onlyDeclares(module, isHarmless) {
    const facts = factsAlone(module);
    return (
      facts !== undefined &&
      !runsCode(
        facts,
        (source) => !isHarmless(source),
        () => false,
      )
    );
  },
};

/** A file that another reads values from. Its own macros run only if one of their names is wanted. */
class ImportedModule implements ModuleUnit {
  readonly exports: Exports;
  private readonly expander: Expander;
  private hasExpanded = false;
  private expandedExports: Map<string, () => Variable> | undefined;

  constructor(
    private readonly reading: Reading,
    evaluator: Evaluator,
  ) {
    const { facts, exports } = reading;
    this.expander = new Expander(facts, evaluator, { isImported: true });
    // Its expansion adds to them.
    this.exports =
      facts.needsExpansion.size > 0
        ? { ...exports, named: new Map(exports.named), stars: [...exports.stars] }
        : exports;
  }

  get root(): Frame {
    return this.expander.root;
  }

  private get facts(): Facts {
    return this.expander.facts;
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
    for (const variable of this.reading.renamed.map((each) => this.root.variable(each)))
      if (variable.renamed) exports.set(variable.renamed, () => variable);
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
    const isPure = (node: t.Node, id?: t.Node): boolean =>
      (id !== undefined && this.root.variable(this.facts.analysis.binding(id) as Binding).isPure) ||
      this.isComputable(node);
    return runsCode(this.facts, imports, isPure);
  }

  /** Whether evaluating the node proves that it has no effect. */
  private isComputable(node: t.Node): boolean {
    if (this.facts.needsExpansion.has(node) || this.expander.templates.around(node)) return false;
    const asked = request();
    try {
      const { evaluator } = this.expander;
      evaluator.codes.known(evaluator.evaluate(node, this.root, 'list', asked));
      return !asked.effects.some(({ isRequired }) => isRequired);
    } catch (thrown) {
      if (
        thrown instanceof Refusal ||
        thrown instanceof MacroError ||
        (thrown instanceof Restart && thrown.lack.kind === 'package')
      )
        return false;
      throw thrown;
    }
  }
}

/**
 * Whether running a file does more than declare. `imports` answers for the files that it imports, and `isPure` for
 * an expression whose syntax leaves it open, with the name that it is the value of.
 */
function runsCode(
  { calls, analysis, program }: Facts,
  imports: (source: t.StringLiteral) => boolean,
  isPure: (node: t.Node, id?: t.Node) => boolean,
): boolean {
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
    if (node.type === 'VariableDeclarator' && node.init && calls.has(unwrap(node.init)))
      return isHarmless(unwrap(node.init));
    if (isCommonJsExport(node)) return isInert(node.right, isHarmless) || isPure(node.right);
    if (isCall(node) && globalPathOf(analysis, node.callee) === 'Object.defineProperty')
      return isExportsObject(node.arguments[0] ?? node);
    if (analysis.parent(node)?.type === 'ExportDefaultDeclaration') return !isFunction(node) && isPure(node);
    const [id] =
      node.type === 'VariableDeclarator' || node.type === 'TSEnumDeclaration' ? declaredNames(node) : [];
    return id !== undefined && isPure((fields(node).init as t.Node) ?? node, id);
  };
  return program.body.some((statement) => {
    if (!('source' in statement) || !statement.source)
      return !isInert(statement) && !isInert(statement, isHarmless);
    const isType = isTypeImport(statement) || ('exportKind' in statement && statement.exportKind === 'type');
    return !isType && loadsEffects(statement.source);
  });
}
