// The code action that shows the expansion. The protocol can only have an editor open a file, so it is a temporary one.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { getOrCreate } from '../../support/maps.js';
import type { Document } from '../document.js';
import type { Preview } from '../preview.js';
import { type ActionParams, ERRORS, type PositionParams, ResponseError, SHOW_EXPANSION } from './protocol.js';
import type { Handlers } from './request.js';
import type { Snapshot } from './snapshot.js';

/** Its relative imports lead nowhere from there, and the editor would have it checked. */
const UNCHECKED = '// @ts-nocheck\n';

/** By source. */
const shown = new Map<string, { readonly path: string; hash?: string }>();

/** It has no kind, so that an editor which runs the actions of some kind on saving never runs this one. */
export function expansionActions({ textDocument, range, context }: ActionParams): object[] {
  const title = 'Show the expansion';
  const cursor: PositionParams = { textDocument, position: range.start };
  return context.only ? [] : [{ title, command: { title, command: SHOW_EXPANSION, arguments: [cursor] } }];
}

export const expansionHandlers: Handlers = {
  'workspace/executeCommand'({ files, tell }, params: { command: string; arguments: [PositionParams] }) {
    if (params.command !== SHOW_EXPANSION) return undefined;
    const { file, offset } = files.cursorOf(params.arguments[0]);
    const document = files.documentOf(file);
    if (!document) throw new ResponseError(ERRORS.failed, `${path.basename(file)} has no macros.`);
    const preview = files.workspace.previewOf(document);
    const { start } = preview.rangeAt(offset);
    const at = { ...start, line: start.line + 1 };
    // Asked to leave the focus where it is, Neovim and Helix open the file beside the source.
    const uri = pathToFileURL(write(preview)).href;
    tell('window/showDocument', { uri, takeFocus: false, selection: { start: at, end: at } });
    return Promise.resolve(null);
  },
};

/** Has each file that was shown follow its source. */
export function refreshExpansions(files: Snapshot): void {
  for (const document of files.documents())
    if (shown.has(document.path) && files.openFiles.has(document.path))
      write(files.workspace.previewOf(document));
}

function write({ document, text, hash }: Preview): string {
  const file = getOrCreate(shown, document.path, () => ({ path: temporaryPathFor(document) }));
  if (file.hash === hash) return file.path;
  // The file is read-only, so that the editor warns of an edit.
  fs.rmSync(file.path, { force: true });
  fs.writeFileSync(file.path, UNCHECKED + text, { mode: 0o444 });
  file.hash = hash;
  return file.path;
}

function temporaryPathFor(document: Document): string {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'idents-expansion-'));
  process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
  const { name, ext } = path.parse(document.path);
  return path.join(folder, `${name}.expanded${ext}`);
}
