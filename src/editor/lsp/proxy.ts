// Passes messages between the editor and the server, and hands to a feature each request that touches a view.
import { messageOf } from '../../errors.js';
import type { Limits } from '../../options.js';
import { type Mode, USUAL } from '../server.js';
import { stackOf } from '../workspace.js';
import { type Channel, parse, responseIdOf } from './channel.js';
import { diagnosticHandlers } from './diagnostics.js';
import { editHandlers } from './edits.js';
import { type ChangeParams, Mirror } from './mirror.js';
import { navigationHandlers } from './navigation.js';
import { type DocumentParams, ERRORS, type Id, type Message, ResponseError } from './protocol.js';
import { readingHandlers } from './reading.js';
import { type InitializeParams, Refresher } from './refresher.js';
import { renameHandlers } from './rename.js';
import { catchUp, type Handlers, type Request } from './request.js';
import type { OpenFile, Snapshot } from './snapshot.js';
import { Turns } from './turns.js';
import { typingHandlers, withPlaceholderTrigger } from './typing.js';

const HANDLERS: Handlers = {
  ...diagnosticHandlers,
  ...readingHandlers,
  ...navigationHandlers,
  ...renameHandlers,
  ...typingHandlers,
  ...editHandlers,
};

/** Starts the id of each request that the proxy itself sends, to the server or to the editor. */
const OWN_ID = 'idents-';

/** A request of the editor that has no answer yet. */
interface OpenRequest {
  isCancelled: boolean;
  /** The requests that the server is working on for it. */
  readonly running: Set<Id>;
}

const openRequest = (): OpenRequest => ({ isCancelled: false, running: new Set() });

interface ProxyOptions {
  readonly limits: Limits;
  log(message: string): void;
  onExit(): void;
}

export class LanguageProxy {
  isShutDown = false;
  private readonly turns = new Turns();
  private readonly mirror: Mirror;
  private readonly openRequests = new Map<Id, OpenRequest>();
  private readonly awaited = new Map<Id, (body: Buffer) => void>();
  private refresher: Refresher | undefined;
  private lastId = 0;

  constructor(
    private readonly editor: Channel,
    private readonly server: Channel,
    private readonly options: ProxyOptions,
  ) {
    this.mirror = new Mirror({
      limits: options.limits,
      log: options.log,
      notifyServer: (method, params) => server.send({ method, params }),
      onDiskChange: () =>
        this.inTurn(() => {
          this.mirror.invalidate();
          this.refresher?.afterDiskChange();
        }),
    });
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
    const { mirror } = this;
    const { textDocument } = (params ?? {}) as Partial<DocumentParams>;
    const isSync = /^textDocument\/did(Open|Change|Close)$/.test(method);
    // The message is passed on first, so that the server loads a project while the mirror searches it.
    if (!isSync || !textDocument || !mirror.isOurs(textDocument.uri)) this.server.send(body);
    // The server now asks the editor for its settings. A search of the project would keep the answer from it.
    if (method === 'initialized') this.turns.pauseFor(catchUp(this.requestOf(openRequest(), method), USUAL));
    if (method === 'workspace/didChangeWatchedFiles')
      for (const { uri } of (params as { changes: { uri: string }[] }).changes) mirror.notifySaved(uri);
    if (!textDocument) return;
    if (method === 'textDocument/didOpen') mirror.open(textDocument as OpenFile);
    if (method === 'textDocument/didChange') mirror.change(params as ChangeParams);
    if (method === 'textDocument/didSave') mirror.notifySaved(textDocument.uri);
    if (method === 'textDocument/didClose') {
      mirror.close(textDocument.uri);
      this.refresher?.afterClose(textDocument.uri);
    }
    this.refresher?.afterEdit();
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
      const request = this.requestOf(open, method);
      const handler = method === 'initialize' ? this.initialize : HANDLERS[method];
      const answer = handler?.(request, params as never);
      if (answer) this.editor.send({ id, result: (await answer) ?? null });
      else this.editor.send(await this.exchange(open, request.files, USUAL, id, body));
    } catch (error) {
      const code = error instanceof ResponseError ? error.code : ERRORS.internal;
      if (!(error instanceof ResponseError)) this.options.log(stackOf(error));
      this.editor.send({ id, error: { code, message: messageOf(error) } });
    } finally {
      this.openRequests.delete(id);
    }
  }

  private readonly initialize = async (request: Request, params: InitializeParams): Promise<unknown> => {
    this.refresher = new Refresher(params, {
      notify: (method, params) => this.editor.send({ method, params }),
      request: (method) => this.editor.send({ id: OWN_ID + ++this.lastId, method }),
      inTurn: (method, work) => this.inTurn(() => work(this.requestOf(openRequest(), method))),
    });
    // Our offsets count UTF-16 code units, which is the default that every editor has to support.
    const general = { ...params.capabilities?.general, positionEncodings: undefined };
    return withPlaceholderTrigger(
      await request.ask(USUAL, { ...params, capabilities: { ...params.capabilities, general } }),
    );
  };

  private requestOf(open: OpenRequest, ownMethod: string): Request {
    const files = this.mirror.snapshot();
    const ask = async <T>(mode: Mode, params: object, method = ownMethod): Promise<T | null> => {
      const id = OWN_ID + ++this.lastId;
      // With this token, the server would send parts of its answer past us.
      const message = { id, method, params: { ...params, partialResultToken: undefined } };
      const { result, error } = parse(await this.exchange(open, files, mode, id, message));
      if (error) throw new ResponseError(error.code, error.message);
      return (result ?? null) as T | null;
    };
    return { files, ask };
  }

  /** Sends a request to the server in its turn, and gives the response. */
  private exchange(
    open: OpenRequest,
    files: Snapshot,
    mode: Mode,
    id: Id,
    message: Message | Buffer,
  ): Promise<Buffer> {
    return new Promise((resolve, reject) =>
      this.turns.start(mode, () => {
        try {
          if (open.isCancelled) throw new ResponseError(ERRORS.cancelled, 'The request was cancelled.');
          if (!this.mirror.isCurrent(files))
            throw new ResponseError(ERRORS.contentModified, 'A file has changed.');
          this.mirror.show(files, mode);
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
