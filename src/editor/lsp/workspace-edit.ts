// The protocol has two forms of an edit of several files. These read and write both.
import { getOrCreate } from '../../maps.js';
import { editableSpan, type FileChanges, objectionTo, type Purpose } from '../edits.js';
import { type Mode, viewIn } from '../server.js';
import type { Change } from '../spans.js';
import type { TextEdit, WorkspaceEdit } from './protocol.js';
import { fileOf, type Snapshot } from './snapshot.js';

export function editsByFile({
  changes = {},
  documentChanges = [],
}: WorkspaceEdit): [string, readonly TextEdit[]][] {
  return [
    ...Object.entries(changes),
    ...documentChanges.flatMap((each): [string, readonly TextEdit[]][] =>
      'kind' in each ? [] : [[each.textDocument.uri, each.edits]],
    ),
  ].map(([uri, edits]) => [fileOf(uri), edits]);
}

export function fileOperationsOf({ documentChanges = [] }: WorkspaceEdit): { readonly kind: string }[] {
  return documentChanges.filter((each) => 'kind' in each);
}

/** `operations` create, rename or delete files. */
export function workspaceEditOf(
  files: Snapshot,
  changes: FileChanges,
  operations: readonly { kind: string }[] = [],
): WorkspaceEdit {
  const lists = [...changes].map(([file, list]): [string, TextEdit[]] => [
    files.uriOf(file),
    list.map((change) => ({ range: files.rangeOf(file, change), newText: change.text })),
  ]);
  if (operations.length === 0) return { changes: Object.fromEntries(lists) };
  const edits = lists.map(([uri, edits]) => ({ textDocument: { uri, version: null }, edits }));
  const ofKind = (isCreation: boolean) => operations.filter(({ kind }) => (kind === 'create') === isCreation);
  return { documentChanges: [...ofKind(true), ...edits, ...ofKind(false)] };
}

/** Nothing, if one of the changes is in generated code. */
export function changesInSource(
  files: Snapshot,
  mode: Mode,
  edit: WorkspaceEdit,
  purpose: Purpose,
): Map<string, Change[]> | undefined {
  const changes = new Map<string, Change[]>();
  for (const [file, edits] of editsByFile(edit)) {
    const view = viewIn(files, mode, file);
    const list = getOrCreate(changes, file, () => []);
    for (const { range, newText } of edits) {
      const span = files.spanOf(file, range, mode);
      const source = view ? editableSpan(view, span, purpose) : span;
      if (!source) return undefined;
      // Each copy of a token gets the same change.
      const isRepeated =
        view &&
        source.end > source.start &&
        list.some(({ start, end }) => start === source.start && end === source.end);
      if (!isRepeated) list.push({ start: source.start, end: source.end, text: newText });
    }
  }
  return changes;
}

/** The edit of the sources. Nothing, if it must not be made. */
export function approved(
  files: Snapshot,
  mode: Mode,
  edit: WorkspaceEdit,
  purpose: Purpose,
): WorkspaceEdit | undefined {
  const changes = changesInSource(files, mode, edit, purpose);
  if (!changes || objectionTo(files, changes, purpose)) return undefined;
  return workspaceEditOf(files, changes, fileOperationsOf(edit));
}
