// What `module.register` loads, on a thread of its own.
import type { InitializeHook, LoadHook } from 'node:module';
import type { MessagePort } from 'node:worker_threads';
import { expandLoaded } from './load.js';

let reports: MessagePort;

export const initialize: InitializeHook<MessagePort> = (port) => {
  reports = port;
};

export const load: LoadHook = async (url, context, nextLoad) =>
  expandLoaded(url, await nextLoad(url, context), (report) => reports.postMessage(report));
