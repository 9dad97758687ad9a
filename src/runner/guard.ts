// A thread in the process of a build module. It ends the process when the host is gone, which the main thread cannot
// do while it is in an endless loop.
import { workerData } from 'node:worker_threads';
import { killTree } from '../inputs/build/protocol.js';

setInterval(() => {
  if (process.ppid !== workerData) killTree(process.pid);
}, 100);
