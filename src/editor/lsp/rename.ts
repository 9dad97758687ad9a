import type { FileChanges } from '../edits.js';
import { changesOf, planRename, type RenamePlan, TRIAL_NAME } from '../rename.js';
import { asWritten, type Hit, type Question, questionsAt } from '../server.js';
import { type Move, withMovedPaths } from './edits.js';
import { askForTargets } from './navigation.js';
import { ERRORS, type PositionParams, ResponseError, type WorkspaceEdit } from './protocol.js';
import { type Handlers, hold, inProject, paramsAt, type Request } from './request.js';
import type { Snapshot } from './snapshot.js';
import { editsByFile, fileOperationsOf, workspaceEditOf } from './workspace-edit.js';

const RENAME = 'textDocument/rename';

export const renameHandlers: Handlers = {
  'textDocument/prepareRename': inProject(async (request, params: PositionParams) => {
    const { files, ask } = request;
    const { file, offset } = files.cursorOf(params);
    if (!isInSpecifier(files, params)) {
      const { plan } = await renameTo(TRIAL_NAME, request, params);
      if ('parameter' in plan)
        return { range: files.rangeOf(file, plan.span), placeholder: plan.parameter.name };
    }
    const { mode, offsets } = questionsAt(files, { file, offset });
    const found = await ask<object>(
      mode,
      paramsAt(files, params, { mode, file, offset: offsets[0] as number }),
    );
    return files.inSource(mode, file, found);
  }),

  [RENAME]: inProject(async (request, params: PositionParams & { newName: string }) => {
    const { files, ask } = request;
    if (isInSpecifier(files, params)) {
      const edit = await ask<WorkspaceEdit>(asWritten(files.documents()), params);
      const moves = fileOperationsOf(edit ?? {}).filter(({ kind }) => kind === 'rename') as unknown as Move[];
      return edit && withMovedPaths(files, edit, moves);
    }
    const { changes } = await renameTo(params.newName, request, params);
    return changes.size > 0 ? workspaceEditOf(files, changes) : null;
  }),
};

/** A rename there moves a file. */
function isInSpecifier(files: Snapshot, params: PositionParams): boolean {
  const { file, offset } = files.cursorOf(params);
  return /\b(from|import|require)\s*\(?\s*['"][^'"\n]*$/.test(
    files.textOf(file).slice(Math.max(0, offset - 300), offset),
  );
}

/** Throws if it is refused. The item of a hit is its new text. */
async function renameTo(
  newName: string,
  request: Request,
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
    return editsByFile(edit ?? {}).flatMap(([file, edits]) =>
      edits.map(({ range, newText }) => ({
        file,
        ...files.spanOf(file, range, question.mode),
        item: newText,
        isShorthand: newText !== newName,
      })),
    );
  };
  const plan = await hold(request, planRename<string>(files, files.cursorOf(params)), answer);
  if ('places' in plan && plan.places.length === 0 && complaint) throw complaint;
  const changes = changesOf(files, plan, newName, (text) => text);
  if (typeof changes === 'string') throw new ResponseError(ERRORS.failed, changes);
  return { plan, changes };
}
