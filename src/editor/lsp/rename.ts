import type { FileChanges } from '../edits.js';
import { changesOf, planRename, type RenamePlan, TRIAL_NAME } from '../rename.js';
import { asWritten, type Hit, type Question } from '../server.js';
import { editForMoves, type Move } from './edits.js';
import { askForTargets } from './navigation.js';
import { ERRORS, type PositionParams, ResponseError, type WorkspaceEdit } from './protocol.js';
import { askAtCursor, type Handlers, runDialogue, paramsAt, type LspRequest } from './request.js';
import type { Snapshot } from './snapshot.js';
import { changesIn, fileOperationsOf, workspaceEditOf } from './workspace-edit.js';

const RENAME = 'textDocument/rename';

export const renameHandlers: Handlers = {
  'textDocument/prepareRename': async (request, params: PositionParams) => {
    const { files } = request;
    if (!isInSpecifier(files, params)) {
      const { plan } = await renameTo(TRIAL_NAME, request, params);
      if ('parameter' in plan)
        return { range: files.rangeOf(plan.document.path, plan.span), placeholder: plan.parameter.name };
    }
    const { mode, file, answer } = await askAtCursor(request, params);
    return files.inSource(mode, file, answer);
  },

  [RENAME]: async (request, params: PositionParams & { newName: string }) => {
    const { files, ask } = request;
    if (isInSpecifier(files, params)) {
      const edit = await ask<WorkspaceEdit>(asWritten(files.documents()), params);
      const moves = fileOperationsOf(edit ?? {}).filter(({ kind }) => kind === 'rename') as unknown as Move[];
      return edit && editForMoves(files, edit, moves);
    }
    const { changes } = await renameTo(params.newName, request, params);
    return changes.size > 0 ? workspaceEditOf(files, changes) : null;
  },
};

/** Whether the cursor is in the path of an import, where a rename moves the file. */
function isInSpecifier(files: Snapshot, params: PositionParams): boolean {
  const { file, offset } = files.cursorOf(params);
  return /\b(from|import|require)\s*\(?\s*['"][^'"\n]*$/.test(
    files.textOf(file).slice(Math.max(0, offset - 300), offset),
  );
}

/** Throws if it is refused. The item of a hit is its new text. */
async function renameTo(
  newName: string,
  request: LspRequest,
  params: PositionParams,
): Promise<{ plan: RenamePlan<string>; changes: FileChanges }> {
  const { files, ask } = request;
  let complaint: ResponseError | undefined;
  const answer = async (question: Question): Promise<Hit<string>[]> => {
    if (question.topic === 'definitions') {
      const targets = await askForTargets(request, {}, question, 'textDocument/definition');
      return targets.map((each) => ({ ...each, item: '' }));
    }
    const edit = await ask<WorkspaceEdit>(
      question.mode,
      paramsAt(files, { newName }, question),
      RENAME,
    ).catch((error: ResponseError) => {
      if (error.code === ERRORS.cancelled || error.code === ERRORS.contentModified) throw error;
      complaint ??= error;
      return null;
    });
    return [...changesIn(files, question.mode, edit ?? {})].flatMap(([file, changes]) =>
      changes.map(({ text, ...span }) => ({ file, ...span, item: text, isShorthand: text !== newName })),
    );
  };
  const plan = await runDialogue(request, planRename<string>(files, files.cursorOf(params)), answer);
  if ('places' in plan && plan.places.length === 0 && complaint) throw complaint;
  const changes = changesOf(files, plan, newName, (text) => text);
  if (typeof changes === 'string') throw new ResponseError(ERRORS.failed, changes);
  return { plan, changes };
}
