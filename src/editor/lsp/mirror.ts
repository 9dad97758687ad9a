// Keeps the server's open files in step with the editor's. Each file with a view is open there all the time,
// with the view as its text. A view is made only when a request needs it, so a burst of keys costs one expansion.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Limits } from '../../support/options.js';
import type { Document } from '../document.js';
import { mayHaveMacros, viewOfSidecar } from '../file-kinds.js';
import type { Views } from '../server.js';
import { applyChanges, difference, EDITOR_LINE_BREAK, Lines } from '../spans.js';
import type { View } from '../view.js';
import { Workspace } from '../workspace.js';
import { Projects } from './projects.js';
import type { LspRange } from './protocol.js';
import { fileOf, type OpenFile, Snapshot } from './snapshot.js';

export interface ChangeParams {
  readonly textDocument: { readonly uri: string; readonly version: number };
  readonly contentChanges: readonly { readonly range?: LspRange; readonly text: string }[];
}

interface MirrorHost {
  readonly limits: Limits;
  notifyServer(method: string, params: object): void;
  /** Is told that something has changed on the disk, and has to call `invalidate` in its turn. */
  onDiskChange(): void;
  log(message: string): void;
}

const FILE_EVENTS = { created: 1, deleted: 3 };

const LANGUAGES: Record<string, string> = {
  ts: 'typescript',
  tsx: 'typescriptreact',
  js: 'javascript',
  jsx: 'javascriptreact',
};

export class OpenFiles {
  private readonly openFiles = new Map<string, OpenFile>();
  /** The texts that the server has from us, and not from the editor. */
  private readonly shown = new Map<string, { uri: string; text: string }>();
  private readonly workspace: Workspace;
  private readonly projects: Projects;
  private current: Snapshot | undefined;
  private version = 0;

  constructor(private readonly host: MirrorHost) {
    const { limits, onDiskChange, log } = host;
    this.workspace = new Workspace({
      limitsFor: () => limits,
      openFiles: () => this.openFiles.keys(),
      textOf: (file) => this.openFiles.get(file)?.text ?? '',
      onStale: onDiskChange,
      onModules({ written, removed }) {
        // Not every editor watches files for its server, and some leave out those that git ignores.
        const changes = [...written, ...removed].map((file) => ({
          uri: pathToFileURL(file).href,
          type: written.has(file) ? FILE_EVENTS.created : FILE_EVENTS.deleted,
        }));
        if (changes.length > 0) host.notifyServer('workspace/didChangeWatchedFiles', { changes });
        onDiskChange();
      },
      log,
    });
    this.projects = new Projects(onDiskChange, log);
  }

  /** Whether the editor's messages about the file are to be kept from the server, which has our text. */
  isOurs(uri: string): boolean {
    return this.shown.has(fileOf(uri));
  }

  open({ uri, text, version }: OpenFile): void {
    const file = fileOf(uri);
    this.openFiles.set(file, { uri, text, version });
    this.invalidate();
    if (!path.isAbsolute(file)) return;
    this.workspace.modules.follow(path.dirname(file));
    this.projects.add(file, text);
  }

  change({ textDocument: { uri, version }, contentChanges }: ChangeParams): void {
    let text = this.openFiles.get(fileOf(uri))?.text ?? '';
    for (const change of contentChanges) {
      const lines = change.range && new Lines(text, EDITOR_LINE_BREAK);
      const span = lines && {
        start: lines.offsetAt(change.range.start),
        end: lines.offsetAt(change.range.end),
      };
      text = span ? applyChanges(text, [{ ...span, text: change.text }]) : change.text;
    }
    this.openFiles.set(fileOf(uri), { uri, text, version });
    this.invalidate();
  }

  close(uri: string): void {
    this.openFiles.delete(fileOf(uri));
    this.notifySaved(uri);
    this.invalidate();
  }

  notifySaved(uri: string): void {
    this.projects.notify(fileOf(uri));
    this.workspace.notify(fileOf(uri));
  }

  invalidate(): void {
    this.current = undefined;
  }

  isCurrent(snapshot: Snapshot): boolean {
    return snapshot === this.current;
  }

  snapshot(): Snapshot {
    if (this.current) return this.current;
    const texts = new Map(this.projects.found);
    for (const [file, { text }] of this.openFiles) texts.set(file, text);
    const documents = new Map<string, Document>();
    const sidecars = new Map<string, View>();
    for (const [file, text] of texts) {
      const document = mayHaveMacros(file, text) && this.workspace.documentOf(file, text);
      const sidecar = viewOfSidecar(file, text);
      if (document) documents.set(file, document);
      if (sidecar) sidecars.set(file, sidecar);
    }
    return (this.current = new Snapshot(this.workspace, new Map(this.openFiles), documents, sidecars));
  }

  /** Gives the server the views of a mode. */
  show(snapshot: Snapshot, mode: Views): void {
    const wanted = new Map(snapshot.sidecars);
    for (const { path, view } of snapshot.documents()) wanted.set(path, mode.get(path) ?? view);
    for (const [file, { uri }] of this.shown) {
      if (wanted.has(file)) continue;
      const open = this.openFiles.get(file);
      if (open) this.send(file, uri, open.text);
      else this.host.notifyServer('textDocument/didClose', { textDocument: { uri } });
      this.shown.delete(file);
      this.workspace.forget(file);
    }
    for (const [file, { text }] of wanted) {
      const known = this.shown.get(file);
      if (known?.text !== text) this.send(file, known?.uri ?? snapshot.uriOf(file), text);
    }
  }

  private send(file: string, uri: string, text: string): void {
    const textDocument = { uri, version: ++this.version };
    const before = this.shown.get(file)?.text;
    if (before !== undefined || this.openFiles.has(file)) {
      const change = before === undefined ? { text } : changedLines(before, text);
      this.host.notifyServer('textDocument/didChange', { textDocument, contentChanges: [change] });
    } else {
      const languageId = LANGUAGES[path.extname(file).replace(/^\.[cm]?/, '')];
      this.host.notifyServer('textDocument/didOpen', { textDocument: { ...textDocument, languageId, text } });
    }
    this.shown.set(file, { uri, text });
  }
}

/** The change from one text to another, in whole lines, so that it splits neither a character nor a line break. */
function changedLines(before: string, after: string): ChangeParams['contentChanges'][number] {
  const change = difference(before, after);
  if (change.text.length > after.length / 2) return { text: after };
  const start = before.slice(0, change.start).lastIndexOf('\n') + 1;
  const end = before.indexOf('\n', change.end) + 1 || before.length;
  const lines = new Lines(before.slice(0, end), EDITOR_LINE_BREAK);
  return {
    range: { start: lines.positionAt(start), end: lines.positionAt(end) },
    text: after.slice(start, end + after.length - before.length),
  };
}
