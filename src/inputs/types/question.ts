// What a build and the process of the type checker (src/checker) say to each other.
import type { Limits } from '../../support/options.js';

export type UnionMember = string | number | bigint | boolean | null | undefined;

/** Asks for the members of a type, as if it were written in a file. */
export interface TypeQuestion {
  /** An absolute path. */
  readonly file: string;
  /** The text of the file, which may not have been saved. */
  readonly text: string;
  readonly type: string;
  /** A place between two statements, from which the names of the type are in scope. */
  readonly offset: number;
}

export type TypeAnswer =
  | { readonly members: readonly UnionMember[]; readonly warning?: string | undefined }
  /** Completes the sentence "…, but ", and then gives the remedy. */
  | { readonly refusal: string };

export interface CheckerRequest {
  readonly question: TypeQuestion;
  readonly limits: Limits;
  /** The build modules that wait for the answer, outermost first. */
  readonly waiting: readonly string[];
  /** The variables of the build as they are now. The files that the checker expands may read them. */
  readonly variables: NodeJS.ProcessEnv;
}

/** The arguments by which a `MemoryCache` keeps the answer. */
export function cacheKeysOf(question: TypeQuestion, limits: Limits): [source: string, key: string] {
  return [`${question.file}\0${question.type}`, JSON.stringify([question, limits])];
}
