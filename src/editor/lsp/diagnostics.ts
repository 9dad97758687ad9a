import { PACKAGE } from '../../support/package.js';
import { type Finding, shownOf, withNote } from '../diagnostics.js';
import { CODES, type Document, type Problem } from '../document.js';
import { errorsOfModules } from '../modules.js';
import { USUAL } from '../server.js';
import { type LspDiagnostic, type DocumentParams, PULL, SEVERITIES } from './protocol.js';
import { type Handlers, type LspRequest } from './request.js';
import { fileOf, type Snapshot } from './snapshot.js';

export const diagnosticHandlers: Handlers = {
  [PULL]: async (request, { textDocument }: DocumentParams) => ({
    kind: 'full',
    items: await diagnosticsOf(request, textDocument.uri),
  }),
};

export async function diagnosticsOf(request: LspRequest, uri: string): Promise<LspDiagnostic[]> {
  const { files } = request;
  const file = fileOf(uri);
  const document = files.documentOf(file);
  if (!document) return files.inSource(USUAL, file, await askServer(request, uri)) ?? [];
  const own = shownOf(document, await findingsOf(request, document));
  const { modules, problems } = files.workspace.modules.resultOf(document);
  const ofModules = await Promise.all(modules.map((module) => findingsIn(request, module)));
  const known = own.map(({ span, finding }) => ({ start: span.start, code: finding.code }));
  const others = errorsOfModules(
    files,
    ofModules.flat().filter(({ isHint }) => !isHint),
    known,
  );
  const theirs = [...own, ...others].map(({ finding, span, note }) => {
    const { diagnostic } = finding;
    return {
      ...files.inSource(USUAL, finding.file, diagnostic),
      range: files.rangeOf(file, span),
      message: withNote(diagnostic.message, note),
    };
  });
  return [
    ...[...document.problems, ...problems].map((problem) => diagnosticOf(files, file, problem)),
    ...theirs,
  ];
}

/** The server's diagnostics of the expansion. */
export async function findingsOf(request: LspRequest, document: Document): Promise<ServerFinding[]> {
  return document.expansion ? findingsIn(request, document.path) : [];
}

type ServerFinding = Finding & { readonly file: string; readonly diagnostic: LspDiagnostic };

async function findingsIn(request: LspRequest, file: string): Promise<ServerFinding[]> {
  const { files } = request;
  const diagnostics = await askServer(request, files.uriOf(file));
  return diagnostics.map((diagnostic) => ({
    ...files.spanOf(file, diagnostic.range, USUAL),
    file,
    code: diagnostic.code ?? 0,
    isHint: diagnostic.severity === SEVERITIES.hint,
    diagnostic,
  }));
}

export function diagnosticOf(files: Snapshot, file: string, problem: Problem): LspDiagnostic {
  const { severity, message } = problem;
  return {
    range: files.rangeOf(file, problem),
    severity: SEVERITIES[severity],
    code: CODES[severity],
    source: PACKAGE,
    message,
  };
}

async function askServer(request: LspRequest, uri: string): Promise<LspDiagnostic[]> {
  return (
    (await request.ask<{ items?: LspDiagnostic[] }>(USUAL, { textDocument: { uri } }, PULL))?.items ?? []
  );
}
