// A plain name in a shared macro means what it means in the file that defines the macro. This gives the using file
// what it needs for that: the value, if it is data, or else an import.
import path from 'node:path';
import type * as t from '@babel/types';
import { isConfined } from '../../effects/flow/confinement.js';
import { resolveExport } from '../../modules/resolve-export.js';
import { importedName, isTypeImport } from '../../syntax/exports.js';
import { isTypeScriptNode } from '../../syntax/node-types.js';
import type { Facts, LinkedFile } from '../analyze/facts.js';
import { requiresMacros } from '../analyze/macro-imports.js';
import { isForeign } from '../../support/errors.js';
import { MACRO_SEARCH } from '../analyze/shared-macros.js';
import { hasIdentity, isData } from '../evaluate/data.js';
import { request } from '../evaluate/evaluation.js';
import type { Variable } from '../evaluate/frame.js';
import { Refusal } from '../evaluate/refusal.js';
import { isInstalled, resolveModule } from '../../inputs/resolve.js';
import { getOrCreate } from '../../support/maps.js';
import { PACKAGE } from '../../support/package.js';
import type { Binding } from '../../syntax/analysis.js';
import type { Editor } from '../../syntax/editor.js';
import * as n from '../../syntax/nodes.js';
import { TYPE, VALUE } from '../../syntax/scope.js';
import { isWrapper, walk } from '../../syntax/tree.js';
import { shapeOf, sharedPartOf } from '../evaluate/shared-data.js';
import type { TemplateContext } from '../template/context.js';
import type { Mark } from '../template/marks.js';
import { writeLiteral } from '../template/values.js';
import { rebasePath, relativeSpecifier, sameModuleFrom } from './foreign-paths.js';

interface ForeignUse {
  readonly node: t.Identifier | t.JSXIdentifier;
  readonly parent: t.Node;
}

/** How the using file can import a name. */
interface Route {
  readonly specifier: string;
  readonly name: string;
  readonly isType: boolean;
}

export function importForeignNames(facts: Facts, unit: TemplateContext, editor: Editor): void {
  const { links, program, analysis } = facts;
  if (!links) return;
  const uses = new Map<Variable, ForeignUse[]>();
  const taken = new Set([
    ...analysis.bindings.filter(({ scope }) => scope === analysis.scope).map(({ name }) => name),
    ...analysis.free.keys(),
  ]);
  const visit = (node: t.Node, parent: t.Node = program): void => {
    const { variable, pasted } = unit.marks.get(node) ?? {};
    if (pasted && 'name' in node) taken.add(node.name as string);
    const binding = variable?.binding;
    if (variable && binding && !binding.scope.parent && binding.scope !== analysis.scope)
      getOrCreate(uses, variable, () => []).push({ node: node as t.Identifier, parent });
    if (isForeign(node)) rebasePath(facts, unit, node);
  };
  for (const nodes of [...editor.replacements.values(), ...editor.insertions.values()])
    for (const node of nodes) walk(node, visit);

  const linker = new NameLinker(facts, unit, taken);
  const imports = [...uses].flatMap(([variable, found]) => linker.link(variable, found));
  // After the file's own imports, whose order may matter.
  const anchor = (program.body.find(({ type }) => type !== 'ImportDeclaration') ?? program.body[0]) as t.Node;
  if (imports.length > 0)
    editor.insertBefore(
      program,
      anchor,
      imports.map((each) => each(anchor)),
    );
}

class NameLinker {
  constructor(
    private readonly facts: Facts,
    private readonly unit: TemplateContext,
    private readonly taken: Set<string>,
  ) {}

  /** Gives what makes the import, if one is needed. */
  link(variable: Variable, uses: readonly ForeignUse[]): ((at: t.Node) => t.Node)[] {
    const { unit } = this;
    const binding = variable.binding as Binding;
    const linked = this.facts.links?.files.find(
      ({ program }) => program === binding.scope.node,
    ) as LinkedFile;
    const { owner } = binding.declarations[0];
    const isOfFile = owner === linked.program.body[0];
    if (isOfFile && this.isGlobal(binding.name, linked)) {
      for (const { node } of uses) unit.marks.set(node, { frame: (unit.marks.get(node) as Mark).frame });
      return [];
    }
    const route = isOfFile ? this.routeTo(binding.name, linked) : undefined;
    // As in the defining file, what is left of a build module's export needs `inline`.
    const mayBeData = isOfFile && !this.facts.buildBindings.has(binding);
    const left = mayBeData ? uses.filter((use) => !this.writeData(variable, use, route !== undefined)) : uses;
    if (left.length === 0) return [];

    const own = route && this.ownImport(route);
    const name = own?.name ?? this.freeName(binding.name);
    for (const { node, parent } of left) {
      const mark = unit.marks.get(node) as Mark;
      const isAssigned = isAssignmentTarget(node, parent);
      // The use may be in a constant that only the build needs, so the error waits until those are gone.
      const failure =
        mark.failure ??
        (route && !isAssigned
          ? undefined
          : () => mark.frame.error(node, whyUnreachable(binding.name, linked, isAssigned)));
      unit.marks.set(node, { ...mark, failure, variable: own ? unit.root.variable(own) : variable });
      if (parent.type === 'ObjectProperty' && name !== node.name) parent.shorthand = false;
      node.name = name;
    }
    return own ? [] : [(at) => this.importOf(at, variable, name, route)];
  }

  /** Whether a name that the defining file might have generated turns out not to be. */
  private isGlobal(name: string, { analysis, file }: LinkedFile): boolean {
    return (
      !analysis.lookup(name, analysis.scope, VALUE | TYPE) &&
      !this.unit.evaluator.loader.script(file.path).unit.generated(name)
    );
  }

  /** An object that can be imported is, since the program may know it by its identity. */
  private writeData(variable: Variable, { node, parent }: ForeignUse, isExported: boolean): boolean {
    const { evaluator, marks } = this.unit;
    if (
      node.type !== 'Identifier' ||
      (isTypeScriptNode(parent) && !isWrapper(parent) && parent.type !== 'TSEnumMember') ||
      isAssignmentTarget(node, parent)
    )
      return false;
    let value: unknown;
    try {
      value = evaluator.within(request(isExported ? 'certain' : 'needed'), () =>
        evaluator.variables.valueOf(variable),
      );
    } catch (thrown) {
      if (thrown instanceof Refusal) return false;
      throw thrown;
    }
    if (
      hasIdentity(value) &&
      !sharedPartOf(value)?.isNameless &&
      (isExported || !this.isCopyable(variable, value))
    )
      return false;
    const { frame } = marks.get(node) as Mark;
    n.become(node, writeLiteral(this.unit, value, node, frame));
    if (parent.type === 'ObjectProperty') parent.shorthand = false;
    return true;
  }

  /** Whether the macros only read the object, so that none can tell a copy from it. */
  private isCopyable({ binding }: Variable, value: object | symbol): boolean {
    const nodes = binding?.references.map(({ node }) => node) ?? [];
    return (
      isData(value) &&
      isConfined({ source: this.unit, nodes }, shapeOf(value as object), { andNeverCompared: true })
    );
  }

  private routeTo(name: string, linked: LinkedFile): Route | undefined {
    const { analysis, exports, file } = linked;
    const binding = analysis.lookup(name, analysis.scope, VALUE | TYPE);
    const { owner, parent } = binding?.declarations[0] ?? {};
    const isType = binding?.space === TYPE || [owner, parent].some(isTypeImport);
    const names = binding
      ? [...exports.named]
          .filter(([, entry]) => entry.kind === 'local' && analysis.binding(entry.node) === binding)
          .map(([exported]) => exported)
      : [name].filter((each) =>
          this.unit.evaluator.loader.script(file.path).unit.generatedExports().has(each),
        );
    const [exported] = names;
    const specifier = exported && this.specifierOf(file.path, linked);
    if (specifier) return { specifier, name: exported, isType };
    // A package's inner files are closed, but its entry may hand the name on.
    const importer = path.resolve(this.facts.file.path as string);
    const { inputs } = this.unit.evaluator;
    const entry = MACRO_SEARCH.fileOf(linked.specifier, importer, inputs);
    const search = { ...MACRO_SEARCH, kind: 'names of macros', space: VALUE | TYPE };
    const isHandedOn = (each: string): boolean =>
      entry !== undefined && resolveExport(entry, [each], search, inputs)?.path === file.path;
    const handedOn = names.find(isHandedOn);
    if (handedOn) return { specifier: linked.specifier, name: handedOn, isType };
    const source =
      owner?.type === 'ImportDeclaration' &&
      sameModuleFrom(this.facts, this.unit, owner.source.value, linked);
    return source ? { specifier: source, name: importedName(parent as t.Node), isType } : undefined;
  }

  private specifierOf(target: string, linked: LinkedFile): string | undefined {
    const importer = path.resolve(this.facts.file.path as string);
    if (resolveModule(linked.specifier, importer, 'import', this.unit.evaluator.inputs)?.path === target)
      return linked.specifier;
    return isInstalled(target) ? undefined : relativeSpecifier(importer, target, linked.specifier);
  }

  /** The using file's own import of the same thing. */
  private ownImport({ specifier, name, isType }: Route): Binding | undefined {
    const { analysis } = this.facts;
    return analysis.bindings.find(
      ({ scope, declarations: [{ owner, parent }] }) =>
        scope === analysis.scope &&
        owner.type === 'ImportDeclaration' &&
        owner.source.value === specifier &&
        importedName(parent) === name &&
        (isType || ![owner, parent].some(isTypeImport)),
    );
  }

  private freeName(base: string): string {
    let name = base;
    for (let count = 1; this.taken.has(name); count++) name = `${base}_${count}`;
    this.taken.add(name);
    return name;
  }

  /** With no route, it is there only until the pruning has removed the uses, or found that it cannot. */
  private importOf(at: t.Node, variable: Variable, name: string, route: Route | undefined): t.Node {
    const { marks, root, quote } = this.unit;
    const local = n.identifier(at, name);
    marks.set(local, { frame: root, variable });
    const imported = route?.name ?? name;
    const source = n.string(at, route?.specifier ?? PACKAGE, quote);
    if (requiresMacros(this.facts, this.facts.analysis)) {
      const required = n.call(at, n.identifier(at, 'require'), [source]);
      return n.declaration(
        at,
        'const',
        local,
        imported === '*' ? required : n.access(at, required, n.key(at, imported, quote)),
      );
    }
    const type =
      imported === '*'
        ? 'ImportNamespaceSpecifier'
        : imported === 'default'
          ? 'ImportDefaultSpecifier'
          : 'ImportSpecifier';
    const specifier = n.make(at, { type, local, imported: n.key(at, imported, quote) });
    return n.make(at, {
      type: 'ImportDeclaration',
      specifiers: [specifier],
      source,
      importKind: route?.isType ? 'type' : 'value',
    });
  }
}

function isAssignmentTarget(node: t.Node, parent: t.Node): boolean {
  return (
    parent.type === 'UpdateExpression' || (parent.type === 'AssignmentExpression' && parent.left === node)
  );
}

function whyUnreachable(name: string, { file }: LinkedFile, isAssigned: boolean): string {
  const where = path.basename(file.path);
  if (isAssigned)
    return `Another file cannot assign to \`${name}\` of ${where}. Export a function that does, and call that in the macro.`;
  const entry = isInstalled(file.path) ? ", and from the package's entry" : '';
  return `\`${name}\` cannot be written out as data without becoming another object, so the file that calls this macro has to import it. Export it from ${where}${entry}.`;
}
