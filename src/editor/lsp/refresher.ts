// Keeps the editor's diagnostics current. TypeScript 7 gives them only when asked, so for an editor that never
// asks, such as Neovim before 0.10, the proxy does.
import type { Diagnostic } from './protocol.js';
import type { Request } from './request.js';

export interface InitializeParams {
  readonly capabilities?: {
    readonly general?: object;
    readonly textDocument?: { readonly diagnostic?: object };
    readonly workspace?: { readonly diagnostics?: { readonly refreshSupport?: boolean } };
  };
}

interface Editor {
  notify(method: string, params: object): void;
  request(method: string): void;
  /** Does the work after the messages that have come so far. */
  inTurn(work: (request: Request) => void): void;
  diagnosticsOf(request: Request, uri: string): Promise<Diagnostic[]>;
}

/** Lets a burst of keys pass. */
const DELAY_MS = 100;

export class Refresher {
  private readonly isAsking: boolean;
  private readonly canRefresh: boolean;
  private timer: NodeJS.Timeout | undefined;
  private round = 0;
  private isStopped = false;

  constructor(
    { capabilities }: InitializeParams,
    private readonly editor: Editor,
  ) {
    this.isAsking = Boolean(capabilities?.textDocument?.diagnostic);
    this.canRefresh = Boolean(capabilities?.workspace?.diagnostics?.refreshSupport);
  }

  afterEdit(): void {
    if (!this.isAsking) this.schedule(() => this.editor.inTurn((request) => void this.publish(request)));
  }

  afterDiskChange(): void {
    if (this.isAsking && this.canRefresh)
      this.schedule(() => this.editor.request('workspace/diagnostic/refresh'));
    else this.afterEdit();
  }

  afterClose(uri: string): void {
    if (!this.isAsking) this.editor.notify('textDocument/publishDiagnostics', { uri, diagnostics: [] });
  }

  stop(): void {
    this.isStopped = true;
    this.round++;
    clearTimeout(this.timer);
  }

  private schedule(work: () => void): void {
    this.round++;
    clearTimeout(this.timer);
    if (!this.isStopped) this.timer = setTimeout(work, DELAY_MS);
  }

  private async publish(request: Request): Promise<void> {
    const { round } = this;
    for (const { uri, version } of request.files.openFiles.values()) {
      // A file that the server cannot check has none to show.
      const diagnostics = await this.editor.diagnosticsOf(request, uri).catch(() => undefined);
      if (round !== this.round) return;
      if (diagnostics) this.editor.notify('textDocument/publishDiagnostics', { uri, version, diagnostics });
    }
  }
}
