// The extension's way to the project's own plugin.
import * as vscode from 'vscode';
import { PACKAGE } from '../../support/package.js';
import { type Answers, COMMAND, type Inquiry, type Offsets, type QuickEdit } from './requests.js';

export const LANGUAGES = ['typescript', 'typescriptreact', 'javascript', 'javascriptreact'];

export const isScript = ({ languageId }: vscode.TextDocument): boolean => LANGUAGES.includes(languageId);

export function mentionsPackage(document: vscode.TextDocument): boolean {
  return document.uri.scheme === 'file' && isScript(document) && document.getText().includes(PACKAGE);
}

/** Gives nothing for a file with no macros. */
export async function ask<Topic extends keyof Answers>(
  topic: Topic,
  document: vscode.TextDocument,
  cursor: vscode.Position,
  more?: Pick<Inquiry, 'knownHash' | 'newName'>,
): Promise<Answers[Topic] | undefined> {
  if (!mentionsPackage(document)) return undefined;
  const inquiry = { ...more, topic, file: document.uri, cursor: document.offsetAt(cursor) };
  try {
    const response = await vscode.commands.executeCommand<{ body?: Answers[Topic] } | undefined>(
      'typescript.tsserverRequest',
      COMMAND,
      inquiry,
    );
    return response?.body;
  } catch {
    // The server has no project yet, or is turned off.
    return undefined;
  }
}

export function editOf(document: vscode.TextDocument, changes: readonly QuickEdit[]): vscode.WorkspaceEdit {
  const edit = new vscode.WorkspaceEdit();
  for (const change of changes) edit.replace(document.uri, rangeIn(document, change), change.text);
  return edit;
}

export function rangeIn(document: vscode.TextDocument, { start, end }: Offsets): vscode.Range {
  return new vscode.Range(document.positionAt(start), document.positionAt(end));
}
