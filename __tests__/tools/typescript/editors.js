// Clients for tsserver and for `tsc --lsp`, with one interface. Lines and characters count from 0.
const path = require('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url');
const { start } = require('../../cli/support');
const { ROOT } = require('../../support/project');

/** Both servers put a `Content-Length` header before each message. */
function readMessages(stream, receive) {
  let buffer = Buffer.alloc(0);
  stream.on('data', (data) => {
    buffer = Buffer.concat([buffer, data]);
    for (;;) {
      const header = /Content-Length: (\d+)\r\n\r\n/.exec(buffer.toString('latin1', 0, 100));
      const from = header && header.index + header[0].length;
      const to = header && from + Number(header[1]);
      if (!header || buffer.length < to) return;
      receive(JSON.parse(buffer.toString('utf8', from, to)));
      buffer = buffer.subarray(to);
    }
  });
}

function tsserver(project, files) {
  const child = start(project, [
    'node_modules/typescript/lib/tsserver.js',
    '--disableAutomaticTypingAcquisition',
  ]);
  const waiting = [];
  readMessages(child.stdout, (message) => waiting[message.request_seq]?.(message.body));
  const send = (command, args) =>
    new Promise((resolve) => {
      child.stdin.write(
        `${JSON.stringify({ seq: waiting.push(resolve) - 1, type: 'request', command, arguments: args })}\n`,
      );
    });
  const ask = (command, { file, line, character }, more) =>
    send(command, { file: project.path(file), line: line + 1, offset: character + 1, ...more });
  for (const file of files) send('open', { file: project.path(file) });
  return {
    async hover(at) {
      const { displayString, documentation } = await ask('quickinfo', at);
      return `${displayString}\n${documentation}`;
    },
    async completions(at) {
      const { entries } = await ask('completionInfo', at, { includeExternalModuleExports: true });
      return entries.map(({ name }) => name);
    },
    async definition(at) {
      const [{ file, start }] = await ask('definition', at);
      return { file: path.relative(project.root, file), line: start.line - 1, character: start.offset - 1 };
    },
  };
}

async function languageServer(project, files) {
  const child = start(project, [path.join(ROOT, 'node_modules/typescript7/bin/tsc'), '--lsp', '--stdio']);
  const waiting = [];
  const write = (message) => {
    const json = JSON.stringify({ jsonrpc: '2.0', ...message });
    child.stdin.write(`Content-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`);
  };
  readMessages(child.stdout, ({ id, method, result }) => {
    if (!method) waiting[id](result);
    else if (id !== undefined) write({ id, result: null });
  });
  const send = (method, params) =>
    new Promise((resolve) => write({ id: waiting.push(resolve) - 1, method, params }));
  const uri = (file) => pathToFileURL(project.path(file)).href;
  const ask = (method, { file, ...position }) =>
    send(`textDocument/${method}`, { textDocument: { uri: uri(file) }, position });

  await send('initialize', { processId: null, rootUri: uri('.'), capabilities: {} });
  write({ method: 'initialized', params: {} });
  for (const file of files) {
    const textDocument = { uri: uri(file), languageId: 'typescript', version: 1, text: project.read(file) };
    write({ method: 'textDocument/didOpen', params: { textDocument } });
  }
  return {
    hover: async (at) => (await ask('hover', at)).contents.value,
    completions: async (at) => (await ask('completion', at)).items.map(({ label }) => label),
    async definition(at) {
      const [{ uri, range }] = await ask('definition', at);
      return { file: path.relative(project.root, fileURLToPath(uri)), ...range.start };
    },
  };
}

module.exports = { languageServer, tsserver };
