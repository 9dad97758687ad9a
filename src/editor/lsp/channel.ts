// Messages over a pair of streams. Most are only passed on, so they are kept as bytes and parsed on demand.
import type { Readable } from 'node:stream';
import type { Message } from './protocol.js';

const END_OF_HEADERS = '\r\n\r\n';

export class Channel {
  constructor(
    private readonly input: Readable,
    private readonly write: (bytes: Buffer) => void,
  ) {}

  listen(receive: (body: Buffer) => void): void {
    let chunks: Buffer[] = [];
    let size = 0;
    /** How many bytes it takes before there can be another whole message. */
    let needed = 0;
    this.input.on('data', (chunk: Buffer) => {
      chunks.push(chunk);
      if ((size += chunk.length) < needed) return;
      let rest = chunks.length === 1 ? chunk : Buffer.concat(chunks);
      for (;;) {
        const headersEnd = rest.indexOf(END_OF_HEADERS);
        const start = headersEnd + END_OF_HEADERS.length;
        const length = /content-length: *(\d+)/i.exec(rest.toString('latin1', 0, start))?.[1];
        needed = headersEnd < 0 ? 0 : start + Number(length ?? 0);
        if (headersEnd < 0 || rest.length < needed) break;
        receive(rest.subarray(start, needed));
        rest = rest.subarray(needed);
      }
      [chunks, size] = [rest.length > 0 ? [rest] : [], rest.length];
    });
  }

  send(message: Message | Buffer): void {
    const body = Buffer.isBuffer(message)
      ? message
      : Buffer.from(JSON.stringify({ jsonrpc: '2.0', ...message }));
    this.write(Buffer.concat([Buffer.from(`Content-Length: ${body.length}${END_OF_HEADERS}`), body]));
  }
}

export function parse(body: Buffer): Message {
  return JSON.parse(body.toString()) as Message;
}

/** How TypeScript starts a response, and a notification. */
const START = /^\{"jsonrpc":"2\.0",(?:"id":(\d+|"[^"\\]*"),"(?:result|error)"|"method")/;

/** The id of a response, without parsing a result that may take megabytes. Nothing, for another message. */
export function responseIdOf(body: Buffer): Message['id'] {
  const [start, id] = START.exec(body.toString('utf8', 0, 100)) ?? [];
  if (start) return id === undefined ? undefined : (JSON.parse(id) as Message['id']);
  const message = parse(body);
  return message.method === undefined ? message.id : undefined;
}
