// Puts the proxy between this process's standard streams and TypeScript 7's language server.
import type { ChildProcessByStdio } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import type { Limits } from '../../support/options.js';
import { stackOf } from '../stack.js';
import { Channel } from './channel.js';
import { LanguageProxy } from './proxy.js';

/** How long the server gets to leave by itself. */
const EXIT_MS = 2000;

export function serve(server: ChildProcessByStdio<Writable, Readable, null>, limits: Limits): void {
  // A package that a list comes from may print something, which must not get among the messages.
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = process.stderr.write.bind(process.stderr);

  const log = (message: string): void => console.error(`idents lsp: ${message}`);
  const stop = (): void => {
    server.stdin.end();
    setTimeout(() => server.kill('SIGKILL'), EXIT_MS).unref();
  };
  const editor = new Channel(process.stdin, (bytes) => {
    // The server logs several lines for each request. Those that came together leave in one system call.
    process.stdout.cork();
    write(bytes);
    process.nextTick(() => process.stdout.uncork());
  });
  const proxy = new LanguageProxy(editor, new Channel(server.stdout, (bytes) => server.stdin.write(bytes)), {
    limits,
    log,
    onExit: stop,
  });

  process.on('uncaughtException', (error) => log(stackOf(error)));
  process.stdin.on('end', stop);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, stop);
  // The server is gone then, which `close` reports.
  server.stdin.on('error', () => {});
  server.on('close', () => write('', () => process.exit(proxy.isShutDown ? 0 : 1)));
}
