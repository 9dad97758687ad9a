// Puts questions to the project's own TypeScript. That runs in a process of its own (src/checker), which keeps the
// project loaded for all files: TypeScript 7 can only be awaited on Bun, and a large project takes much memory.
import path from 'node:path';
import { getOrCreate } from '../../support/maps.js';
import type { Limits } from '../../support/options.js';
import { type Patience, RunnerChannel } from '../build/channel.js';
import { currentPatience, waitingModules } from '../build/index.js';
import { MemoryCache } from '../cache.js';
import type { Inputs } from '../inputs.js';
import { resolveModule } from '../resolve.js';
import type { InputSnapshot } from '../snapshot.js';
import { cacheKeysOf, type CheckerRequest, type TypeAnswer, type TypeQuestion } from './question.js';

/** The folder of the `typescript` package that a file would import. */
export function typeScriptOf(file: string, inputs: Inputs): string | undefined {
  const manifest = resolveModule('typescript/package.json', file, 'require', inputs);
  return manifest && path.dirname(manifest.path);
}

type AnswerInPlace = (question: TypeQuestion, inputs: Inputs) => TypeAnswer;

/** The checker's own process expands files too, and has to answer their questions by itself. */
let ownAnswerer: AnswerInPlace | undefined;

export function answeringWith<T>(answerer: AnswerInPlace, task: () => T): T {
  ownAnswerer = answerer;
  try {
    return task();
  } finally {
    ownAnswerer = undefined;
  }
}

/** What could change the answer becomes part of `inputs`. */
export function askChecker(question: TypeQuestion, inputs: Inputs, limits: Limits): TypeAnswer {
  if (ownAnswerer) return ownAnswerer(question, inputs);
  const known = getOrCreate(answersOfExpansion, inputs, () => new Map<string, TypeAnswer>());
  return getOrCreate(known, `${question.file}\0${question.offset}\0${question.type}`, () => {
    const { result, snapshot } = checker.ask(question, limits, currentPatience());
    inputs.include(snapshot);
    return result;
  });
}

/** A question in a template is put for each item. */
const answersOfExpansion = new WeakMap<Inputs, Map<string, TypeAnswer>>();

interface CheckerReply {
  readonly result: TypeAnswer;
  readonly snapshot: InputSnapshot;
}

const UNFINISHED: CheckerReply = { result: { refusal: 'the type checker is still running.' }, snapshot: [] };

class CheckerProcess {
  private readonly answers = new MemoryCache<TypeAnswer>();
  private channel: RunnerChannel | undefined;
  private timeoutMs = 0;
  /** The cache's keys for the question that is under way. An editor may have given up waiting for it. */
  private asked: [string, string] | undefined;

  ask(question: TypeQuestion, limits: Limits, patience: Patience | undefined): CheckerReply {
    const keys = cacheKeysOf(question, limits);
    const isAsked = this.asked?.[1] === keys[1];
    const earlier = this.asked && this.finish(patience);
    // A fault is not kept, so this is the one chance to tell of it.
    if (isAsked && earlier?.snapshot.length === 0) return earlier;
    const known = this.answers.find(...keys);
    if (known || this.asked) return known ?? UNFINISHED;

    if (!this.channel?.isOpen || this.timeoutMs !== limits.buildTimeoutMs) {
      this.channel?.close();
      this.timeoutMs = limits.buildTimeoutMs;
      this.channel = new RunnerChannel(process.cwd(), this.timeoutMs, '../checker/index.js');
    }
    const variables = { ...process.env };
    const request: CheckerRequest = { question, limits, waiting: waitingModules, variables };
    this.channel.send({ kind: 'call', name: 'answer', args: [request] });
    this.asked = keys;
    return this.finish(patience);
  }

  private finish(patience: Patience | undefined): CheckerReply {
    const reply = this.channel?.receive(patience);
    if (!reply || !this.asked) return UNFINISHED;
    const { outcome, snapshot } = reply;
    const keys = this.asked;
    this.asked = undefined;
    if (outcome.kind !== 'returned' || outcome.result.kind !== 'data') {
      this.channel?.close();
      const reason = outcome.kind === 'fault' ? outcome.reason : 'gave no answer.';
      return { result: { refusal: `the type checker ${reason}` }, snapshot: [] };
    }
    const result = outcome.result.value as TypeAnswer;
    this.answers.set(...keys, snapshot, result);
    return { result, snapshot };
  }
}

const checker = new CheckerProcess();
