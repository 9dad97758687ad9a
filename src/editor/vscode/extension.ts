// The VS Code extension. It knows nothing of the macros, and shows what the project's own plugin says.
import * as vscode from 'vscode';
import { PACKAGE } from '../../support/package.js';
import { ask, editOf, isScript, LANGUAGES, mentionsPackage, rangeIn } from './ask.js';
import { PreviewProvider, SCHEME } from './expansions.js';

/** Lets a burst of keys pass. */
const TYPING_MS = 60;
/** No event tells of a data file that has changed, a build module that has ended, or a server that has started. */
const IDLE_MS = 1000;

const { commands, languages, window, workspace } = vscode;
const QUICK_FIX = vscode.CodeActionKind.QuickFix;

export function activate({ subscriptions }: vscode.ExtensionContext): void {
  const expansions = new PreviewProvider();
  const colour = window.createTextEditorDecorationType({
    color: new vscode.ThemeColor('idents.placeholder'),
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });

  async function refresh(editor: vscode.TextEditor): Promise<void> {
    const { document } = editor;
    const { version } = document;
    const answer = await ask('placeholders', document, editor.selection.active);
    if (document.version !== version) return;
    if (editor === window.activeTextEditor)
      void commands.executeCommand('setContext', 'idents.hasMacros', Boolean(answer));
    // While the source is malformed, the colours that it had move along with the text.
    const ranges = (answer ? answer.spans : [])?.map((span) => rangeIn(document, span));
    if (ranges) editor.setDecorations(colour, ranges);
    if (expansions.isShown(editor)) await expansions.update(editor);
  }

  // One round of refreshes runs at a time, and only the latest that was asked for.
  let timer: NodeJS.Timeout | undefined;
  let running = Promise.resolve();
  function schedule(delay = TYPING_MS): void {
    clearTimeout(timer);
    const own = (timer = setTimeout(() => (running = running.then(round, round)), delay));
    async function round(): Promise<void> {
      if (timer !== own) return;
      const editors = window.visibleTextEditors;
      await Promise.all(editors.map(refresh));
      if (timer === own && editors.some(({ document }) => mentionsPackage(document))) schedule(IDLE_MS);
    }
  }

  schedule();
  subscriptions.push(
    colour,
    { dispose: () => clearTimeout(timer) },
    commands.registerCommand('idents.showExpansion', () => expansions.show().then(() => schedule(0))),
    languages.registerCodeActionsProvider(LANGUAGES, quickFixer, { providedCodeActionKinds: [QUICK_FIX] }),
    languages.registerRenameProvider(LANGUAGES, parameterRenamer),
    workspace.registerTextDocumentContentProvider(SCHEME, expansions),
    workspace.onDidChangeTextDocument(openSuggestions),
    workspace.onDidChangeTextDocument(({ document }) => isScript(document) && schedule()),
    workspace.onDidCloseTextDocument(({ uri }) => expansions.forget(uri)),
    window.onDidChangeVisibleTextEditors(() => schedule()),
    window.onDidChangeActiveTextEditor(() => schedule()),
    window.onDidChangeTextEditorSelection(({ textEditor }) => expansions.isShown(textEditor) && schedule()),
  );
}

/** To VS Code `$` is a letter, and so can be no trigger, and opens nothing inside a word or a comment. */
async function openSuggestions(event: vscode.TextDocumentChangeEvent): Promise<void> {
  const { document, contentChanges, reason: undoOrRedo } = event;
  const [change] = contentChanges;
  if (change?.text !== '$' || undoOrRedo) return;
  if (!workspace.getConfiguration('editor', document).get('suggestOnTriggerCharacters')) return;
  const after = change.range.start.translate(0, 1);
  if (!(await ask('typing', document, after))?.isPlaceholder) return;
  // The user may have typed on in the meantime.
  const editor = window.activeTextEditor;
  if (editor?.document !== document || editor.selection.active.isBefore(after)) return;
  if (/\W/.test(document.getText(new vscode.Range(after, editor.selection.active)))) return;
  await commands.executeCommand('hideSuggestWidget');
  await commands.executeCommand('editor.action.triggerSuggest');
}

/** tsserver is never told a new name, and so cannot make `$Field$` into `$Key$`. It gets all other renames. */
const parameterRenamer: vscode.RenameProvider = {
  async prepareRename(document, cursor) {
    const parameter = await ask('parameter', document, cursor);
    return parameter && { range: rangeIn(document, parameter), placeholder: parameter.name };
  },

  async provideRenameEdits(document, cursor, newName) {
    const answer = await ask('rename', document, cursor, { newName });
    if (!answer) return undefined;
    if ('changes' in answer) return editOf(document, answer.changes);
    // If this threw, VS Code would go on to TypeScript, which would carry the rename out.
    void window.showErrorMessage(answer.refusal);
    return editOf(document, []);
  },
};

/** VS Code asks tsserver only once which errors have fixes, and that may be before we are installed. */
const quickFixer: vscode.CodeActionProvider = {
  async provideCodeActions(document, _range, { diagnostics }) {
    const actions: vscode.CodeAction[] = [];
    for (const diagnostic of diagnostics.filter(({ source }) => source === PACKAGE)) {
      for (const { title, change } of (await ask('fixes', document, diagnostic.range.start)) ?? []) {
        const edit = editOf(document, [change]);
        actions.push({ title, kind: QUICK_FIX, edit, diagnostics: [diagnostic], isPreferred: true });
      }
    }
    return actions;
  },
};
