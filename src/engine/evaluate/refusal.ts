import path from 'node:path';
import type * as t from '@babel/types';
import { fileOf, MacroError, messageOf, type Fix } from '../../support/errors.js';
import type { Frame } from './frame.js';

/**
 * Ends an attempt, so that the next starts with what this one lacked. Whether a value is needed shows only when it
 * is used, and by then the list that holds it has been built around an opaque value.
 */
export class Restart extends Error {
  constructor(readonly lack: Lack) {
    super(lack.kind);
  }
}

export type Lack =
  | { readonly kind: 'package'; readonly file: string }
  /** The timer of an evaluation has to allow for waiting for one. */
  | { readonly kind: 'build module' }
  /** The timer ended an evaluation that had got only this share of a processor. */
  | { readonly kind: 'time'; readonly share: number };

/**
 * Why a value is not known at build time. That is no error by itself: the code can often be left for
 * run time. It becomes one where a list, a name or an option needs the value.
 */
export class Refusal {
  /** The token at fault. Whoever knows it first fills it in. */
  place: { readonly node: t.Node; readonly frame: Frame } | undefined;
  /** Set if the code threw, which running it later would not mend. */
  threw = false;
  /** Set if the value was not worth finding out. It may yet be, once it is needed. */
  isProvisional = false;
  /** Set if the value is known, but some code may change it. */
  isChange = false;
  /** Set if that is by assigning to the variable itself. */
  isReassignment = false;
  /** The entry file of a package that would tell, if it were loaded. */
  package: string | undefined;
  /** The remedy as a change of the file that `place` is in. */
  fix: Fix | undefined;

  constructor(
    /** Completes the sentence "…, but ", and then gives the remedy. */
    readonly reason: string,
    /** The name of the built-in that refused, by which the token can be found. */
    readonly builtIn?: string,
  ) {}

  /** The same reason, with no place yet. */
  copy(): Refusal {
    return Object.assign(new Refusal(this.reason, this.builtIn), {
      isChange: this.isChange,
      package: this.package,
    });
  }

  at(node: t.Node, frame: Frame): this {
    this.place ??= { node, frame };
    return this;
  }

  /** The reason, with its position if an error at `node` would not show that. */
  explain(node: t.Node, frame: Frame): string {
    const start = this.place?.node.loc?.start;
    if (!this.place || !start) return this.reason;
    const file = fileOf(this.place.node, this.place.frame.unit.file);
    if (file !== fileOf(node, frame.unit.file)) {
      return `${this.reason}\nThat is in ${nameOfFile(file.path, frame)}:${start.line}:${start.column + 1}.`;
    }
    return start.line === node.loc?.start.line
      ? this.reason
      : `${this.reason}\nThat is on line ${start.line}.`;
  }

  /** The error for the expression `node`, whose value `needs` says who wanted. */
  toError(needs: string, node: t.Node, frame: Frame): MacroError {
    const at =
      this.place?.frame.unit.file === frame.unit.file && this.place.node.loc ? this.place.node : node;
    const line = node.loc?.start.line;
    const where = line && line !== at.loc?.start.line ? ` (line ${line})` : '';
    return frame.error(
      at,
      `${needs} at build time${where}, but ${this.explain(at, frame)}`,
      at === this.place?.node ? this.fix : undefined,
    );
  }
}

/** The value has turned out to be needed. If a package would tell, the expansion starts again with that loaded. */
export function restartForPackage(refusal: Refusal): void {
  if (refusal.package) throw new Restart({ kind: 'package', file: refusal.package });
}

/** A path as seen from the file of `frame`, which is the same on every machine. */
export function nameOfFile(file: string | undefined, frame: Frame): string {
  const relative = path
    .relative(path.dirname(frame.unit.file.path ?? '.'), file ?? '')
    .replaceAll(path.sep, '/');
  return relative.startsWith('.') ? relative : `./${relative}`;
}

/** Stops the evaluation of a value that nothing seemed to need, at the first doubt. */
export function notNeeded(): Refusal {
  return Object.assign(
    new Refusal(
      'it rests on a call, or on an object that other code may change, so the build has left it to run time. To compute it during the build, wrap it in `inline(…)`.',
    ),
    { isProvisional: true },
  );
}

/** Unlike `instanceof`, this does not look into an opaque value. */
export function isRefusal(value: unknown): value is Refusal {
  return typeof value === 'object' && value instanceof Refusal;
}

export function isStackOverflow(thrown: unknown): boolean {
  return !(thrown instanceof MacroError) && messageOf(thrown).startsWith('Maximum call stack size');
}

export const CHANGES_STATE =
  'this code changes a value that outlives it. Change a copy instead, as in `[...list].sort()`.';

const FROZEN = /^Cannot (add|define|redefine|delete) property|^Cannot assign to read only|is not extensible/;

/** Classifies what evaluated code threw. An error that must end the build is thrown again. */
export function toRefusal(thrown: unknown): Refusal {
  if (thrown instanceof Refusal) return thrown;
  if (thrown instanceof MacroError || thrown instanceof Restart || isStackOverflow(thrown)) throw thrown;
  const message = messageOf(thrown);
  if (FROZEN.test(message)) return new Refusal(CHANGES_STATE);
  const refusal = new Refusal(
    `evaluating it threw: ${message.replace(/__idents\.\w+\(\.\.\.\)/g, 'the value')}`,
  );
  refusal.threw = true;
  return refusal;
}

/** The result of the task, or the refusal that it throws. */
export function attempt<T>(task: () => T): T | Refusal {
  try {
    return task();
  } catch (thrown) {
    if (thrown instanceof Refusal) return thrown;
    throw thrown;
  }
}
