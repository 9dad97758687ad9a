// Quick fixes, Organize Imports and moving files.
import { isAboutUnused } from '../diagnostics.js';
import type { Document } from '../document.js';
import { approved, withMovedPaths } from '../edits.js';
import { asWritten, type Views, modeWith, USUAL } from '../server.js';
import { diagnosticOf, findingsOf } from './diagnostics.js';
import { expansionActions } from './expansion.js';
import type { ActionParams, LspDiagnostic, WorkspaceEdit } from './protocol.js';
import { type Handlers, type LspRequest } from './request.js';
import { fileOf, type Snapshot } from './snapshot.js';
import { changesIn, fileOperationsOf, workspaceEditOf } from './workspace-edit.js';

interface Action {
  readonly title: string;
  readonly kind?: string;
  readonly diagnostics?: readonly LspDiagnostic[] | undefined;
  readonly edit?: WorkspaceEdit | undefined;
}

export interface Move {
  readonly oldUri: string;
  readonly newUri: string;
}

const isAboutImports = ({ kind = '' }: Action): boolean =>
  /^source\.(organize|removeUnused|sort)Imports/.test(kind);

export const editHandlers: Handlers = {
  'textDocument/codeAction': async (request, params: ActionParams) => {
    const file = fileOf(params.textDocument.uri);
    const document = request.files.documentOf(file);
    if (!document) return askForActions(request, USUAL, params);
    const lists = await Promise.all([
      importActions(request, params, document),
      otherActions(request, params, document),
    ]);
    return [
      ...fixesOfProblems(request.files, params, document),
      ...lists.flat(),
      ...expansionActions(params),
    ];
  },

  'workspace/willRenameFiles': async ({ files, ask }, params: { files: Move[] }) =>
    editForMoves(files, (await ask<WorkspaceEdit>(asWritten(files.documents()), params)) ?? {}, params.files),
};

/** Adds the paths that only the macros understand to an edit of the sources as they are written. */
export function editForMoves(files: Snapshot, edit: WorkspaceEdit, moves: readonly Move[]): WorkspaceEdit {
  const theirs = changesIn(files, asWritten(files.documents()), edit);
  const paths = moves.map(({ oldUri, newUri }) => ({ from: fileOf(oldUri), to: fileOf(newUri) }));
  return workspaceEditOf(files, withMovedPaths(files, theirs, paths), fileOperationsOf(edit));
}

async function askForActions(
  { files, ask }: LspRequest,
  mode: Views,
  params: ActionParams,
  isWanted: (action: Action) => boolean = () => true,
): Promise<Action[]> {
  const actions = (await ask<Action[]>(mode, params)) ?? [];
  return actions.filter(isWanted).flatMap((action) => {
    if (!action.edit) return action;
    const codes = (action.diagnostics ?? params.context.diagnostics ?? []).map(({ code = 0 }) => code);
    const isFix = /^(quickfix|source\.fixAll)/.test(action.kind ?? '') && !codes.some(isAboutUnused);
    const changes = approved(files, mode, changesIn(files, mode, action.edit), isFix ? 'mend' : 'tidy');
    if (typeof changes === 'string') return [];
    const diagnostics = files.inSource(mode, fileOf(params.textDocument.uri), action.diagnostics);
    return { ...action, edit: workspaceEditOf(files, changes, fileOperationsOf(action.edit)), diagnostics };
  });
}

/** With no expansion, there is no telling which imports it needs. */
async function importActions(
  request: LspRequest,
  params: ActionParams,
  document: Document,
): Promise<Action[]> {
  const { only } = params.context;
  if (!document.expansion || !only?.some((kind) => kind.startsWith('source'))) return [];
  const mode = modeWith(request.files, document, document.expansion.importsView());
  return askForActions(request, mode, { ...params, context: { only, diagnostics: [] } }, isAboutImports);
}

async function otherActions(
  request: LspRequest,
  params: ActionParams,
  document: Document,
): Promise<Action[]> {
  const { files } = request;
  const { path: file, view, expansion } = document;
  if (!expansion) return [];
  // In a template, the copy that has the error need not be the first, so the server names it again.
  const wanted = new Set(
    params.context.diagnostics?.map(({ range, code }) => `${files.spanOf(file, range).start} ${code}`),
  );
  const findings = wanted.size > 0 ? await findingsOf(request, document) : [];
  const diagnostics = findings
    .filter((each) => wanted.delete(`${view.toSource(each)?.source.start} ${each.code}`))
    .map(({ diagnostic }) => diagnostic);
  const selection = files.spanOf(file, params.range);
  const [start, end] = [view.keptOffset(selection.start), view.keptOffset(selection.end)];
  const nowhere = files.rangeOf(file, { start: 0, end: 0 });
  const range =
    start !== undefined && end !== undefined
      ? files.rangeOf(file, { start, end }, USUAL)
      : (diagnostics[0]?.range ?? nowhere);
  const inView = { ...params, range, context: { ...params.context, diagnostics } };
  return askForActions(request, USUAL, inView, (action) => !isAboutImports(action));
}

function fixesOfProblems(files: Snapshot, { range, context }: ActionParams, document: Document): Action[] {
  if (context.only && !context.only.includes('quickfix')) return [];
  const file = document.path;
  return document.fixesAt(files.spanOf(file, range)).map(({ problem, fix, title }) => ({
    title,
    kind: 'quickfix',
    diagnostics: [diagnosticOf(files, file, problem)],
    edit: workspaceEditOf(files, new Map([[file, [fix]]])),
  }));
}
