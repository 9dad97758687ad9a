// Passes messages between the editor and the server, and hands to a feature each request that touches a view.
// In a project with no macros, requests and their answers pass as they are.
import { messageOf } from '../../support/errors.js';
import type { Limits } from '../../support/options.js';
import { type Views, USUAL } from '../server.js';
import { stackOf } from '../stack.js';
import { type Channel, parse, responseIdOf } from './channel.js';
import type * as Features from './features.js';
import type * as Mirrors from './mirror.js';
import {
  CATCH_UP,
  type DocumentParams,
  ERRORS,
  type Id,
  type Message,
  PULL,
  ResponseError,
  SHOW_EXPANSION,
  TRIGGER,
} from './protocol.js';
import { type InitializeParams, Refresher } from './refresher.js';
import type { LspRequest } from './request.js';
import type { OpenFile, Snapshot } from './snapshot.js';
import { Turns } from './turns.js';

/* eslint-disable @typescript-eslint/no-require-imports -- the server is not to wait while these load */
const mirrors = (): typeof Mirrors => require('./mirror.js');
const features = (): typeof Features => require('./features.js');
/* eslint-enable */

/** Starts the id of each request that the proxy itself sends, to the server or to the editor. */
const OWN_ID = 'idents-';

/** A request of the editor that has no answer yet. */
interface OpenRequest {
  isCancelled: boolean;
  /** The requests that the server is working on for it. */
  readonly running: Set<Id>;
}

const openRequest = (): OpenRequest => ({ isCancelled: false, running: new Set() });

/** Of the standard types of semantic token, one that TypeScript has no use for. */
const PLACEHOLDER_TYPE = 'macro';

/** The parts that the proxy adds to. */
interface ServerCapabilities {
  completionProvider?: { triggerCharacters?: string[] };
  executeCommandProvider?: { commands: string[] };
  semanticTokensProvider?: { legend: { tokenTypes: string[] } };
}

interface ProxyOptions {
  readonly limits: Limits;
  log(message: string): void;
  onExit(): void;
}

export class LanguageProxy {
  isShutDown = false;
  private readonly turns = new Turns();
  /** Is made when the editor opens its first file. */
  private mirror: Mirrors.OpenFiles | undefined;
  private readonly openRequests = new Map<Id, OpenRequest>();
  private readonly awaited = new Map<Id, (body: Buffer) => void>();
  private refresher: Refresher | undefined;
  private placeholderType = 0;
  private lastId = 0;

  constructor(
    private readonly editor: Channel,
    private readonly server: Channel,
    private readonly options: ProxyOptions,
  ) {
    editor.listen((body) => this.guarded(() => this.fromEditor(body)));
    server.listen((body) => this.guarded(() => this.fromServer(body)));
  }

  private fromServer(body: Buffer): void {
    const id = responseIdOf(body);
    const receive = id === undefined ? undefined : this.awaited.get(id);
    if (receive) receive(body);
    else this.editor.send(body);
  }

  private fromEditor(body: Buffer): void {
    const { id, method, params } = parse(body);
    if (method === undefined) {
      // The server may need this answer to go on, so it cannot wait its turn.
      if (!String(id).startsWith(OWN_ID)) this.server.send(body);
    } else if (method === '$/cancelRequest') {
      this.cancel((params as { id: Id }).id);
    } else if (method === 'exit') {
      this.server.send(body);
      this.options.onExit();
    } else if (id === undefined) {
      this.inTurn(() => this.notified(method, params, body));
    } else {
      const open = openRequest();
      this.openRequests.set(id, open);
      this.inTurn(() => void this.answer(open, id, method, params, body));
    }
  }

  private notified(method: string, params: unknown, body: Buffer): void {
    const { textDocument } = (params ?? {}) as Partial<DocumentParams>;
    const isSync = /^textDocument\/did(Open|Change|Close)$/.test(method);
    // The message is passed on first, so that the server loads a project while the mirror searches it.
    if (!isSync || !textDocument || !this.mirror?.isOurs(textDocument.uri)) this.server.send(body);
    // The server now asks the editor for its settings. A search of the project would keep the answer from it.
    if (method === 'initialized')
      this.turns.pauseFor(this.askerOf(openRequest(), method)(USUAL, ...CATCH_UP));
    if (method === 'workspace/didChangeWatchedFiles')
      for (const { uri } of (params as { changes: { uri: string }[] }).changes) this.mirror?.notifySaved(uri);
    if (!textDocument) return;
    const mirror = (this.mirror ??= this.createMirror());
    if (method === 'textDocument/didOpen') mirror.open(textDocument as OpenFile);
    if (method === 'textDocument/didChange') mirror.change(params as Mirrors.ChangeParams);
    if (method === 'textDocument/didSave') mirror.notifySaved(textDocument.uri);
    if (method === 'textDocument/didClose') {
      mirror.close(textDocument.uri);
      this.refresher?.afterClose(textDocument.uri);
    }
    this.refresher?.afterEdit();
  }

  private createMirror(): Mirrors.OpenFiles {
    return new (mirrors().OpenFiles)({
      limits: this.options.limits,
      log: this.options.log,
      notifyServer: (method, params) => this.server.send({ method, params }),
      onDiskChange: () =>
        this.inTurn(() => {
          this.mirror?.invalidate();
          this.refresher?.afterDiskChange();
        }),
    });
  }

  private async answer(
    open: OpenRequest,
    id: Id,
    method: string,
    params: unknown,
    body: Buffer,
  ): Promise<void> {
    try {
      if (method === 'shutdown') {
        this.isShutDown = true;
        this.refresher?.stop();
      }
      const files = this.mirror?.snapshot();
      // With no macros, only a completion needs a feature, since it may come from our own trigger.
      const needsFeature = files && (files.documents().length > 0 || method === 'textDocument/completion');
      const answer =
        method === 'initialize'
          ? this.initialize(this.askerOf(open, method), params as InitializeParams)
          : needsFeature &&
            features().HANDLERS[method]?.(this.requestOf(open, method, files), params as never);
      if (answer) this.editor.send({ id, result: (await answer) ?? null });
      else this.editor.send(await this.exchange(open, files, USUAL, id, body));
    } catch (error) {
      const code = error instanceof ResponseError ? error.code : ERRORS.internal;
      if (!(error instanceof ResponseError)) this.options.log(stackOf(error));
      this.editor.send({ id, error: { code, message: messageOf(error) } });
    } finally {
      this.openRequests.delete(id);
    }
  }

  private async initialize(ask: LspRequest['ask'], params: InitializeParams): Promise<unknown> {
    this.refresher = new Refresher(params, {
      notify: (method, params) => this.editor.send({ method, params }),
      inTurn: (work) =>
        this.inTurn(() => {
          const files = this.mirror?.snapshot();
          if (files) work(this.requestOf(openRequest(), PULL, files));
        }),
      diagnosticsOf: (request, uri) => features().diagnosticsOf(request, uri),
      refreshExpansions: ({ files }) => files.documents().length > 0 && features().refreshExpansions(files),
    });
    // Our offsets count UTF-16 code units, which is the default that every editor has to support.
    const general = { ...params.capabilities?.general, positionEncodings: undefined };
    const result = await ask<{ capabilities: ServerCapabilities }>(USUAL, {
      ...params,
      capabilities: { ...params.capabilities, general },
    });
    const capabilities = result?.capabilities ?? {};
    capabilities.completionProvider?.triggerCharacters?.push(TRIGGER);
    (capabilities.executeCommandProvider ??= { commands: [] }).commands.push(SHOW_EXPANSION);
    const types = capabilities.semanticTokensProvider?.legend.tokenTypes ?? [];
    if (!types.includes(PLACEHOLDER_TYPE)) types.push(PLACEHOLDER_TYPE);
    this.placeholderType = types.indexOf(PLACEHOLDER_TYPE);
    return result;
  }

  private requestOf(open: OpenRequest, method: string, files: Snapshot): LspRequest {
    return {
      files,
      ask: this.askerOf(open, method, files),
      tell: (method, params) => this.editor.send({ id: OWN_ID + ++this.lastId, method, params }),
      placeholderType: this.placeholderType,
    };
  }

  private askerOf(open: OpenRequest, ownMethod: string, files?: Snapshot): LspRequest['ask'] {
    return async <T>(mode: Views, params: object, method = ownMethod): Promise<T | null> => {
      const id = OWN_ID + ++this.lastId;
      // With this token, the server would send parts of its answer past us.
      const message = { id, method, params: { ...params, partialResultToken: undefined } };
      const { result, error } = parse(await this.exchange(open, files, mode, id, message));
      if (error) throw new ResponseError(error.code, error.message);
      return (result ?? null) as T | null;
    };
  }

  /** Sends a request to the server in its turn, and gives the response. */
  private exchange(
    open: OpenRequest,
    files: Snapshot | undefined,
    mode: Views,
    id: Id,
    message: Message | Buffer,
  ): Promise<Buffer> {
    return new Promise((resolve, reject) =>
      this.turns.start(mode, () => {
        try {
          if (open.isCancelled) throw new ResponseError(ERRORS.cancelled, 'The request was cancelled.');
          if (files && !this.mirror?.isCurrent(files))
            throw new ResponseError(ERRORS.contentModified, 'A file has changed.');
          if (files) this.mirror?.show(files, mode);
          this.server.send(message);
        } catch (error) {
          reject(error as Error);
          return this.turns.finish();
        }
        open.running.add(id);
        this.awaited.set(id, (body) => {
          this.awaited.delete(id);
          open.running.delete(id);
          resolve(body);
          this.turns.finish();
        });
      }),
    );
  }

  private cancel(id: Id): void {
    const open = this.openRequests.get(id);
    if (!open) return;
    open.isCancelled = true;
    for (const each of open.running) this.server.send({ method: '$/cancelRequest', params: { id: each } });
  }

  private inTurn(work: () => void): void {
    this.turns.take(() => this.guarded(work));
  }

  /** A fault in one message is not to end the session. */
  private guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.options.log(stackOf(error));
    }
  }
}
