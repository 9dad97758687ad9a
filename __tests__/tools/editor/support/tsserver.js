const path = require('node:path');
const { Client, readMessages } = require('./client');

const PREFERENCES = {
  includeCompletionsForModuleExports: true,
  includeCompletionsWithInsertText: true,
  providePrefixAndSuffixTextForRename: true,
  provideRefactorNotApplicableReason: true,
  includeInlayVariableTypeHints: true,
  allowTextChangesInNewFiles: true,
};

const ours = ({ line, offset }) => ({ line: line - 1, character: offset - 1 });
const theirs = ({ line, character }) => ({ line: line + 1, offset: character + 1 });

class Tsserver extends Client {
  static ARGUMENTS = ['node_modules/typescript/lib/tsserver.js', '--disableAutomaticTypingAcquisition'];
  waiting = [];

  async initialize() {
    readMessages(this.child.stdout, (message) => {
      if (message.event === 'projectsUpdatedInBackground') this.refreshes++;
      this.waiting[message.request_seq]?.(message);
    });
    await this.send('configure', { preferences: PREFERENCES, formatOptions: { indentSize: 2 } });
    return this;
  }

  async send(command, args) {
    const { success, body, message } = await new Promise((resolve) => {
      const seq = this.waiting.push(resolve) - 1;
      this.child.stdin.write(`${JSON.stringify({ seq, type: 'request', command, arguments: args })}\n`);
    });
    if (!success && message !== 'No content available.') throw new Error(message);
    return body;
  }

  ask(command, place, more) {
    this.open(place[0]);
    return this.send(command, { file: this.path(place[0]), ...theirs(this.cursor(place)), ...more });
  }

  askFile(command, file, more) {
    this.open(file);
    return this.send(command, { file: this.path(file), ...more });
  }

  spanOf({ file, start, end }) {
    return { file: path.relative(this.root, file), start: ours(start), end: ours(end) };
  }

  changesOf(files) {
    return files.flatMap(({ fileName: file, textChanges }) =>
      textChanges.map((each) => ({ ...this.spanOf({ ...each, file }), text: each.newText })),
    );
  }

  sendOpen(file) {
    this.send('updateOpen', { openFiles: [{ file: this.path(file), fileContent: this.text(file) }] });
  }

  sendChange({ file, start, end, text }) {
    const textChanges = [{ start: theirs(start), end: theirs(end), newText: text }];
    this.send('updateOpen', { changedFiles: [{ fileName: this.path(file), textChanges }] });
  }

  close(file) {
    this.buffers.delete(file);
    this.send('updateOpen', { closedFiles: [this.path(file)] });
  }

  async diagnostics(file) {
    const kinds = ['syntactic', 'semantic', 'suggestion'];
    const lists = await Promise.all(kinds.map((kind) => this.askFile(`${kind}DiagnosticsSync`, file)));
    return lists.flat().map(({ start, end, text, code, category, relatedInformation = [] }) => ({
      start: ours(start),
      end: ours(end),
      message: text,
      code,
      severity: category === 'suggestion' ? 'hint' : category,
      related: relatedInformation.flatMap(({ span }) => (span ? this.describe(this.spanOf(span)) : [])),
    }));
  }

  async hover(place) {
    const info = await this.ask('quickinfo', place);
    return info && `${info.displayString}\n${info.documentation}`;
  }

  async definitions(place) {
    const { definitions } = await this.ask('definitionAndBoundSpan', place);
    return definitions.map((each) => this.describe(this.spanOf(each)));
  }

  async references(place) {
    return (await this.ask('references', place)).refs.map((each) => this.describe(this.spanOf(each))).sort();
  }

  async callers(place) {
    const calls = await this.ask('provideCallHierarchyIncomingCalls', place);
    return calls.flatMap(({ from, fromSpans }) =>
      fromSpans.map((span) => this.describe(this.spanOf({ ...span, file: from.file }))),
    );
  }

  async symbols(query, file) {
    return (await this.askFile('navto', file, { searchValue: query })).map(
      ({ name, start }) => `${name} ${start.line}`,
    );
  }

  async outline(file) {
    return (await this.askFile('navtree', file)).childItems.map(({ text }) => text);
  }

  async hints(file) {
    const hints = await this.askFile('provideInlayHints', file, { start: 0, length: this.text(file).length });
    return hints.map(({ position }) => ours(position));
  }

  async signature(place) {
    return (await this.ask('signatureHelp', place))?.items[0].parameters.map(({ name }) => name).join(', ');
  }

  async completions(place) {
    return ((await this.ask('completionInfo', place))?.entries ?? []).map(({ name }) => name);
  }

  /** Takes a completion, with its import. `typed` is the start of the name that stands before the cursor. */
  async accept(place, name, typed) {
    const [file] = place;
    const { source, data, replacementSpan } = (await this.ask('completionInfo', place)).entries.find(
      (each) => each.name === name,
    );
    const [details] = await this.ask('completionEntryDetails', place, {
      entryNames: [{ name, source, data }],
    });
    const end = this.cursor(place);
    const span = replacementSpan
      ? this.spanOf({ ...replacementSpan, file: this.path(file) })
      : { file, start: { ...end, character: end.character - typed.length }, end };
    this.apply([...this.changesOf(details?.codeActions?.[0].changes ?? []), { ...span, text: name }]);
  }

  /** Gives the reason, if it is refused. */
  async rename(place, name) {
    const { info, locs } = await this.ask('rename', place);
    if (!info.canRename) return info.localizedErrorMessage;
    const changeOf = (file, { prefixText = '', suffixText = '', ...span }) => ({
      ...this.spanOf({ ...span, file }),
      text: prefixText + name + suffixText,
    });
    this.apply(locs.flatMap(({ file, locs }) => locs.map((each) => changeOf(file, each))));
  }

  /** All that is offered for the diagnostics of a file, each as `{ title, changes }`. */
  async fixes(file) {
    const fixes = [];
    const scope = { type: 'file', args: { file: this.path(file) } };
    for (const { start, end, code } of await this.diagnostics(file)) {
      const [from, to] = [theirs(start), theirs(end)];
      const range = {
        startLine: from.line,
        startOffset: from.offset,
        endLine: to.line,
        endOffset: to.offset,
      };
      for (const { description, changes, fixId } of await this.askFile('getCodeFixes', file, {
        ...range,
        errorCodes: [code],
      })) {
        fixes.push({ title: description, changes: this.changesOf(changes) });
        const all = fixId && (await this.send('getCombinedCodeFix', { scope, fixId }));
        if (all) fixes.push({ title: fixId, changes: this.changesOf(all.changes) });
      }
    }
    return fixes;
  }

  async organizeImports(file) {
    this.open(file);
    const scope = { type: 'file', args: { file: this.path(file) } };
    this.apply(this.changesOf(await this.send('organizeImports', { scope })));
  }

  async format(file) {
    const end = theirs(this.positionAt(file, this.text(file).length));
    const range = { line: 1, offset: 1, endLine: end.line, endOffset: end.offset };
    const textChanges = await this.askFile('format', file, { ...range });
    this.apply(this.changesOf([{ fileName: this.path(file), textChanges }]));
  }

  async prepareMove(from, to) {
    this.apply(
      this.changesOf(
        await this.send('getEditsForFileRename', {
          oldFilePath: this.path(from),
          newFilePath: this.path(to),
        }),
      ),
    );
  }
}

module.exports = { Tsserver };
