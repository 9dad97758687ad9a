// The read-only documents that show expansions. The query of each one's address is the address of its source.
import * as vscode from 'vscode';
import { ask } from './ask.js';

export const SCHEME = 'idents-expansion';

const NO_EXPANSION =
  'There is no expansion to show. The file has to import idents.macro, the package has to be installed, ' +
  "and VS Code's built-in TypeScript support has to be on.";

const { window } = vscode;

export class PreviewProvider implements vscode.TextDocumentContentProvider {
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;
  private readonly known = new Map<string, { hash: string; text: string; place?: vscode.Range }>();
  private readonly marker = window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor('editor.rangeHighlightBackground'),
  });

  provideTextDocumentContent({ query }: vscode.Uri): string {
    return this.known.get(query)?.text ?? '// Open the source beside this to see its expansion.\n';
  }

  async show(): Promise<void> {
    const editor = window.activeTextEditor;
    if (editor?.document.uri.scheme === SCHEME) return;
    if (!editor || !(await this.update(editor))) return void window.showInformationMessage(NO_EXPANSION);
    const options = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true, preview: false };
    await window.showTextDocument(addressOf(editor.document.uri), options);
  }

  isShown({ document }: vscode.TextEditor): boolean {
    return this.editorsFor(document.uri).length > 0;
  }

  /** Follows the text and the cursor of a source, and says whether it has an expansion. */
  async update({ document, selection }: vscode.TextEditor): Promise<boolean> {
    const { uri } = document;
    const known = this.known.get(String(uri));
    const answer = await ask('expansion', document, selection.active, { knownHash: known?.hash });
    if (!answer) return false;
    const { hash, text, start, end } = answer;
    if (text !== undefined) {
      this.known.set(String(uri), { hash, text });
      // The document changes a moment later, which brings another update.
      this.changes.fire(addressOf(uri));
    } else if (known) {
      const place = new vscode.Range(start.line, start.character, end.line, end.character);
      for (const editor of this.editorsFor(uri)) {
        editor.setDecorations(this.marker, [place]);
        // Until the cursor moves, the user is free to scroll.
        if (known.place?.isEqual(place) || editor === window.activeTextEditor) continue;
        editor.revealRange(place, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
      }
      known.place = this.editorsFor(uri).length > 0 ? place : undefined;
    }
    return true;
  }

  forget({ scheme, query }: vscode.Uri): void {
    if (scheme === SCHEME) this.known.delete(query);
  }

  private editorsFor(source: vscode.Uri): vscode.TextEditor[] {
    return window.visibleTextEditors.filter(
      ({ document: { uri } }) => uri.scheme === SCHEME && uri.query === String(source),
    );
  }
}

/** The name keeps the extension, which gives the language. */
function addressOf(source: vscode.Uri): vscode.Uri {
  const path = source.path.replace(/(\.[^./]*)?$/, '.expanded$1');
  return vscode.Uri.from({ scheme: SCHEME, path, query: String(source) });
}
