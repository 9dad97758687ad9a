// The code action that shows the expansion. The protocol can only have an editor open a file, so it is a temporary one.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Document } from '../document.js';
import type { Preview } from '../preview.js';
import { type ActionParams, ERRORS, type PositionParams, ResponseError, SHOW_EXPANSION } from './protocol.js';
import type { Handlers } from './request.js';
import type { Snapshot } from './snapshot.js';

/** Its relative imports lead nowhere from there, and the editor would have it checked. */
const UNCHECKED = '// @ts-nocheck\n';

interface ShownFile {
  readonly path: string;
  /** Of the expansion that the editor was told to open, and of the one that the file has now. */
  readonly firstHash: string;
  hash?: string;
}

/** By source. */
const shown = new Map<string, ShownFile>();
let temporaryFolder: string | undefined;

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
    // Helix would show again what it once read from a path, so another expansion gets another path.
    if (shown.get(file)?.firstHash !== preview.hash)
      shown.set(file, { path: newPathFor(document), firstHash: preview.hash });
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
  const file = shown.get(document.path) as ShownFile;
  if (file.hash === hash) return file.path;
  // The file is read-only, so that the editor warns of an edit.
  fs.rmSync(file.path, { force: true });
  fs.writeFileSync(file.path, UNCHECKED + text, { mode: 0o444 });
  file.hash = hash;
  return file.path;
}

function newPathFor(document: Document): string {
  if (!temporaryFolder) {
    const folder = (temporaryFolder = fs.mkdtempSync(path.join(os.tmpdir(), 'idents-expansion-')));
    process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
  }
  const { name, ext } = path.parse(document.path);
  return path.join(fs.mkdtempSync(temporaryFolder + path.sep), `${name}.expanded${ext}`);
}
