// The protocol has two forms of an edit of several files. These read and write both.
import { getOrCreate } from '../../support/maps.js';
import type { FileChanges } from '../edits.js';
import type { Views } from '../server.js';
import type { Change } from '../spans.js';
import type { TextEdit, WorkspaceEdit } from './protocol.js';
import { fileOf, type Snapshot } from './snapshot.js';

/** The spans are in the mode's views. */
export function changesIn(
  files: Snapshot,
  mode: Views,
  { changes = {}, documentChanges = [] }: WorkspaceEdit,
): FileChanges {
  const result = new Map<string, Change[]>();
  const add = (uri: string, edits: readonly TextEdit[]): void => {
    const file = fileOf(uri);
    const list = getOrCreate(result, file, () => []);
    for (const { range, newText } of edits) list.push({ ...files.spanOf(file, range, mode), text: newText });
  };
  for (const [uri, edits] of Object.entries(changes)) add(uri, edits);
  for (const each of documentChanges) if (!('kind' in each)) add(each.textDocument.uri, each.edits);
  return result;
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
