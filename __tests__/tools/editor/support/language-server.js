const path = require('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url');
const { Client, readMessages } = require('./client');

const CAPABILITIES = {
  general: { positionEncodings: ['utf-8', 'utf-16'] },
  textDocument: {
    diagnostic: { relatedInformation: true },
    definition: { linkSupport: true },
    hover: { contentFormat: ['markdown'] },
  },
  workspace: { configuration: true, diagnostics: { refreshSupport: true } },
};

const SETTINGS = { inlayHints: { variableTypes: { enabled: true } } };
const SEVERITIES = [, 'error', 'warning', 'information', 'hint']; // eslint-disable-line no-sparse-arrays

class LanguageServer extends Client {
  waiting = [];
  version = 0;

  async initialize(capabilities = CAPABILITIES) {
    readMessages(this.child.stdout, (message) => {
      const { id, method, params } = message;
      if (method === 'workspace/diagnostic/refresh') this.refreshes++;
      if (method === 'window/showDocument') this.shown = params;
      if (!method) this.waiting[id](message);
      else if (id !== undefined) this.write({ id, result: params?.items?.map(() => SETTINGS) ?? null });
    });
    await this.send('initialize', { processId: null, rootUri: this.uri('.'), capabilities });
    this.write({ method: 'initialized', params: {} });
    return this;
  }

  write(message) {
    const json = JSON.stringify({ jsonrpc: '2.0', ...message });
    this.child.stdin.write(`Content-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`);
  }

  async send(method, params) {
    const { result, error } = await new Promise((resolve) =>
      this.write({ id: this.waiting.push(resolve) - 1, method, params }),
    );
    if (error) throw Object.assign(new Error(error.message), error);
    return result;
  }

  cancelLast() {
    this.write({ method: '$/cancelRequest', params: { id: this.waiting.length - 1 } });
  }

  uri(file) {
    return pathToFileURL(this.path(file)).href;
  }

  askFile(method, file, more) {
    this.open(file);
    return this.send(`textDocument/${method}`, { textDocument: { uri: this.uri(file) }, ...more });
  }

  ask(method, place, more) {
    return this.askFile(method, place[0], { position: this.cursor(place), ...more });
  }

  spanOf({ uri, range, targetUri = uri, targetSelectionRange = range }) {
    return { file: path.relative(this.root, fileURLToPath(targetUri)), ...targetSelectionRange };
  }

  wholeOf(file) {
    return { start: { line: 0, character: 0 }, end: this.positionAt(file, this.text(file).length) };
  }

  changesOf(edit) {
    return Object.entries(edit?.changes ?? {}).flatMap(([uri, edits]) =>
      edits.map(({ range, newText }) => ({ ...this.spanOf({ uri, range }), text: newText })),
    );
  }

  sendOpen(file) {
    const languageId =
      (/js/.test(path.extname(file)) ? 'javascript' : 'typescript') + (file.endsWith('x') ? 'react' : '');
    const textDocument = { uri: this.uri(file), languageId, version: ++this.version, text: this.text(file) };
    this.write({ method: 'textDocument/didOpen', params: { textDocument } });
  }

  sendChange({ file, start, end, text }) {
    const textDocument = { uri: this.uri(file), version: ++this.version };
    const contentChanges = [{ range: { start, end }, text }];
    this.write({ method: 'textDocument/didChange', params: { textDocument, contentChanges } });
  }

  close(file) {
    this.buffers.delete(file);
    this.write({ method: 'textDocument/didClose', params: { textDocument: { uri: this.uri(file) } } });
  }

  async diagnostics(file) {
    const { items } = await this.askFile('diagnostic', file);
    return items.map(({ range, message, code, severity, relatedInformation = [] }) => ({
      ...range,
      message,
      code,
      severity: SEVERITIES[severity],
      related: relatedInformation.map(({ location }) => this.describe(this.spanOf(location))),
    }));
  }

  async hover(place) {
    return (await this.ask('hover', place))?.contents.value;
  }

  async definitions(place) {
    return [await this.ask('definition', place)].flat().map((each) => this.describe(this.spanOf(each)));
  }

  async references(place) {
    const found = await this.ask('references', place, { context: { includeDeclaration: true } });
    return found.map((each) => this.describe(this.spanOf(each))).sort();
  }

  async callers(place) {
    const [item] = await this.ask('prepareCallHierarchy', place);
    const calls = await this.send('callHierarchy/incomingCalls', { item });
    return calls.flatMap(({ from, fromRanges }) =>
      fromRanges.map((range) => this.describe(this.spanOf({ uri: from.uri, range }))),
    );
  }

  async symbols(query, file) {
    this.open(file);
    return (await this.send('workspace/symbol', { query })).map(
      ({ name, location }) => `${name} ${location.range.start.line + 1}`,
    );
  }

  async outline(file) {
    return (await this.askFile('documentSymbol', file)).map(({ name }) => name);
  }

  async hints(file) {
    return (await this.askFile('inlayHint', file, { range: this.wholeOf(file) })).map(
      ({ position }) => position,
    );
  }

  async signature(place) {
    const help = await this.ask('signatureHelp', place);
    return help?.signatures[0].parameters.map(({ label }) => label.split(':')[0]).join(', ');
  }

  async completions(place) {
    return ((await this.ask('completion', place))?.items ?? []).map(({ label }) => label);
  }

  async accept(place, name, typed) {
    const item = (await this.ask('completion', place)).items.find(({ label }) => label === name);
    const { textEdit, additionalTextEdits = [] } = await this.send('completionItem/resolve', item);
    const end = this.cursor(place);
    const range = textEdit?.range ?? { start: { ...end, character: end.character - typed.length }, end };
    this.apply(
      this.changesOf({
        changes: { [this.uri(place[0])]: [...additionalTextEdits, { range, newText: name }] },
      }),
    );
  }

  async rename(place, newName) {
    try {
      await this.ask('prepareRename', place);
      this.apply(this.changesOf(await this.ask('rename', place, { newName })));
    } catch ({ message }) {
      return message;
    }
  }

  async fixes(file) {
    const { items } = await this.askFile('diagnostic', file);
    const requests = [
      ...items.map((each) => ({ range: each.range, context: { diagnostics: [each] } })),
      { range: this.wholeOf(file), context: { diagnostics: [], only: ['source'] } },
    ];
    const lists = await Promise.all(requests.map((each) => this.askFile('codeAction', file, each)));
    return lists.flat().map(({ title, edit }) => ({ title, changes: this.changesOf(edit) }));
  }

  async organizeImports(file) {
    const context = { diagnostics: [], only: ['source.organizeImports'] };
    const [action] = await this.askFile('codeAction', file, { range: this.wholeOf(file), context });
    this.apply(this.changesOf(action?.edit));
  }

  async format(file) {
    const edits = await this.askFile('formatting', file, { options: { tabSize: 2, insertSpaces: true } });
    this.apply(this.changesOf({ changes: { [this.uri(file)]: edits } }));
  }

  async prepareMove(from, to) {
    const files = [{ oldUri: this.uri(from), newUri: this.uri(to) }];
    this.apply(this.changesOf(await this.send('workspace/willRenameFiles', { files })));
  }
}

module.exports = { LanguageServer };
