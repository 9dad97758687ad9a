// The process that answers `membersOf` with the project's own TypeScript.
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { waitingModules } from '../inputs/build/index.js';
import { type CallRequest, killTree, type RunnerMessage } from '../inputs/build/protocol.js';
import { Inputs } from '../inputs/inputs.js';
import type { CheckerRequest } from '../inputs/types/question.js';
import { messageOf } from '../support/errors.js';
import { TypeAnswerer } from './answerer.js';

const send = process.send?.bind(process) as (message: RunnerMessage, sent?: () => void) => void;
const answerer = new TypeAnswerer();

new Worker(path.join(__dirname, '../runner/guard.js'), { workerData: Number(process.argv.pop()) }).unref();

process.on('disconnect', () => killTree(process.pid));
process.on('uncaughtException', fail);
process.on(
  'message',
  ({ args: [request] }: CallRequest) => void reply(request as CheckerRequest).catch(fail),
);

async function reply({ question, limits, waiting, variables }: CheckerRequest): Promise<void> {
  waitingModules.splice(0, Infinity, ...waiting);
  for (const name of Object.keys(process.env)) if (!(name in variables)) delete process.env[name];
  Object.assign(process.env, variables);
  const inputs = new Inputs();
  const value = await answerer.answer(question, limits, inputs);
  send({ kind: 'read', snapshot: inputs.snapshot() });
  send({ kind: 'returned', result: { kind: 'data', value }, isAsync: false });
}

/** The compiler's state can no longer be trusted, so the next question gets a new process. */
function fail(thrown: unknown): void {
  const reason = `failed: ${messageOf(thrown)}\nUse TypeScript 5.9, 6 or 7, or list the members.`;
  send({ kind: 'fault', reason });
}
