// Keeps the editor's diagnostics and the expansions that it shows current. TypeScript 7 gives diagnostics only
// when asked, so for an editor that never asks, such as Neovim before 0.10, the proxy does.
import type { LspDiagnostic } from './protocol.js';
import type { LspRequest } from './request.js';

export interface InitializeParams {
  readonly capabilities?: {
    readonly general?: object;
    readonly textDocument?: { readonly diagnostic?: object };
    readonly workspace?: { readonly diagnostics?: { readonly refreshSupport?: boolean } };
  };
}

interface Client {
  notify(method: string, params: object): void;
  /** Does the work after the messages that have come so far. */
  inTurn(work: (request: LspRequest) => void): void;
  diagnosticsOf(request: LspRequest, uri: string): Promise<LspDiagnostic[]>;
  refreshExpansions(request: LspRequest): void;
}

/** Lets a burst of keys pass. */
const DELAY_MS = 100;

export class Refresher {
  private readonly isAsking: boolean;
  private readonly canRefresh: boolean;
  private timer: NodeJS.Timeout | undefined;
  private round = 0;
  private hasDiskChanged = false;
  private isStopped = false;

  constructor(
    { capabilities }: InitializeParams,
    private readonly editor: Client,
  ) {
    this.isAsking = Boolean(capabilities?.textDocument?.diagnostic);
    this.canRefresh = Boolean(capabilities?.workspace?.diagnostics?.refreshSupport);
  }

  afterEdit(): void {
    this.round++;
    clearTimeout(this.timer);
    if (!this.isStopped)
      this.timer = setTimeout(() => this.editor.inTurn((request) => this.refresh(request)), DELAY_MS);
  }

  afterDiskChange(): void {
    this.hasDiskChanged = true;
    this.afterEdit();
  }

  afterClose(uri: string): void {
    if (!this.isAsking) this.editor.notify('textDocument/publishDiagnostics', { uri, diagnostics: [] });
  }

  stop(): void {
    this.isStopped = true;
    this.round++;
    clearTimeout(this.timer);
  }

  private refresh(request: LspRequest): void {
    if (!this.isAsking) void this.publish(request);
    else if (this.hasDiskChanged && this.canRefresh) request.tell('workspace/diagnostic/refresh');
    this.hasDiskChanged = false;
    this.editor.refreshExpansions(request);
  }

  private async publish(request: LspRequest): Promise<void> {
    const { round } = this;
    for (const { uri, version } of request.files.openFiles.values()) {
      // A file that the server cannot check has none to show.
      const diagnostics = await this.editor.diagnosticsOf(request, uri).catch(() => undefined);
      if (round !== this.round) return;
      if (diagnostics) this.editor.notify('textDocument/publishDiagnostics', { uri, version, diagnostics });
    }
  }
}
