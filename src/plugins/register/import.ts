// Node has two chains of hooks for `import`. That of `module.register` runs on a thread of its own, and gets a file
// first. That of `module.registerHooks` is newer, and runs on the program's thread. Within a chain, the hook that is
// registered first gets a file first.
import Module, { type LoadFnOutput } from 'node:module';
import { pathToFileURL } from 'node:url';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { expandLoaded } from './load.js';
import { type Report, show } from './report.js';
import { hookRequiredImports } from './required-imports.js';

type Load = (url: string, context: object) => LoadFnOutput;
type RegisterHooks = (hooks: { load(url: string, context: object, nextLoad: Load): LoadFnOutput }) => void;

export function hookImport(): void {
  const { register, registerHooks } = Module as typeof Module & { registerHooks?: RegisterHooks };
  if (!registerHooks || !hasSoundHooks()) {
    hookRequiredImports();
    return hookOffThread(register);
  }

  registerHooks({ load: (url, context, nextLoad) => expandLoaded(url, nextLoad(url, context), show) });
  // A loader that calls `module.register`, as tsx does, would get files before us. So we register there just before it.
  let hasJoined = false;
  Module.register = ((...args: Parameters<typeof register>) => {
    if (!hasJoined) hookOffThread(register);
    hasJoined = true;
    register(...args);
  }) as typeof register;
  Module.syncBuiltinESMExports();
}

/** In its first releases, `registerHooks` fails on CommonJS that is imported, or beside the older chain. */
function hasSoundHooks(): boolean {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  return major > 25 || minor >= ({ 22: 23, 24: 12, 25: 1 }[major] ?? Infinity);
}

function hookOffThread(register: typeof Module.register): void {
  const { port1, port2 } = new MessageChannel();
  register(pathToFileURL(require.resolve('./hooks.js')), { data: port2, transferList: [port2] });
  port1.on('message', show).unref();
  // A short program ends before it has read its messages.
  const drain = (): void => {
    for (let next; (next = receiveMessageOnPort(port1));) show(next.message as Report);
  };
  process.on('beforeExit', drain).on('exit', drain);
}
