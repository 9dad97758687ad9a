import { getOrCreate } from '../../maps.js';
import { objectionTo } from '../edits.js';
import { planRename, type RenamePlan, renameParameter, TRIAL_NAME } from '../rename.js';
import { asWritten, type Hit, type Question, questionsAt } from '../server.js';
import type { Change } from '../spans.js';
import { type Move, withMovedPaths } from './edits.js';
import { askForTargets } from './navigation.js';
import { ERRORS, type PositionParams, ResponseError, type WorkspaceEdit } from './protocol.js';
import { type Handlers, hold, inProject, paramsAt, type Request } from './request.js';
import type { Snapshot } from './snapshot.js';
import { editsByFile, fileOperationsOf, workspaceEditOf } from './workspace-edit.js';

const RENAME = 'textDocument/rename';

/** The item of a hit is the new text. */
type Plan = Exclude<RenamePlan<string>, { refusal: string }>;

export const renameHandlers: Handlers = {
  'textDocument/prepareRename': inProject(async (request, params: PositionParams) => {
    const { files, ask } = request;
    const { file, offset } = files.cursorOf(params);
    if (!isInSpecifier(files, params)) {
      const plan = await planOf(request, params, TRIAL_NAME);
      changesOf(files, plan, TRIAL_NAME);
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
    const changes = changesOf(files, await planOf(request, params, params.newName), params.newName);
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

async function planOf(request: Request, params: PositionParams, newName: string): Promise<Plan> {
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
  if ('refusal' in plan) throw new ResponseError(ERRORS.failed, plan.refusal);
  if ('places' in plan && plan.places.length === 0 && complaint) throw complaint;
  return plan;
}

function changesOf(files: Snapshot, plan: Plan, newName: string): Map<string, Change[]> {
  const changes = new Map<string, Change[]>();
  if ('parameter' in plan) {
    const outcome = renameParameter(files, plan.document, plan.parameter, newName);
    if (typeof outcome === 'string') throw new ResponseError(ERRORS.failed, outcome);
    return changes.set(plan.document.path, outcome);
  }
  for (const { file, start, end, hit } of plan.places)
    getOrCreate(changes, file, () => []).push({ start, end, text: hit?.item ?? newName });
  const objection = objectionTo(files, changes, 'tidy');
  if (objection) throw new ResponseError(ERRORS.failed, objection);
  return changes;
}
