// Gives repeating variables their items: one frame for each item of each variable, nested as they are declared.
import type * as t from '@babel/types';
import { MacroError } from '../../support/errors.js';
import type { ModuleRepetition, RepeatingVariable, Repetition, Repetitions } from '../analyze/facts.js';
import { sourceOf } from '../evaluate/code.js';
import { hasIdentity, partsOf } from '../evaluate/data.js';
import { layoutOf, Variable, type Frame, type FrameLayout, type SourceCode } from '../evaluate/frame.js';
import { getOrCreate } from '../../support/maps.js';
import { ScopeAnalysis, type Binding } from '../../syntax/analysis.js';
import { declaredNames, isFunction, unwrap, walk } from '../../syntax/tree.js';
import { isShared } from '../evaluate/shared-data.js';
import type { Build, Emit } from '../template/context.js';
import { HeldValues, type Constants } from './held.js';
import type { Invoker } from './invoke.js';
import type { Items, MacroCall, TemplateMacro } from './macro.js';
import { CallContext, type MacroServices } from './macro-context.js';
import { placeTemporaries } from './temporaries.js';

interface ComputedList {
  readonly items: Items;
  /** The passed code in it. */
  readonly effects: readonly SourceCode[];
}

export class Repeater {
  readonly held: HeldValues;
  /** What each run of a declaration has given, by the items that it used. It runs once, however much it repeats. */
  private readonly runs = new WeakMap<Variable, Map<string, ComputedList | Constants>>();

  constructor(
    private readonly repetitions: Repetitions,
    private readonly services: MacroServices,
    private readonly invoker: Invoker,
  ) {
    this.held = new HeldValues(services.unit);
  }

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

  /** Gives the code that has to stand where a repeating variable, or a constant of one, is declared. */
  declare(declarator: t.VariableDeclarator, build: Build): Emit {
    const variable = this.repetitions.variables.get(declarator);
    const emit = this.repeat(this.repetitions.declarations.get(declarator) as Repetition, (frame, out) => {
      const statements = variable
        ? this.codeOfList(variable, frame).map((code) =>
            this.held.declareCode(code, code.temporary as Variable, declarator),
          )
        : this.held.declareConstants(declarator, this.constantsOf(declarator, frame), frame, build);
      for (const statement of statements) out.push(statement);
    });
    return (frame, out) => this.invoker.uncounted(() => emit(frame, out));
  }

  private codeOfList(variable: RepeatingVariable, frame: Frame): readonly SourceCode[] {
    const { codes } = this.services.unit.evaluator;
    const item = variable.bindings[0] && frame.variable(variable.bindings[0]);
    if (item?.isBound) {
      // A module has the code of its own item.
      const parts = new Set([item.frame.args[0]]);
      for (const part of parts) for (const [, inner] of isShared(part) ? [] : partsOf(part)) parts.add(inner);
      const found = [...parts].flatMap((part) => (hasIdentity(part) && codes.of(part, frame)) || []);
      return [...new Set(found.map(sourceOf))].filter(({ temporary }) => temporary);
    }
    try {
      return this.listOf(variable, frame).effects.filter(({ temporary }) => temporary);
    } catch (thrown) {
      // An item whose list is faulty may be one that never uses it.
      if (thrown instanceof MacroError && variable.dependencies.size > 0) return [];
      throw thrown;
    }
  }

  private listOf(variable: RepeatingVariable, frame: Frame): ComputedList {
    return this.once(variable.bindings[0], variable.dependencies, frame, (home) => {
      const context = new CallContext(
        this.services,
        variable.call,
        variable.dependencies.size > 0 ? frame : home,
      );
      const items = (variable.call as MacroCall<TemplateMacro>).macro.items(context);
      for (const code of context.effects) {
        if (code.readsState) code.temporary = new Variable(home);
        if (code.temporary && code.mayRepeat && isFunction(unwrap(code.node)))
          code.temporary.held = {
            demand: 'needed',
            isAlone: false,
            uses: [],
            initial: () => undefined,
            isSpare: true,
          };
      }
      return { items, effects: context.effects };
    });
  }

  private constantsOf(declarator: t.VariableDeclarator, frame: Frame): Constants {
    const { analysis } = this.services.unit;
    const binding = analysis.binding(declaredNames(declarator)[0] as t.Node) as Binding;
    const isAlone = this.repetitions.declarations.get(declarator)?.levels.length === 0;
    return this.once(binding, this.repetitions.sources.get(binding) ?? [], frame, () =>
      this.held.constantsOf(declarator, frame, declaredIn(analysis, declarator), isAlone),
    );
  }

  /** Runs the declaration of `binding`, unless it has run for the items that `sources` have in the frame. */
  private once<T extends ComputedList | Constants>(
    binding: Binding | undefined,
    sources: Iterable<RepeatingVariable>,
    frame: Frame,
    run: (home: Frame) => T,
  ): T {
    if (!binding) return run(frame);
    let home = frame;
    while (home.layout.perItem?.has(binding) || !home.owns(binding)) home = home.parent ?? home.unit.root;
    const indices = [...sources].map(({ bindings: [first] }) => first && frame.variable(first).frame.args[1]);
    const runs = getOrCreate(this.runs, home.variable(binding), () => new Map());
    return getOrCreate(runs, indices.join(), () => run(home)) as T;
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
    const perItem = new Map<Binding, ((frame: Frame) => Variable) | undefined>();
    for (const binding of variable.bindings) perItem.set(binding, undefined);
    for (const binding of constants.filter((each) => templates.isRepeating(each))) {
      const declarator = binding.declarations[0].owner as t.VariableDeclarator;
      perItem.set(binding, (frame) => this.constantsOf(declarator, frame).variables.get(binding) as Variable);
    }
    const bound = locals.filter((binding) => templates.isBound(binding) && !templates.isRepeating(binding));
    return {
      ...layoutOf([...perItem.keys(), ...locals], new Set([...variable.bindings, ...bound])),
      perItem,
    };
  }
}

/** Code in the variable's pattern would run once for each thing that is repeated. */
function refuseEffects(effects: readonly SourceCode[]): void {
  const code = effects.find(({ temporary, node }) => temporary && !isFunction(unwrap(node)));
  if (!code) return;
  throw code.frame.error(
    code.node,
    'The pattern of a repeating variable leaves no code, but only the running program can compute this. Take the item whole, and take it apart in a `const` of its own.',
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
