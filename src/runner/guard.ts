// A thread in the process of a build module, for what the main thread cannot do while it is in an endless loop.
import { parentPort, workerData } from 'node:worker_threads';
import { killTree } from '../inputs/build/protocol.js';

// Ends the process when the host is gone.
setInterval(() => {
  if (process.ppid !== workerData) killTree(process.pid);
}, 100);

let timer: NodeJS.Timeout | undefined;

// Each message says in how many milliseconds a request is late, or that it was answered.
parentPort?.on('message', (delayMs: number | null) => {
  clearTimeout(timer);
  if (delayMs !== null) timer = setTimeout(interrupt, Math.min(delayMs, 2 ** 31 - 1));
});

/** Makes the main thread emit an event on top of the code that it is running, so that the stack shows the loop. */
function interrupt(): void {
  if (!process.features.inspector || process.versions.bun) return;
  const session = new (process.getBuiltinModule('node:inspector').Session)();
  session.connectToMainThread();
  session.post('Runtime.evaluate', { expression: `process.emit('idents:late')` }, () => session.disconnect());
}
