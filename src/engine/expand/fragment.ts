import type * as t from '@babel/types';
import type { SourceFile } from '../../support/errors.js';
import { Frame, type Helper, layoutOf, type Unit, type Variable } from '../evaluate/frame.js';
import { Refusal } from '../evaluate/refusal.js';
import type { Exposure } from '../../effects/flow/source.js';
import { analyzeScopes, type Binding, type ScopeAnalysis } from '../../syntax/analysis.js';
import { Mutations } from '../../syntax/mutation.js';
import type { Occurrence, Scope } from '../../syntax/scope.js';
import { walk } from '../../syntax/tree.js';
import type { TemplateContext } from '../template/context.js';
import type { Marks } from '../template/marks.js';

/**
 * The output's names are settled only at the end, but a fragment has to run now. So any local that is in
 * the way of another name gets a new one here.
 */
function analyzeHygienically(root: t.Node, marks: Marks): ScopeAnalysis {
  for (let round = 1; ; round++) {
    const analysis = analyzeScopes(root);
    const displaced = new Set<Variable | undefined>();
    for (const { declarations, references } of analysis.bindings) {
      const own = marks.get(declarations[0].node)?.variable;
      const isForeign = ({ node }: Occurrence): boolean =>
        !marks.get(node)?.pasted && marks.get(node)?.variable !== own;
      if (own && declarations[0].kind !== 'interface' && [...declarations, ...references].some(isForeign))
        displaced.add(own);
    }
    if (displaced.size === 0) return analysis;
    const order = [...displaced];
    walk(root, (node) => {
      const index = 'name' in node ? order.indexOf(marks.get(node)?.variable) : -1;
      if (index >= 0) (node as t.Identifier).name += `_${round}_${index}`;
    });
  }
}

/** The file that a fragment was generated in. */
export interface FragmentHome {
  readonly unit: TemplateContext;
  /** The variable of a name that the file's macros have declared so far. */
  findGenerated(name: string, from: Scope): Variable | undefined;
}

/** Generated code, to be evaluated. The marks of its names lead back to the file. */
export class Fragment implements Unit {
  readonly file: SourceFile;
  readonly analysis: ScopeAnalysis;
  readonly mutations: Mutations;
  readonly root: Frame;

  constructor(
    private readonly home: FragmentHome,
    node: t.Node,
    caller: Frame,
    /** The scope of the source that the code stands in. */
    private readonly scope: Scope,
    /** For a generated declaration: where the file can get at what it declares. */
    private readonly exposure?: Exposure,
  ) {
    this.file = home.unit.file;
    this.analysis = analyzeHygienically(node, home.unit.marks);
    this.mutations = new Mutations(this.analysis);
    this.root = new Frame(this, layoutOf(this.analysis.bindings), undefined, caller);
  }

  resolve({ node, space }: Occurrence, frame: Frame): Variable | undefined {
    const { analysis, marks, templates } = this.home.unit;
    const own = this.analysis.binding(node);
    if (own) return frame.variable(own);
    const mark = marks.get(node);
    if (!mark || mark.variable) return mark?.variable;
    if (!mark.pasted) return this.home.findGenerated(node.name, this.scope);

    // A pasted name means what it would mean by hand, in its template and at each call around that.
    const declared = analysis.binding(mark.pasted);
    const places = [mark.pasted, ...mark.frame.stack().flatMap(({ invocation }) => invocation?.node ?? [])];
    const found = new Set(
      places.flatMap((place) => analysis.lookup(node.name, analysis.scopeOf(place), space) ?? []),
    );
    const [binding] = found;
    const made = this.home.findGenerated(node.name, this.scope);
    const isLocal = declared && templates.owner(declared) && !templates.isTopBlock(declared.scope.node);
    if (isLocal || found.size + (made ? 1 : 0) > 1 || templates.isBound(binding)) {
      throw new Refusal(
        `\`${node.name}\` is declared by the expansion itself. Use the template's parameters instead.`,
      );
    }
    return binding ? mark.frame.variable(binding) : made;
  }

  exposureOf({ declarations, references, scope }: Binding): Exposure {
    if (this.exposure && !scope.parent) return this.exposure;
    return { source: this, nodes: [...declarations, ...references].map(({ node }) => node) };
  }

  isGenerated(): boolean {
    return false;
  }

  demandOf(): undefined {
    return undefined;
  }

  markupUse(): undefined {
    return undefined;
  }

  macroUse(): undefined {
    return undefined;
  }

  helper(call: t.Node): Helper | undefined {
    const { unit } = this.home;
    const source = unit.marks.get(call)?.helper;
    return source && unit.helper(source);
  }

  expand(): undefined {
    return undefined;
  }
}
