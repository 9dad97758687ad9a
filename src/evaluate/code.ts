// A value that is not data reaches the output as the code that it came from. This file keeps that link.
import type * as t from '@babel/types';
import { excerpt } from '../errors.js';
import { getOrCreate } from '../maps.js';
import { type Binding, encloses } from '../syntax/analysis.js';
import { hasIdentity, isContainer, partsOf } from './data.js';
import type { Frame, Variable } from './frame.js';
import type { Refusal } from './refusal.js';

export interface SourceCode {
  readonly kind: 'source';
  readonly node: t.Node;
  readonly frame: Frame;
  /** Set if the code is just a name. */
  readonly variable?: Variable;
  /** The locals of build-time callbacks that the code uses, with their values. */
  readonly captured?: ReadonlyMap<Binding, unknown>;
  /** Whether it gives the same thing whenever it runs. */
  readonly isStable: boolean;
  /** Set if it has to run exactly once. Each use is then a reference to this variable. */
  holder?: Variable;
  /** Whether it has no effect, but makes an object with state: better held, yet no error to repeat. */
  mayRepeat?: boolean;
  /** Whether it has to run even if nothing uses it. */
  isRequired?: boolean;
  /** Whether a constant's declaration already runs it. */
  isSpent?: boolean;
}

export type Code =
  | SourceCode
  | { readonly kind: 'member'; readonly object: Code; readonly key: string }
  | { readonly kind: 'fallback'; readonly value: Code; readonly fallback: unknown };

function sourceOf(code: Code): SourceCode {
  return code.kind === 'source' ? code : sourceOf(code.kind === 'member' ? code.object : code.value);
}

/** Whether the code means the same if it is written into the expansion of `frame`. */
function isWritable(code: Code, frame: Frame): boolean {
  const { variable, isSpent, frame: home } = sourceOf(code);
  if (isSpent || home.unit.file !== frame.unit.file) return false;
  if (!variable?.binding?.scope.parent) return true;
  if (variable.frame.run) return frame.isWithin(variable.frame);
  const site = frame.stack().findLast(({ run }) => run)?.run;
  return !site || encloses(variable.binding.scope, site.scope);
}

export class Codes {
  private readonly origins = new Map<unknown, Code[]>();
  private readonly refusals = new Map<unknown, Refusal>();

  /** A stand-in for a value that only the running program knows. It can be moved around, but not looked at. */
  unknown(refusal: Refusal, code?: Code): object {
    const refuse = (): never => {
      throw this.refusals.get(standIn);
    };
    const standIn: object = new Proxy(function () {}, new Proxy({}, { get: () => refuse }));
    this.refusals.set(standIn, refusal);
    if (code) this.add(standIn, code);
    return standIn;
  }

  /** Why the value is unknown, if it is a stand-in. */
  refusal(value: unknown): Refusal | undefined {
    return typeof value === 'function' ? this.refusals.get(value) : undefined;
  }

  blame(standIn: unknown, refusal: Refusal): void {
    this.refusals.set(standIn, refusal);
  }

  known<T>(value: T): T {
    const refusal = this.refusal(value);
    if (refusal) throw refusal;
    return value;
  }

  /** Of several ways to write a value, the latest is the one that the user just wrote. */
  add(value: unknown, code: Code): void {
    const codes = getOrCreate(this.origins, value, () => []);
    if (code.kind === 'source') {
      const same = codes.findIndex((old) => old.kind === 'source' && old.node === code.node);
      if (same >= 0) codes.splice(same, 1);
    }
    // A few suffice: the first is the definition, and the rest are uses.
    if (codes.push(code) > 8) codes.splice(1, 1);
  }

  /** The code to write for the value in the expansion of `frame`. Data that has no name has none. */
  of(value: unknown, frame: Frame): Code | undefined {
    return this.origins.get(value)?.findLast((code) => isWritable(code, frame));
  }

  /** How the user wrote the value, for messages. */
  textOf(value: unknown): string | undefined {
    const code = this.origins.get(value)?.findLast(({ kind }) => kind === 'source');
    return code?.kind === 'source' ? excerpt(code.frame.unit.file, code.node) : undefined;
  }

  /** Whether there is a part of the value, or the value itself, that can be written neither as data nor as code. */
  hasOrphan(value: unknown, frame: Frame, seen = new Set<unknown>()): boolean {
    if (!hasIdentity(value) || seen.has(value) || this.of(value, frame)) return false;
    seen.add(value);
    return !isContainer(value) || partsOf(value).some(([, part]) => this.hasOrphan(part, frame, seen));
  }

  /** Reaches through `code` the parts of `value` that have no stable code of their own: `ROUTES[0].cache`. */
  adopt(value: unknown, code: Code, frame: Frame, seen = new Set<unknown>([value])): void {
    for (const [key, part] of partsOf(value)) {
      if (!hasIdentity(part) || seen.has(part)) continue;
      seen.add(part);
      const own = this.of(part, frame);
      const path: Code = { kind: 'member', object: code, key };
      const isData = !this.origins.has(part) && isContainer(part);
      if (!isData && !(own && sourceOf(own).isStable)) {
        this.forget(part, (old) => !sourceOf(old).isStable);
        this.add(part, path);
      }
      this.adopt(part, path, frame, seen);
    }
  }

  private forget(value: unknown, test: (code: Code) => boolean): void {
    this.origins.set(value, this.origins.get(value)?.filter((code) => !test(code)) ?? []);
  }
}
