// The VS Code extension. It knows nothing of the macros, and shows what the project's own plugin says.
import * as vscode from 'vscode';
import { COMMAND, type Description, type Inquiry } from './requests.js';

const SCHEME = 'idents-expansion';
const LANGUAGES = ['typescript', 'typescriptreact', 'javascript', 'javascriptreact'];
const SOURCES = LANGUAGES.map((language) => ({ language, scheme: 'file' }));

/** Lets a burst of keys pass. */
const TYPING_MS = 60;
/** No event tells of a data file that has changed, a build module that has ended, or a server that has started. */
const IDLE_MS = 1000;

const NO_EXPANSION =
  'There is no expansion to show. The file has to import idents.macro, the package has to be installed, ' +
  "and VS Code's built-in TypeScript support has to be on.";

const { commands, window, workspace } = vscode;

export function activate({ subscriptions }: vscode.ExtensionContext): void {
  const expansions = new Expansions();
  const colour = window.createTextEditorDecorationType({
    color: new vscode.ThemeColor('idents.placeholder'),
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });

  async function refresh(editor: vscode.TextEditor): Promise<void> {
    const { document } = editor;
    const { version } = document;
    const description = await ask(document, expansions.inquiryFor(editor));
    if (document.version !== version) return;
    if (editor === window.activeTextEditor) void setButton(Boolean(description));
    // While the source is malformed, the colours that it had move along with the text.
    const { placeholders } = description ?? { placeholders: [] };
    const ranges = placeholders?.map(
      ({ start, end }) => new vscode.Range(document.positionAt(start), document.positionAt(end)),
    );
    if (ranges) editor.setDecorations(colour, ranges);
    if (description?.expansion) expansions.update(document.uri, description.expansion);
  }

  let timer: NodeJS.Timeout | undefined;
  let running = Promise.resolve();
  function schedule(delay = TYPING_MS): void {
    clearTimeout(timer);
    const own = (timer = setTimeout(() => (running = running.then(round, round)), delay));
    async function round(): Promise<void> {
      if (timer !== own) return;
      const editors = window.visibleTextEditors;
      await Promise.all(editors.map(refresh));
      if (timer === own && editors.some(({ document }) => mayHaveMacros(document))) schedule(IDLE_MS);
    }
  }

  schedule();
  subscriptions.push(
    colour,
    { dispose: () => clearTimeout(timer) },
    workspace.registerTextDocumentContentProvider(SCHEME, expansions),
    commands.registerCommand('idents.showExpansion', () => expansions.show().then(() => schedule(0))),
    vscode.languages.registerCompletionItemProvider(
      SOURCES,
      { provideCompletionItems: openSuggestions },
      '$',
    ),
    workspace.onDidChangeTextDocument(({ document }) => isScript(document) && schedule()),
    workspace.onDidCloseTextDocument(({ uri }) => expansions.forget(uri)),
    window.onDidChangeVisibleTextEditors(() => schedule()),
    window.onDidChangeActiveTextEditor(() => schedule()),
    window.onDidChangeTextEditorSelection(({ textEditor }) => expansions.isShown(textEditor) && schedule()),
  );
}

const setButton = (isShown: boolean) => commands.executeCommand('setContext', 'idents.hasMacros', isShown);

const isScript = ({ languageId }: vscode.TextDocument): boolean => LANGUAGES.includes(languageId);

function mayHaveMacros(document: vscode.TextDocument): boolean {
  return document.uri.scheme === 'file' && isScript(document) && document.getText().includes('idents.macro');
}

async function ask(
  document: vscode.TextDocument,
  inquiry: Omit<Inquiry, 'file'>,
): Promise<Description | undefined> {
  if (!mayHaveMacros(document)) return undefined;
  try {
    const response = await commands.executeCommand<{ body?: Description | null } | undefined>(
      'typescript.tsserverRequest',
      COMMAND,
      { ...inquiry, file: document.uri },
    );
    return response?.body ?? undefined;
  } catch {
    // The server has no project yet, or is turned off.
    return undefined;
  }
}

/** TypeScript has the offers, but VS Code does not ask it for them after a `$`. This provides none of its own. */
const openSuggestions: vscode.CompletionItemProvider['provideCompletionItems'] = (
  document,
  at,
  _token,
  how,
) => {
  if (how.triggerCharacter !== '$') return undefined;
  void ask(document, { cursor: document.offsetAt(at), wantsTyping: true }).then(async (description) => {
    const editor = window.activeTextEditor;
    if (!description?.isTyping || editor?.document !== document) return;
    const { active } = editor.selection;
    if (active.isBefore(at) || /\W/.test(document.getText(new vscode.Range(at, active)))) return;
    await commands.executeCommand('hideSuggestWidget');
    await commands.executeCommand('editor.action.triggerSuggest');
  });
  return undefined;
};

/** The read-only documents that show expansions. Each goes by its address, whose query is that of its source. */
class Expansions implements vscode.TextDocumentContentProvider {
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
    const expansion = editor && (await ask(editor.document, { knownHash: '' }))?.expansion;
    if (!expansion) return void window.showInformationMessage(NO_EXPANSION);
    const { uri } = editor.document;
    this.update(uri, expansion);
    const options = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true, preview: false };
    await window.showTextDocument(addressOf(uri), options);
  }

  isShown({ document }: vscode.TextEditor): boolean {
    return this.editorsFor(document.uri).length > 0;
  }

  inquiryFor(editor: vscode.TextEditor): Omit<Inquiry, 'file'> {
    if (!this.isShown(editor)) return {};
    const { document, selection } = editor;
    const knownHash = this.known.get(String(document.uri))?.hash ?? '';
    return { knownHash, cursor: document.offsetAt(selection.active) };
  }

  update(source: vscode.Uri, { hash, text, start, end }: NonNullable<Description['expansion']>): void {
    if (text !== undefined) {
      this.known.set(String(source), { hash, text });
      // The document changes a moment later, and that asks for another round.
      return this.changes.fire(addressOf(source));
    }
    const known = this.known.get(String(source));
    const place = new vscode.Range(start.line, start.character, end.line, end.character);
    for (const editor of this.editorsFor(source)) {
      editor.setDecorations(this.marker, [place]);
      // Until the cursor moves, the user is free to scroll.
      if (!known?.place?.isEqual(place) && editor !== window.activeTextEditor)
        editor.revealRange(place, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    }
    if (known) known.place = place;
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
