// What the clients of tsserver and of a language server share: the texts of an editor, and places in them.
// A place is a file and a piece of its text with a `|` for the cursor, as in `['a.ts', 'get$Fi|eld$']`.
const fs = require('node:fs');
const path = require('node:path');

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
      const message = JSON.parse(buffer.toString('utf8', from, to));
      buffer = buffer.subarray(to);
      receive(message);
    }
  });
}

/** Subclasses give changes as `{ file, start, end, text }`, with positions that count from 0. */
class Client {
  buffers = new Map();
  /** How often the server has said that the diagnostics are out of date. */
  refreshes = 0;

  constructor(child, root) {
    this.child = child;
    this.root = root;
    // A test may end while we are answering the server.
    child.stdin.on('error', () => {});
  }

  path(file) {
    return path.join(this.root, file);
  }

  text(file) {
    return this.buffers.get(file) ?? fs.readFileSync(this.path(file), 'utf8');
  }

  positionAt(file, offset) {
    const lines = this.text(file).slice(0, offset).split('\n');
    return { line: lines.length - 1, character: lines.at(-1).length };
  }

  offsetAt(file, { line, character }) {
    const lines = this.text(file).split('\n', line);
    return lines.reduce((offset, each) => offset + each.length + 1, character);
  }

  cursor([file, marked]) {
    const start = this.text(file).indexOf(marked.replace('|', ''));
    if (start < 0) throw new Error(`${file} has no \`${marked}\`.`);
    return this.positionAt(file, start + marked.indexOf('|'));
  }

  /** As in `a.ts:3 getName`, with a line that counts from 1. */
  describe({ file, start, end }) {
    return `${file}:${start.line + 1} ${this.text(file).slice(this.offsetAt(file, start), this.offsetAt(file, end))}`;
  }

  open(...files) {
    for (const file of files.filter((each) => !this.buffers.has(each))) {
      this.buffers.set(file, this.text(file));
      this.sendOpen(file);
    }
  }

  /** Changes the buffer as an incremental edit, and does not save it. */
  splice(file, start, end, text) {
    this.open(file);
    this.sendChange({ file, start: this.positionAt(file, start), end: this.positionAt(file, end), text });
    this.buffers.set(file, this.text(file).slice(0, start) + text + this.text(file).slice(end));
  }

  replace(file, old, text) {
    const start = this.text(file).indexOf(old);
    if (start < 0) throw new Error(`${file} has no \`${old}\`.`);
    this.splice(file, start, start + old.length, text);
  }

  apply(changes) {
    const spans = changes.map(({ file, start, end, text }) => [
      file,
      this.offsetAt(file, start),
      this.offsetAt(file, end),
      text,
    ]);
    for (const span of spans.reverse().sort((a, b) => b[1] - a[1])) this.splice(...span);
  }

  /** As in `a.ts:3 nmae: Cannot find name…`. Hints count too, since an editor fades what they call unused. */
  async problems(file) {
    return (await this.diagnostics(file)).map(
      (each) => `${this.describe({ file, ...each })}: ${each.message}`,
    );
  }
}

module.exports = { Client, readMessages };
