// The engine. Every adapter comes through here.
import type { Facts, Source } from './analyze/facts.js';
import { analyze } from './analyze/index.js';
import { linkSharedMacros } from './analyze/shared-macros.js';
import { MacroError, type SourceFile } from '../support/errors.js';
import { Evaluator } from './evaluate/evaluator.js';
import type { ModuleUnit } from './evaluate/module-loader.js';
import { isStackOverflow, PackageNeeded } from './evaluate/refusal.js';
import { expandCalls, type Expansion } from './expand/expand-calls.js';
import { createExpander } from './expand/expander.js';
import { ImportedModule } from './expand/imported-module.js';
import { LANGUAGE } from './expand/language.js';
import type { Hygiene } from './finalize/hygiene.js';
import { finalize } from './finalize/index.js';
import type { Inputs } from '../inputs/inputs.js';
import type { Limits } from '../support/options.js';
import type { Editor } from '../syntax/editor.js';

export interface Expanded {
  readonly expansion: Expansion;
  readonly editor: Editor;
  readonly hygiene: Hygiene;
}

export interface EngineOptions {
  readonly limits: Limits;
  /** Collects what else was read, also if the expansion fails. */
  readonly inputs: Inputs;
  /** Whether to remember the item of each generated node, which costs time. */
  readonly tracksItems?: boolean | undefined;
}

/** Expands the macros of a program, in place. */
export function expandProgram(source: Source, options: EngineOptions): Expanded {
  const linked = { ...source, links: linkSharedMacros(source, options.inputs) };
  const neededPackages = new Set<string>();
  for (;;) {
    try {
      return runPhases(linked, options, neededPackages);
    } catch (thrown) {
      if (!(thrown instanceof PackageNeeded)) throw thrown;
      neededPackages.add(thrown.file);
    }
  }
}

/** Only the last phase changes the tree, so the others can be run again. */
function runPhases(
  source: Source,
  { limits, inputs, tracksItems }: EngineOptions,
  neededPackages: ReadonlySet<string>,
): Expanded {
  const facts = analyze(source, LANGUAGE);
  const open = (file: SourceFile): ModuleUnit => ImportedModule.open(file, evaluator);
  const evaluator: Evaluator = new Evaluator(limits, inputs, open, () => expander.unit, neededPackages);
  const expander = createExpander(facts, evaluator, { tracksItems });
  try {
    const expansion = expandCalls(expander);
    const hygiene = finalize(expansion, evaluator);
    evaluator.close();
    return { expansion, editor: expansion.editor, hygiene };
  } catch (thrown) {
    throw isStackOverflow(thrown) ? tooDeep(facts) : thrown;
  }
}

function tooDeep({ calls, file, program }: Facts): MacroError {
  const [call] = calls.values();
  return new MacroError(
    'The expansion is nested too deeply for the stack. Lower `maxDepth`, to see which macro does that, or flatten the data.',
    file,
    call?.node ?? program,
  );
}
