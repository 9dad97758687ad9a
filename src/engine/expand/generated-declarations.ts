import type * as t from '@babel/types';
import type { Variable } from '../evaluate/frame.js';
import { Refusal } from '../evaluate/refusal.js';
import { getOrCreate } from '../../support/maps.js';
import type { Binding } from '../../syntax/analysis.js';
import { LITERAL_GLOBALS, mayGive } from '../../syntax/names.js';
import type { Scope } from '../../syntax/scope.js';
import { declarationOf, declaredNames, isTypeDeclaration } from '../../syntax/tree.js';
import type { TemplateContext } from '../template/context.js';
import { Fragment, type FragmentHome } from './fragment.js';

interface GeneratedName {
  readonly id: t.Identifier;
  readonly declaration: t.Node;
  readonly scope: Scope;
  readonly isExported: boolean;
  variable?: Variable;
}

/** The declarations that the file's macros have made so far, for later lists and for importers to read. */
export class GeneratedDeclarations implements FragmentHome {
  private readonly outputs: { readonly scope: Scope; readonly nodes: readonly t.Node[]; seen: number }[] = [];
  private readonly tables = new Map<Scope, Map<string, GeneratedName>>();

  constructor(
    readonly unit: TemplateContext,
    private readonly pastedNames: readonly t.Node[],
  ) {}

  /** Adds the list that the next expansion is about to fill. It is indexed only if a name is ever looked up. */
  add(scope: Scope, nodes: readonly t.Node[]): void {
    this.outputs.push({ scope, nodes, seen: 0 });
  }

  /** Forgets what an earlier module of the same template declared. */
  clear(): void {
    this.outputs.length = 0;
    this.tables.clear();
  }

  findGenerated(name: string, from: Scope): Variable | undefined {
    if (LITERAL_GLOBALS.has(name)) return undefined;
    this.index();
    for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
      const entry = this.tables.get(scope)?.get(name);
      if (entry) return this.variableOf(entry, name);
    }
    return undefined;
  }

  exports(): Map<string, () => Variable> {
    this.index();
    const entries = [...(this.tables.get(this.unit.analysis.scope) ?? [])].filter(
      ([, { id, isExported }]) => isExported || this.unit.marks.get(id)?.isExported,
    );
    return new Map(entries.map(([name, entry]) => [name, () => this.variableOf(entry, name)]));
  }

  private index(): void {
    for (const output of this.outputs) {
      const table = getOrCreate(this.tables, output.scope, () => new Map<string, GeneratedName>());
      for (const statement of output.nodes.slice(output.seen)) {
        const declaration = declarationOf(statement);
        for (const id of isTypeDeclaration(declaration) ? [] : declaredNames(declaration)) {
          const mark = this.unit.marks.get(id);
          const name = this.unit.marks.finalName(id);
          if ((mark?.pasted ?? mark?.variable?.renamed) && !table.has(name)) {
            table.set(name, { id, declaration, scope: output.scope, isExported: declaration !== statement });
          }
        }
      }
      output.seen = output.nodes.length;
    }
    // Only the last can still grow.
    this.outputs.splice(0, this.outputs.length - 1);
  }

  private variableOf(entry: GeneratedName, name: string): Variable {
    const { id, declaration } = entry;
    if (declaration.type === 'VariableDeclaration' && declaration.kind !== 'const') {
      throw new Refusal(
        `\`${name}\` is a generated \`${declaration.kind}\`, which may be reassigned. Make it a \`const\`.`,
      );
    }
    if (entry.variable) return entry.variable;
    const { unit } = this;
    // Which pasted name is this one shows only later, so each counts.
    const pasted = this.pastedNames.filter(
      (node) => unit.analysis.occurrence(node) && mayGive((node as t.Identifier).name, name),
    );
    const mark = unit.marks.get(id);
    if (mark) mark.isEvaluated = true;
    const isExported = entry.isExported || mark?.isExported;
    const fragment = new Fragment(this, declaration, unit.root, entry.scope, {
      source: unit,
      nodes: [...(unit.analysis.free.get(name) ?? []).map(({ node }) => node), ...pasted],
      exported: isExported ? { path: unit.file.path ?? '', name } : undefined,
    });
    return (entry.variable = fragment.root.variable(fragment.analysis.binding(id) as Binding));
  }
}
