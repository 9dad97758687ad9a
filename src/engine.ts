// The engine. Every adapter comes through here.
import type * as t from '@babel/types';
import { MacroError } from './errors.js';
import { Evaluator } from './evaluate/evaluator.js';
import type { Inputs } from './inputs/inputs.js';
import { isStackOverflow } from './evaluate/refusal.js';
import type { Limits } from './options.js';
import { Editor } from './syntax/editor.js';
import { Hygiene } from './template/hygiene.js';
import { Renamer } from './template/renaming.js';
import { Expansion, type Source } from './expand/expansion.js';
import { ImportedFile } from './expand/imported.js';
import { Pruner } from './expand/prune.js';
import { expandSites } from './expand/sites.js';
import { Validator } from './expand/validate.js';

export interface Expanded {
  readonly expansion: Expansion;
  readonly editor: Editor;
  readonly hygiene: Hygiene;
}

/** Expands the macros of a program, in place. `inputs` collects what else was read, also if this throws. */
export function expandProgram(source: Source, limits: Limits, inputs: Inputs): Expanded {
  const evaluator: Evaluator = new Evaluator(limits, inputs, (file) => new ImportedFile(file, evaluator));
  const expansion = new Expansion(source, evaluator);
  try {
    return rewrite(source, expansion);
  } catch (thrown) {
    if (!isStackOverflow(thrown)) throw thrown;
    const [call] = expansion.calls.values();
    throw new MacroError(
      'The expansion is nested too deeply for the stack. Lower `maxDepth`, to see which macro does that, or flatten the data.',
      source.file,
      call?.node ?? source.program,
    );
  } finally {
    evaluator.close();
  }
}

function rewrite({ program, packages }: Source, expansion: Expansion): Expanded {
  const editor = new Editor();
  expandSites(expansion, editor);
  for (const node of program.body) {
    const isBare = node.type === 'ImportDeclaration' && node.specifiers.length === 0;
    if (isBare && packages.includes(node.source.value)) editor.replace(program, node, []);
  }
  editor.flush();

  // One walk over the output serves all that follows.
  const validator = new Validator(expansion, editor);
  const pruner = new Pruner(expansion, editor);
  const hygiene = new Hygiene(expansion, program, (node: t.Node, scope, parent) => {
    validator.enter(node, scope);
    pruner.enter(node, parent);
  });
  validator.checkNames(hygiene);
  const dead = pruner.prune(hygiene);

  const renamer = new Renamer(expansion, hygiene, editor);
  for (const entity of hygiene.entities) if (!dead.has(entity)) renamer.rename(entity);
  renamer.keepExportedNames();
  editor.flush();
  validator.checkExports(program, hygiene);
  return { expansion, editor, hygiene };
}
