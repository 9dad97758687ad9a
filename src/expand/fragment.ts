import type * as t from '@babel/types';
import type { SourceFile } from '../errors.js';
import { Frame, type Helper, layoutOf, type Unit, type Variable } from '../evaluate/frame.js';
import { Refusal } from '../evaluate/refusal.js';
import { Analysis } from '../syntax/analysis.js';
import { Mutations } from '../syntax/mutation.js';
import type { Occurrence } from '../syntax/scope.js';
import type { Expansion } from './expansion.js';

/** Generated code, to be evaluated. The marks of its names lead back to the file. */
export class Fragment implements Unit {
  readonly file: SourceFile;
  readonly analysis: Analysis;
  readonly mutations: Mutations;
  readonly root: Frame;

  constructor(
    private readonly expansion: Expansion,
    node: t.Node,
    caller: Frame,
  ) {
    this.file = expansion.file;
    this.analysis = new Analysis(node);
    this.mutations = new Mutations(this.analysis);
    this.root = new Frame(this, layoutOf(this.analysis.bindings), undefined, caller);
  }

  resolve({ node, space }: Occurrence, frame: Frame): Variable | undefined {
    const { analysis, marks, generated, templates } = this.expansion;
    const own = this.analysis.binding(node);
    if (own) return frame.variable(own);
    const mark = marks.get(node);
    if (!mark || mark.variable) return mark?.variable;
    if (!mark.pasted) return generated.find(node.name);

    // A pasted name means what it would mean by hand, in its template and at each call around that.
    const declared = analysis.binding(mark.pasted);
    const places = [mark.pasted, ...mark.frame.stack().flatMap(({ run }) => run?.node ?? [])];
    const found = new Set(
      places.flatMap((place) => analysis.lookup(node.name, analysis.scopeOf(place), space) ?? []),
    );
    const [binding] = found;
    const made = generated.find(node.name);
    const isLocal = declared && templates.owner(declared) && !templates.isTopBlock(declared.scope.node);
    if (isLocal || found.size + (made ? 1 : 0) > 1 || templates.isBound(binding)) {
      throw new Refusal(
        `\`${node.name}\` is declared by the expansion itself. Use the template's parameters instead.`,
      );
    }
    return binding ? mark.frame.variable(binding) : made;
  }

  helper(call: t.Node): Helper | undefined {
    const source = this.expansion.copiedHelpers.get(call);
    return source && this.expansion.helper(source);
  }

  expand(): undefined {
    return undefined;
  }
}
