import { PACKAGE } from '../../support/package.js';
import { type Finding, shownOf, withNote } from '../diagnostics.js';
import { CODES, type Document, type Problem } from '../document.js';
import { USUAL } from '../server.js';
import { type Diagnostic, type DocumentParams, PULL, SEVERITIES } from './protocol.js';
import { type Handlers, type Request } from './request.js';
import { fileOf, type Snapshot } from './snapshot.js';

export const diagnosticHandlers: Handlers = {
  [PULL]: async (request, { textDocument }: DocumentParams) => ({
    kind: 'full',
    items: await diagnosticsOf(request, textDocument.uri),
  }),
};

export async function diagnosticsOf(request: Request, uri: string): Promise<Diagnostic[]> {
  const { files } = request;
  const file = fileOf(uri);
  const document = files.documentOf(file);
  if (!document) return files.inSource(USUAL, file, await askServer(request, uri)) ?? [];
  const theirs = shownOf(document, await findingsOf(request, document)).map(({ finding, span, note }) => {
    const { diagnostic } = finding;
    return {
      ...files.inSource(USUAL, file, diagnostic),
      range: files.rangeOf(file, span),
      message: withNote(diagnostic.message, note),
    };
  });
  return [...document.problems.map((problem) => diagnosticOf(files, file, problem)), ...theirs];
}

/** The server's diagnostics of the expansion. */
export async function findingsOf(
  request: Request,
  document: Document,
): Promise<(Finding & { diagnostic: Diagnostic })[]> {
  const { files } = request;
  const diagnostics = document.expansion ? await askServer(request, files.uriOf(document.path)) : [];
  return diagnostics.map((diagnostic) => ({
    ...files.spanOf(document.path, diagnostic.range, USUAL),
    code: diagnostic.code ?? 0,
    isHint: diagnostic.severity === SEVERITIES.hint,
    diagnostic,
  }));
}

export function diagnosticOf(files: Snapshot, file: string, problem: Problem): Diagnostic {
  const { severity, message } = problem;
  return {
    range: files.rangeOf(file, problem),
    severity: SEVERITIES[severity],
    code: CODES[severity],
    source: PACKAGE,
    message,
  };
}

async function askServer(request: Request, uri: string): Promise<Diagnostic[]> {
  return (await request.ask<{ items?: Diagnostic[] }>(USUAL, { textDocument: { uri } }, PULL))?.items ?? [];
}
