// A value that is not data reaches the output as the code that it came from. This file keeps that link.
import { types } from 'node:util';
import { excerpt } from '../../support/errors.js';
import { getOrCreate } from '../../support/maps.js';
import { encloses } from '../../syntax/analysis.js';
import { hasIdentity, isBuiltInData, isContainer, partsOf } from './data.js';
import type { Code, Frame, SourceCode } from './frame.js';
import type { Refusal } from './refusal.js';
import { isShared, sharedPartOf, type SharedPart } from './shared-data.js';

export function sourceOf(code: Code): SourceCode {
  return code.kind === 'source' ? code : sourceOf(code.kind === 'fallback' ? code.value : code.object);
}

/** Whether the code means the same if it is written into the expansion of `frame`. */
function isWritable(code: Code, frame: Frame): boolean {
  const { variable, isSpent, part, frame: home } = sourceOf(code);
  if (part && !isSpent) return isWritable(part, frame);
  if (isSpent || home.unit.file !== frame.unit.file) return false;
  if (!variable?.binding?.scope.parent || variable.held) return true;
  if (variable.frame.invocation) return frame.isWithin(variable.frame);
  const outermost = frame.outermostInvocation();
  return !outermost || encloses(variable.binding.scope, outermost.scope);
}

export class Codes {
  private readonly origins = new Map<unknown, Code[]>();
  /** The ways to reach data and functions through the constants that hold them. */
  private readonly paths = new Map<unknown, Code[]>();
  /** The same for the parts of shared data, whose own parts get no entry. */
  private readonly sharedPaths = new Map<unknown, Code[]>();
  private readonly viewed = new Map<unknown, unknown>();
  private readonly refusals = new Map<unknown, Refusal>();

  /** An opaque value for a value that only the running program knows. It can be moved around, but not looked at. */
  unknown(refusal: Refusal, code?: Code): object {
    const refuse = (): never => {
      throw this.refusals.get(opaque);
    };
    const opaque: object = new Proxy(function () {}, new Proxy({}, { get: () => refuse }));
    this.refusals.set(opaque, refusal);
    if (code) this.add(opaque, code);
    return opaque;
  }

  /** Why the value is unknown, if it is an opaque value. */
  refusal(value: unknown): Refusal | undefined {
    return typeof value === 'function' ? this.refusals.get(value) : undefined;
  }

  /** Records that folding sees `view` in the place of `value`. */
  addView(view: unknown, value: unknown): void {
    this.viewed.set(view, value);
  }

  behind(view: unknown): unknown {
    return this.viewed.get(view) ?? view;
  }

  blame(opaque: unknown, refusal: Refusal): void {
    this.refusals.set(opaque, refusal);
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

  /** For a value that could be written as a literal: the paths such as `TABS[1]` by which the program can reach it. */
  pathsOf(value: unknown, frame: Frame): Code[] {
    const paths = isShared(value) ? this.pathsIntoShared(value) : this.paths.get(value);
    return paths?.filter((code) => isWritable(code, frame)) ?? [];
  }

  private pathsIntoShared(value: unknown): Code[] {
    const { holder, key } = sharedPartOf(value) as SharedPart;
    const through = holder ? this.pathsIntoShared(holder) : [];
    return [
      ...through.map((object): Code => ({ kind: 'member', object, key })),
      ...(this.sharedPaths.get(value) ?? []),
    ];
  }

  /** How the user wrote the value, for messages. */
  textOf(value: unknown): string | undefined {
    const code = this.origins.get(value)?.findLast(({ kind }) => kind === 'source');
    return code?.kind === 'source' ? excerpt(code.frame.unit.file, code.node) : undefined;
  }

  /** Whether there is a part of the value, or the value itself, that can be written neither as data nor as code. */
  hasOrphan(value: unknown, frame: Frame, seen = new Set<unknown>()): boolean {
    if (!hasIdentity(value) || seen.has(value) || this.of(value, frame)) return false;
    if (isShared(value) || isBuiltInData(value)) return false;
    seen.add(value);
    return !isContainer(value) || partsOf(value).some(([, part]) => this.hasOrphan(part, frame, seen));
  }

  /** Reaches through `code` the parts of `value` that have no stable code of their own: `ROUTES[0].cache`. */
  adopt(value: unknown, code: Code, frame: Frame, seen = new Set<unknown>([value])): void {
    const shared = sharedPartOf(value);
    if (shared) {
      if (!shared.isNameless && sourceOf(code).variable)
        getOrCreate(this.sharedPaths, value, () => []).push(code);
      return;
    }
    if (types.isMap(value) || types.isSet(value)) {
      const items = types.isMap(value)
        ? [...Map.prototype.entries.call(value)]
        : [...Set.prototype.values.call(value)];
      return this.adopt(items, { kind: 'items', object: code }, frame, seen);
    }
    for (const [key, part] of partsOf(value)) {
      if (!hasIdentity(part) || seen.has(part)) continue;
      seen.add(part);
      const own = this.of(part, frame);
      const path: Code = { kind: 'member', object: code, key };
      const isData =
        isShared(part) || (!this.origins.has(part) && (isContainer(part) || isBuiltInData(part)));
      if (!isData && !(own && sourceOf(own).isStable)) {
        this.forget(part, (old) => !sourceOf(old).isStable);
        this.add(part, path);
      } else if (sourceOf(code).variable && !(own && sourceOf(own).variable)) {
        getOrCreate(this.paths, part, () => []).push(path);
      }
      this.adopt(part, path, frame, seen);
    }
  }

  private forget(value: unknown, test: (code: Code) => boolean): void {
    this.origins.set(value, this.origins.get(value)?.filter((code) => !test(code)) ?? []);
  }
}
