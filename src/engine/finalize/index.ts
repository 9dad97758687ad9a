// The last phase: settles what each name in the output means, checks the output, and removes what only the
// build used.
import { bareImportOf } from '../analyze/macro-imports.js';
import type { Evaluator } from '../evaluate/evaluator.js';
import type { Expansion } from '../expand/expand-calls.js';
import { isJsDoc } from '../../syntax/comments.js';
import { addJsDoc } from '../expand/positions/directive.js';
import { mapToCalls } from './foreign-positions.js';
import { Hygiene } from './hygiene.js';
import { removeUnpairedLintComments } from './lint-ranges.js';
import { Pruner, type Pruned } from './prune.js';
import { Renamer } from './renaming.js';
import { warnOfShippedData } from './shipped-data.js';
import { lowerForJavaScript } from './to-javascript.js';
import { Validator } from './validate.js';

export function finalize(expansion: Expansion, evaluator: Evaluator): { hygiene: Hygiene; pruned: Pruned } {
  const { editor, program, packages } = expansion;
  for (const node of program.body) {
    if (bareImportOf(node, packages)) editor.replace(program, node, []);
  }
  for (const [node, lines] of expansion.documented) {
    const existing = expansion.comments.leading(node).findLast(isJsDoc);
    editor.addComment(node, addJsDoc(node, lines, existing), existing);
  }
  editor.flush();

  // One walk over the output serves all that follows.
  const validator = new Validator(expansion, editor);
  const pruner = new Pruner(expansion, evaluator);
  const hygiene = new Hygiene(expansion, evaluator).resolveNames((node, scope, parent) => {
    validator.enter(node, scope, parent);
    pruner.enter(node, parent);
  });
  validator.checkNames(hygiene);
  const pruned = pruner.prune(hygiene);

  const renamer = new Renamer(expansion, hygiene, editor);
  for (const binding of hygiene.bindings) if (!pruned.bindings.has(binding)) renamer.rename(binding);
  renamer.keepExportedNames();
  editor.flush();
  validator.checkExports(program, hygiene);
  removeUnpairedLintComments(expansion);
  lowerForJavaScript(expansion);
  warnOfShippedData(expansion, hygiene, pruned.bindings);
  mapToCalls(expansion);
  return { hygiene, pruned };
}
