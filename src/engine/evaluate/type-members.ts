// Decides who says what the members of a type are: our reader where it is sure, and else the project's TypeScript.
import path from 'node:path';
import { generate } from '@babel/generator';
import type * as t from '@babel/types';
import type * as Client from '../../inputs/types/client.js';
import type * as Project from '../../inputs/types/project.js';
import type { UnionMember, TypeQuestion } from '../../inputs/types/question.js';
import { fileOf } from '../../support/errors.js';
import { TYPE, VALUE } from '../../syntax/scope.js';
import { find } from '../../syntax/tree.js';
import type { Evaluator } from './evaluator.js';
import { isRefusal, Refusal } from './refusal.js';
import type { TypePlace } from './type-names.js';
import { TypeReader } from './type-reader.js';

// Loaded on demand, as most types need neither.
/* eslint-disable @typescript-eslint/no-require-imports */
const client = (): typeof Client => require('../../inputs/types/client.js');
const project = (): typeof Project => require('../../inputs/types/project.js');
/* eslint-enable @typescript-eslint/no-require-imports */

/** `type` is what `written` comes to for one item. */
export function membersOfType(
  evaluator: Evaluator,
  written: t.Node,
  type: t.Node,
  place: TypePlace,
): { members: readonly UnionMember[]; warning?: string | undefined } {
  const { inputs, limits } = evaluator;
  const reader = new TypeReader(evaluator);
  const read = unlessRefused(() => reader.members(type, place));
  const isSure = !isRefusal(read) && reader.isSure;
  if (isSure && reader.augmentable.size === 0) return { members: read };

  const source = fileOf(written, place.frame.unit.file);
  const file = source.path && path.resolve(source.path);
  if (!file || !client().typeScriptOf(file, inputs)) {
    if (isRefusal(read)) throw read;
    return { members: read };
  }
  const mayBeAugmented = (each: string): boolean =>
    project().mayBeAugmented(path.resolve(each), file, inputs);
  if (isSure && ![...reader.augmentable].some(mayBeAugmented)) return { members: read };

  const offset = statementBefore(written, type, place)?.start ?? source.text.length;
  const question: TypeQuestion = {
    file,
    text: source.text,
    type: generate(type, { comments: false }).code,
    offset,
  };
  const answer = client().askChecker(question, inputs, limits);
  if ('refusal' in answer) throw new Refusal(answer.refusal).at(written, place.frame);
  // The order is the same as without TypeScript, and an augmentation only adds to its end.
  const all = new Set(answer.members);
  const agrees =
    !isRefusal(read) && (isSure || read.length === all.size) && read.every((each) => all.has(each));
  const first = agrees ? read : [];
  return { members: [...new Set([...first, ...all])], warning: answer.warning };
}

function unlessRefused<T>(task: () => T): T | Refusal {
  try {
    return task();
  } catch (thrown) {
    if (isRefusal(thrown)) return thrown;
    throw thrown;
  }
}

/** The statement that holds the type, if that has a name which the end of the file would not see. */
function statementBefore(written: t.Node, type: t.Node, { frame, scope }: TypePlace): t.Node | undefined {
  const { analysis } = frame.unit;
  const isLocal = (node: t.Node): boolean =>
    node.type === 'Identifier' && Boolean(analysis.lookup(node.name, scope, TYPE | VALUE)?.scope.parent);
  const isStatement = (node: t.Node): boolean =>
    ['BlockStatement', 'TSModuleBlock'].includes(analysis.parent(node)?.type ?? '');
  return find(type, isLocal) && analysis.closest(written, isStatement);
}
