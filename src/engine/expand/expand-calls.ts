// The second phase: expands the outermost macro calls of a file, in the order in which they are written.
import type * as t from '@babel/types';
import type { Facts, ModuleRepetition } from '../analyze/facts.js';
import type { Frame, Variable } from '../evaluate/frame.js';
import { withAncestors } from '../../syntax/analysis.js';
import { Editor } from '../../syntax/editor.js';
import { forEachChild, HERITAGE_TYPES } from '../../syntax/tree.js';
import type { TemplateContext } from '../template/context.js';
import { FilledFrame } from '../template/frames.js';
import type { Marks } from '../template/marks.js';
import { pasteName } from '../template/pasting.js';
import type { Expander } from './expander.js';
import { importForeignNames } from './foreign-names.js';
import { keepIdentities } from './identity.js';
import { warnOfAbsentFields } from './invoke.js';
import type { Macro } from './macro.js';
import { findPastedChanges } from './pasted-changes.js';
import type { Placement } from './position.js';
import { applyDirectives } from './positions/directive.js';

/** What the expansion of a file leaves for the last phase. */
export interface Expansion extends Facts<Macro> {
  /** The changes to the tree. They take effect when it is flushed. */
  readonly editor: Editor;
  readonly root: Frame;
  readonly marks: Marks;
  /** If items are tracked: the frame of each node that was built in another than the node around it. */
  readonly origins: ReadonlyMap<t.Node, Frame> | undefined;
  readonly undecided: TemplateContext['undecided'];
  /** The variables whose objects each pasted reference may change. */
  readonly pastedChanges: ReadonlyMap<t.Node, ReadonlySet<Variable>>;
  /** The lines of JSDoc that directives gave to declarations that are otherwise as written. */
  readonly documented: ReadonlyMap<t.Node, string[]>;
}

/** The frame of the item that a generated node belongs to. `outer` is that of the node around it. */
export function itemFrameOf({ origins, marks }: Expansion, node: t.Node, outer: Frame): Frame {
  const frame = origins?.get(node) ?? marks.get(node)?.frame ?? outer;
  return frame.stack().find(({ passed }) => passed)?.passed?.receiver ?? frame;
}

/** One change to the source: an outermost call, or a declaration that has only directives. */
interface Step {
  readonly node: t.Node;
  readonly placement?: Placement;
  /** The comments such as `@ts-ignore` that would govern the wrong line if nothing took the node's place. */
  readonly governing?: t.Comment[];
}

/** `root` is the frame of the file, or of one of the modules that it stands for. */
export function expandCalls(expander: Expander, root = expander.root): Expansion {
  const { facts, preparer, marks, generated } = expander;
  const { held } = expander.repeater;
  const { analysis } = facts;
  const { origins } = expander;
  generated.clear();
  expander.literals.length = 0;
  for (const names of expander.pastedReferences.values()) names.clear();
  const editor = new Editor();
  const documented = new Map<t.Node, string[]>();

  for (const { node, placement, governing } of stepsOf(expander)) {
    const parent = analysis.parent(node) as t.Node;
    if (!placement) {
      const lines = applyDirectives(expander, node, root);
      if (lines.length > 0) documented.set(node, lines);
    } else if (placement.inPlace) {
      const { value, before } = placement.inPlace(expander, root);
      editor.replace(parent, node, [preparer.one(node)(new FilledFrame(root, node, value))]);
      if (before.length > 0)
        editor.insertBefore(analysis.parent(placement.node) as t.Node, placement.node, before);
    } else if (placement.emit) {
      const out: t.Node[] = [];
      const taken = placement.comments ?? [];
      generated.add(analysis.scopeOf(node), out);
      preparer.many(node)(root, out, parent.type === 'Program');
      editor.replace(parent, node, out, out.length + taken.length === 0 ? governing : taken);
      // A member that goes would leave its `|` behind, or its `extends`.
      const hasSign =
        parent.type === 'TSUnionType' ||
        parent.type === 'TSIntersectionType' ||
        HERITAGE_TYPES.has(node.type);
      if (out.length === 0 && hasSign) editor.touch(parent);
    } else {
      editor.replace(parent, node, [preparer.one(node)(root)], placement.comments);
    }
  }
  held.fill();
  keepIdentities(expander, editor);
  held.finish();
  warnOfAbsentFields(expander);
  importForeignNames(facts, expander, editor);
  return {
    ...facts,
    editor,
    root,
    marks,
    origins,
    documented,
    undecided: expander.undecided,
    pastedChanges: findPastedChanges(expander),
  };
}

/** A module template with an empty list has no code. */
export function expandToNothing({ facts, marks, root, origins, undecided }: Expander): Expansion {
  const editor = new Editor();
  for (const statement of facts.program.body) editor.replace(facts.program, statement, []);
  return {
    ...facts,
    editor,
    root,
    marks,
    origins,
    undecided,
    documented: new Map(),
    pastedChanges: new Map(),
  };
}

/** A module that a module template stands for. */
export interface TemplateModule {
  readonly path: string;
  /** The declaration of the first variable in the path, at which a fault of the path is reported. */
  readonly at: t.Node;
  readonly frame: Frame;
}

export function modulesOf(expander: Expander, repetition: ModuleRepetition): TemplateModule[] {
  const modules: TemplateModule[] = [];
  const at = repetition.levels[0]?.variable.pattern as t.Node;
  const add = (frame: Frame): void =>
    void modules.push({
      path: pasteName(expander, repetition.path, at, frame),
      at,
      frame,
    });
  expander.repeat(repetition, add)(expander.root, []);
  return modules;
}

function stepsOf({ facts, placements }: Expander): Step[] {
  const { comments, directives } = facts;
  const steps: Step[] = [];
  const onTheWay = withAncestors(facts.analysis, [
    ...placements.byNode.keys(),
    ...placements.byCall.keys(),
    ...directives.keys(),
  ]);
  const collect = (node: t.Node): void => {
    if (!onTheWay.has(node)) return;
    const own = placements.byNode.get(node);
    const placement = own && !own.inPlace ? own : placements.byCall.get(node);
    if (placement) {
      steps.push({ node, placement, governing: comments.directives(node) });
      comments.leaveInPlace(node, placement.comments ?? []);
      return;
    }
    if (directives.has(node)) steps.push({ node });
    forEachChild(node, collect);
  };
  forEachChild(facts.program, collect);
  return steps;
}
