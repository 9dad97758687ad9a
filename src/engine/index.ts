// The engine. Every adapter comes through here.
import { findBuildImports } from './analyze/build-uses.js';
import type { Facts, Source } from './analyze/facts.js';
import { analyze } from './analyze/index.js';
import { linkSharedMacros } from './analyze/shared-macros.js';
import { MacroError, type MacroWarning } from '../support/errors.js';
import { ownDependenciesOf, type OwnDependencies } from './dependencies.js';
import { Compilation } from './evaluate/compilation.js';
import { Evaluator } from './evaluate/evaluator.js';
import { isStackOverflow, Restart } from './evaluate/refusal.js';
import {
  expandCalls,
  expandToNothing,
  modulesOf,
  type Expansion,
  type TemplateModule,
} from './expand/expand-calls.js';
import { Expander } from './expand/expander.js';
import { MODULE_HOST } from './expand/imported-module.js';
import { LANGUAGE } from './expand/language.js';
import type { Hygiene } from './finalize/hygiene.js';
import { finalize } from './finalize/index.js';
import type { Inputs } from '../inputs/inputs.js';
import type { Limits } from '../support/options.js';
import { checkpoint, type Editor } from '../syntax/editor.js';
import type { Pruned } from './finalize/prune.js';

export interface Expanded {
  readonly expansion: Expansion;
  readonly editor: Editor;
  readonly hygiene: Hygiene;
  readonly pruned: Pruned;
  /** What else in the file the expansion rests on. Nothing, if that may be any of it. */
  dependencies(): OwnDependencies | undefined;
}

export interface EngineOptions {
  readonly limits: Limits;
  /** Collects what else was read, also if the expansion fails. */
  readonly inputs: Inputs;
  /** Whether to remember the item of each generated node, which costs time. */
  readonly tracksItems?: boolean | undefined;
  /** How much of the free heap the generated tree may take, if the host needs more than twice as much to print it. */
  readonly heapShare?: number;
}

/** Expands the macros of a program, in place. A module template becomes the first of its modules. */
export function expandProgram(source: Source, options: EngineOptions): Expanded {
  return compile(source, options, (expander) => {
    const { module } = expander.facts.repetitions;
    const [first] = module ? modulesOf(expander, module) : [];
    return module && !first
      ? finish(expandToNothing(expander), expander)
      : finish(expandCalls(expander, first?.frame), expander);
  });
}

/**
 * Expands a module template once for each of its modules. `take` has to be done with the tree when it returns, since
 * that is then put back for the next. Gives nothing for any other source.
 */
export function expandTemplate<T>(
  source: Source,
  options: EngineOptions,
  take: (expanded: Expanded, module: TemplateModule) => T,
): { readonly modules: T[]; readonly warnings: MacroWarning[] } | undefined {
  const restore = checkpoint(source.program);
  return compile(source, options, (expander) => {
    const { repetitions, warnings } = expander.facts;
    if (!repetitions.module) return undefined;
    const modules = modulesOf(expander, repetitions.module).map((module) => {
      const expansion = expander.invoker.uncounted(() => expandCalls(expander, module.frame));
      try {
        return take(finish(expansion, expander), module);
      } finally {
        restore();
      }
    });
    return { modules, warnings: warnings.all() };
  });
}

/** Whether the path of the source has a placeholder of one of its repeating variables. Nothing is evaluated. */
export function standsForModules(source: Source): boolean {
  return analyze(source, LANGUAGE).repetitions.module !== undefined;
}

function finish(expansion: Expansion, { evaluator }: Expander): Expanded {
  const { hygiene, pruned } = finalize(expansion, evaluator);
  const dependencies = (): OwnDependencies | undefined => ownDependenciesOf(expansion, hygiene, evaluator);
  return { expansion, editor: expansion.editor, hygiene, pruned, dependencies };
}

/** Links and analyzes the source, and hands an expander to the later phases. Until the tree changes, they can start again. */
function compile<T>(
  written: Source,
  { limits, inputs, tracksItems, heapShare }: EngineOptions,
  phases: (expander: Expander) => T,
): T {
  const compilation = new Compilation(limits, inputs);
  const linked = { ...written, links: linkSharedMacros(written, inputs) };
  const source = { ...linked, buildImports: findBuildImports(linked, inputs) };
  if (source.buildImports.size > 0) compilation.supply({ kind: 'build module' });
  for (;;) {
    const facts = analyze(source, LANGUAGE);
    const evaluator: Evaluator = new Evaluator(compilation, MODULE_HOST, () => expander);
    const expander: Expander = new Expander(facts, evaluator, { tracksItems, heapShare });
    try {
      const result = phases(expander);
      evaluator.close();
      return result;
    } catch (thrown) {
      if (!(thrown instanceof Restart)) throw isStackOverflow(thrown) ? tooDeep(facts) : thrown;
      compilation.supply(thrown.lack);
    }
  }
}

function tooDeep({ calls, file, program }: Facts): MacroError {
  const all = [...calls.values()];
  const join = all.find(({ macro }) => macro.kind === 'join');
  const reason = join
    ? `${join.name}() makes one expression of all its items, and this one is too long for the stack. Join the values at run time, as in \`each(…).reduce((a, b) => a + b)\`.`
    : 'The expansion is nested too deeply for the stack. Lower `maxDepth`, to see which macro does that, or flatten the data.';
  return new MacroError(reason, file, (join ?? all[0])?.node ?? program);
}
