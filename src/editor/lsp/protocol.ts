// The parts of the Language Server Protocol that the proxy looks into. It passes on all other fields untouched.

export type Id = number | string;

export interface Message {
  readonly id?: Id;
  readonly method?: string;
  readonly params?: unknown;
  readonly result?: unknown;
  readonly error?: { readonly code: number; readonly message: string };
}

export const PULL = 'textDocument/diagnostic';

/** A request that finds nothing. Once it is answered, the server has caught up with all messages, in every project. */
export const CATCH_UP = [{ query: '\0' }, 'workspace/symbol'] as const;

/** The proxy has the editor ask for completions after this too. The server does not know it. */
export const TRIGGER = '$';

export const SHOW_EXPANSION = 'idents.showExpansion';

export const ERRORS = { internal: -32603, cancelled: -32800, contentModified: -32801, failed: -32803 };

/** Becomes the `error` of a response. */
export class ResponseError extends Error {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

export interface LspPosition {
  readonly line: number;
  readonly character: number;
}

export interface LspRange {
  readonly start: LspPosition;
  readonly end: LspPosition;
}

export interface DocumentParams {
  readonly textDocument: { readonly uri: string };
}

export interface PositionParams extends DocumentParams {
  readonly position: LspPosition;
}

export interface Location {
  readonly uri: string;
  readonly range: LspRange;
}

export interface LocationLink {
  readonly originSelectionRange?: LspRange | undefined;
  readonly targetUri: string;
  readonly targetRange: LspRange;
  readonly targetSelectionRange: LspRange;
}

export interface TextEdit {
  readonly range: LspRange;
  readonly newText: string;
}

export interface DocumentEdit {
  readonly textDocument: { readonly uri: string; readonly version: number | null };
  readonly edits: readonly TextEdit[];
}

export interface WorkspaceEdit {
  readonly changes?: Readonly<Record<string, readonly TextEdit[]>>;
  /** Those with a `kind` create, rename or delete a file. */
  readonly documentChanges?: readonly (DocumentEdit | { readonly kind: string })[];
}

export const SEVERITIES = { error: 1, warning: 2, information: 3, hint: 4 };

export interface LspDiagnostic {
  readonly range: LspRange;
  readonly severity?: number;
  readonly code?: number;
  readonly source?: string;
  readonly message: string;
}

export interface ActionParams extends DocumentParams {
  readonly range: LspRange;
  readonly context: { readonly diagnostics?: readonly LspDiagnostic[]; readonly only?: readonly string[] };
}
