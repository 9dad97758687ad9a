// Gives repeating variables their items: one frame for each item of each variable, nested as they are declared.
import type * as t from '@babel/types';
import type { ModuleRepetition, RepeatingVariable, Repetition } from '../analyze/facts.js';
import { layoutOf, Variable, type Frame, type FrameLayout, type SourceCode } from '../evaluate/frame.js';
import { getOrCreate } from '../../support/maps.js';
import { ScopeAnalysis, type Binding } from '../../syntax/analysis.js';
import { isFunction, unwrap, walk } from '../../syntax/tree.js';
import type { Emit } from '../template/context.js';
import type { Invoker } from './invoke.js';
import type { Items, MacroCall, TemplateMacro } from './macro.js';
import { CallContext, type MacroServices } from './macro-context.js';
import { declareTemporary, placeTemporaries } from './temporaries.js';

interface List {
  readonly items: Items;
  /** The passed code in it. */
  readonly effects: readonly SourceCode[];
}

export class Repeater {
  /** A list is evaluated once each time that its declaration is, however many things it repeats. */
  private readonly lists = new WeakMap<Frame, Map<RepeatingVariable, List>>();

  constructor(
    private readonly services: MacroServices,
    private readonly invoker: Invoker,
  ) {}

  repeat(repetition: Repetition, one: Emit): Emit {
    const { unit } = this.services;
    const { levels } = repetition;
    const layouts = levels.map((_, index) => this.layoutOf(repetition, index));
    const scope = unit.analysis.scopeOf(repetition.node);

    const descend = (index: number, caller: Frame, out: t.Node[], isTopLevel: boolean | undefined): void => {
      const variable = levels[index]?.variable;
      if (!variable) return one(caller, out, isTopLevel);
      const start = out.length;
      const { items } = this.listOf(variable, caller);
      const call = variable.call as MacroCall<TemplateMacro>;
      const shape = {
        layout: layouts[index] as FrameLayout,
        params: [variable.pattern],
        parent: caller,
        scope,
      };
      const invocation = this.invoker.visitItems(call, caller, items, [], shape, (item) =>
        descend(index + 1, item, out, isTopLevel),
      );
      refuseEffects(invocation.effects);
      placeTemporaries(unit, invocation, out, start, 'none');
    };
    return (frame, out, isTopLevel) => descend(0, frame, out, isTopLevel);
  }

  /** Gives the constants that run the code in the list, once, where the variable is declared. */
  declare(variable: RepeatingVariable, frame: Frame): t.Node[] {
    if (variable.bindings.some((binding) => frame.variable(binding).isBound)) return [];
    const { effects } = variable.dependencies.size > 0 ? { effects: [] } : this.listOf(variable, frame);
    return effects.flatMap((code) =>
      code.temporary ? declareTemporary(this.services.unit, code, code.temporary) : [],
    );
  }

  private listOf(variable: RepeatingVariable, frame: Frame): List {
    const [binding] = variable.bindings;
    if (variable.dependencies.size > 0 || !binding) {
      const list = this.evaluate(variable, frame);
      refuseEffects(list.effects);
      return list;
    }
    const home = frame.variable(binding).frame;
    return getOrCreate(
      getOrCreate(this.lists, home, () => new Map()),
      variable,
      () => {
        const list = this.evaluate(variable, home);
        for (const code of list.effects) if (code.readsState) code.temporary = new Variable(home);
        return list;
      },
    );
  }

  private evaluate({ call }: RepeatingVariable, frame: Frame): List {
    const context = new CallContext(this.services, call, frame);
    const items = (call as MacroCall<TemplateMacro>).macro.items(context);
    // A function is copied to where it is used, so that each use can be shaken alone.
    for (const code of context.effects)
      if (code.mayRepeat && isFunction(unwrap(code.node)) && code.isStable) code.temporary = undefined;
    return { items, effects: context.effects };
  }

  /** The innermost frame also has the names that are declared inside the node, since each copy has its own. */
  private layoutOf(repetition: Repetition | ModuleRepetition, index: number): FrameLayout {
    const { node, followers, levels } = repetition;
    const { analysis, templates } = this.services.unit;
    const { variable, constants } = levels[index] as Repetition['levels'][number];
    const isInnermost = index === levels.length - 1;
    const locals = !isInnermost
      ? []
      : 'locals' in repetition
        ? repetition.locals.filter((binding) => !templates.isRepeating(binding))
        : [node, ...followers].flatMap((root) => declaredIn(analysis, root));
    const own = [...variable.bindings, ...constants];
    const bound = locals.filter((binding) => templates.isBound(binding) && !templates.isRepeating(binding));
    return layoutOf([...own, ...locals], new Set([...own, ...bound]));
  }
}

/** Such code would run once for each thing that is repeated. */
function refuseEffects(effects: readonly SourceCode[]): void {
  const code = effects.find(({ temporary, node }) => temporary && !isFunction(unwrap(node)));
  if (!code) return;
  throw code.frame.error(
    code.node,
    'This is computed from a repeating variable and leaves no code, but only the running program can compute it. Write it inside the thing that is repeated.',
  );
}

/** The bindings whose scope is inside the node, or is shared by the clauses of a `switch`. */
function declaredIn(analysis: ScopeAnalysis, root: t.Node): Binding[] {
  const locals: Binding[] = [];
  walk(root, (each) => {
    const binding = analysis.binding(each);
    const { home, node: name, kind } = binding?.declarations[0] ?? {};
    const isInClause = root.type === 'SwitchCase' && kind !== 'var';
    if (binding && home && name === each && (isInClause || analysis.contains(root, home.node)))
      locals.push(binding);
  });
  return locals;
}
